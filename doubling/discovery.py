"""How problems, algorithms and solvers are found: each file declares itself when it is imported."""

import pkgutil
import re
from importlib import import_module

from doubling.errors import InputError


def import_all(package: str) -> None:
    """Import each module of a package, in alphabetical order."""
    for found in pkgutil.iter_modules(import_module(package).__path__):
        import_module(f"{package}.{found.name}")


def is_built_in(declared: object) -> bool:
    """Whether a function or class is the library's own, and not a plug-in's."""
    return str(getattr(declared, "__module__", "")).startswith("doubling.")


NEWER_NAMES = {
    *("spanning-tree", "subset-sum"),
    *("tsp held-karp-count", "maxcut gray-code-count", "clique enumeration-count"),
    *("maxcut branch-and-bound", "clique triangle-scan"),
    *("minplus-conv filtered-scan", "minplus-conv narrow-direct"),
    *("tsp held-karp-points", "tsp truncated-series", "clique histogram", "clique real-point"),
    *("maxcut real-point", "maxcut pfaffian", "maxcut frontier-dp"),
    *("subset-sum bit-set", "subset-sum dense-table"),
}
"""The problems and algorithms that an earlier release lacked. A plug-in may take their names."""


def check_name(kind: str, name: object) -> None:
    """Such a name is a word of the command line, of configs and of file names."""
    if not isinstance(name, str) or not re.fullmatch(r"[a-z][a-z0-9_-]*", name):
        raise InputError(
            f"a {kind} needs a name of lower-case letters, digits and hyphens, not {name!r}"
        )
