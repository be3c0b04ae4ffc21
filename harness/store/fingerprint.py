"""Digests of source code, which decide whether a stored result still stands."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from harness.config.digests import tree_digest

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
