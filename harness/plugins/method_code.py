"""A digest of the code that a method runs, and of no other.

A stored result stands while this digest stays the same. So it must not change with a docstring, or
with an algorithm that the method does not use.
"""

import ast
from collections.abc import Collection, Iterator
from functools import cache
from pathlib import Path

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.auto import AUTO
from doubling.problems import problem_class
from doubling.solvers import get_solver
from doubling.solvers.dispatch import solve
from harness.model.methods import Method
from harness.model.values import identity
from harness.plugins import digests
from harness.plugins.digests import source_digest, syntax_digest, tree_digest
from harness.plugins.loading import origin, origin_of


def method_code(method: Method, outputs: Collection[str] = ()) -> str:
    """A digest of the code that a method runs, without the ``outputs`` that its program writes."""
    build, plugin = method.build(outputs), origin_of(method)
    if build and not (method.uses_library or plugin):
        return build
    names = method.registered
    if names == [AUTO]:
        names += algorithm_names(method.problem, get_solver(method.solver).kind)
    plugins = sorted(filter(None, {plugin, *(origin(method.problem, name) for name in names)}))
    if plugins:
        return identity(_whole_library(), plugins, build)
    used: list[object] = [solve, problem_class(method.problem), get_solver(method.solver).run]
    used += [get_algorithm(method.problem, name).run for name in names]
    return identity(_with_imports(frozenset(each.__module__ for each in used)), build)


@cache
def _whole_library() -> str:
    """A plug-in may call any part of it."""
    library = digests.package_folder("doubling")
    return tree_digest([library], digests.NOT_SOLVER_CODE, source_digest)


@cache
def _with_imports(modules: frozenset[str]) -> str:
    found = sorted(modules)
    for module in found:  # The list grows.
        found += [new for new in _read(module)[1] if new not in found]
    return identity(sorted(_read(module)[0] for module in found))


@cache
def _read(module: str) -> tuple[str, list[str]]:
    """The digest of one of the library's modules, and those of them that it imports."""
    tree = _tree(module)
    return syntax_digest(tree), list(dict.fromkeys(_source(*each) for each in _imports(tree)))


def _source(module: str, name: str) -> str:
    """The module behind ``from module import name``. A package may only pass the name on."""
    if _path(f"{module}.{name}").is_file():
        return f"{module}.{name}"
    passed_on = _imports(_tree(module)) if _path(module).stem == "__init__" else ()
    return next((_source(*each) for each in passed_on if each[1] == name), module)


def _imports(tree: ast.AST) -> Iterator[tuple[str, str]]:
    """The library imports its own parts only in the form ``from doubling.x import y``."""
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.ImportFrom) and str(node.module).split(".")[0] == "doubling":
            yield from ((str(node.module), alias.name) for alias in node.names)
        elif not isinstance(node, ast.expr):
            yield from _imports(node)


@cache
def _tree(module: str) -> ast.Module:
    return ast.parse(_path(module).read_bytes())


def _path(module: str) -> Path:
    place = digests.package_folder("doubling").parent.joinpath(*module.split("."))
    return place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
