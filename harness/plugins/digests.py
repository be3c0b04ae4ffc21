"""Digests of source code, which decide whether a stored result still stands."""

import ast
from collections.abc import Callable, Collection, Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from harness.model.values import digest, identity


def source_digest(source: bytes) -> str:
    """A digest of Python code that ignores its comments, docstrings and layout.

    >>> source_digest(b"x = 1") == source_digest(b"'The first.'\\nx = (1)  # One.")
    True
    """
    try:
        return syntax_digest(ast.parse(source))
    except (SyntaxError, ValueError, RecursionError):
        return digest(source)


def syntax_digest(tree: ast.AST) -> str:
    return digest(_spelled(tree).encode())


def _spelled(node: object) -> str:
    """Unlike `ast.dump`, this leaves out empty fields, which differ between versions of Python."""
    if isinstance(node, list):
        return ",".join([_spelled(each) for each in node if not _is_docstring(each)])
    if not isinstance(node, ast.AST):
        return hex(node) if type(node) is int else ascii(node)
    values = ((name, getattr(node, name, None)) for name in node._fields)
    parts = [f"{k}[{text}]" for k, v in values if v is not None and (text := _spelled(v))]
    return f"{type(node).__name__}({''.join(parts)})"


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def tree_digest(
    folders: Iterable[Path], without: Collection[str] = (), of: Callable[[bytes], str] = digest
) -> str:
    """A digest of the names and contents of the Python files under some folders.

    ``without`` names subfolders to leave out, and ``of`` makes the digest of one file.
    """
    return identity(
        *(
            (path.relative_to(folder.parent).as_posix(), of(path.read_bytes()))
            for folder in folders
            for path in sorted(folder.rglob("[!.]*.py"))
            if path.relative_to(folder).parts[0] not in without
        )
    )


NOT_SOLVER_CODE = ("analysis", "formats")
"""The parts of the library that no solve runs. All else counts, wherever it is or moves to."""


def package_folder(name: str) -> Path:
    spec = find_spec(name)
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


@cache
def solver_code() -> str:
    """This installation's library, byte for byte. See `method_code` for one method's part."""
    return tree_digest([package_folder("doubling")], NOT_SOLVER_CODE)


@cache
def generator_code() -> str:
    return tree_digest([package_folder("generators")])


@cache
def reader_code() -> str:
    return tree_digest([package_folder("doubling") / "formats"])
