"""The rules of docs/architecture.md that no linter checks, and the examples in docstrings."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import doubling
import generators
import harness

ROOT = Path(__file__).parents[2]
PACKAGES = [ROOT / name for name in ("doubling", "generators", "harness")]
SOURCES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for package in PACKAGES
    for path in package.rglob("*.py")
}


def test_the_examples_in_docstrings_run(tmp_path):
    """In a process of their own, since some register things."""
    words = ["-q", "-p", "no:cacheprovider", "--doctest-modules", "--ignore-glob", "*/__main__.py"]
    command = [sys.executable, "-m", "pytest", *words, *PACKAGES]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_every_public_function_has_an_example():
    exported = [getattr(p, name) for p in (doubling, generators, harness) for name in p.__all__]
    functions = [thing for thing in exported if inspect.isfunction(thing)]
    assert functions and [f.__name__ for f in functions if ">>>" not in f.__doc__] == []


def test_every_kernel_has_a_docstring_and_real_types():
    kernels = [
        (name, node)
        for name, text in SOURCES.items()
        for node in ast.parse(text).body
        if {"kernel", "inline"} & {ast.unparse(d) for d in getattr(node, "decorator_list", [])}
    ]
    assert kernels
    for name, node in kernels:
        assert ast.get_docstring(node), (name, node.name)
        assert not re.search(r"\b(Any|tuple)\b", ast.unparse(node.args)), (name, node.name)


def test_one_file_uses_numbas_private_interfaces():
    private = re.compile(
        r"numba\.(core(?! import event$)|config)|cgutils|make_array|_nrt", re.MULTILINE
    )
    assert [name for name, text in SOURCES.items() if private.search(text)] == [
        "doubling/algebra/jit.py"
    ]
