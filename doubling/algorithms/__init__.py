"""The algorithms: a folder a problem, named as it is with ``_`` for ``-``, and a file for each.

A problem's folder is imported when one of its algorithms is first asked for.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar, get_args

from doubling.algorithms.auto import AUTO, auto_for, candidates, ranked
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Algorithm, Kind, Limit
from doubling.algorithms.questions import OPTIMUM, question_named
from doubling.discovery import NEWER_NAMES, import_all, is_built_in
from doubling.errors import InputError, unknown_name
from doubling.problems import Problem, problem_class

Run = TypeVar("Run", bound=Callable[..., Any])

KINDS: tuple[Kind, ...] = get_args(Kind)

REGISTERED: dict[str, dict[str, Algorithm]] = {}
"""By problem and name, as far as they have been imported."""

_ALGEBRAIC_AUTO = f"algebraic {AUTO}"
"""Its key in `REGISTERED`. Each kind has an algorithm of the name `auto`."""
_FACTS = [field.name for field in fields(Algorithm)][4:]


def _algorithms_of(problem: str) -> dict[str, Algorithm]:
    _import_folder(problem)
    known = REGISTERED.setdefault(problem, {})
    if problem in NEWER_NAMES and not is_built_in(problem_class(problem)):
        for name in [a.name for a in known.values() if is_built_in(a.run) and a.name != AUTO]:
            del known[name]  # They are for the built-in problem, which a plug-in has replaced.
    if AUTO not in known and any(a.kind == "combinatorial" and a.cost for a in known.values()):
        known[AUTO] = auto_for(problem, known.values(), "combinatorial")
    if _ALGEBRAIC_AUTO not in known and candidates(known.values(), OPTIMUM, "algebraic"):
        known[_ALGEBRAIC_AUTO] = auto_for(problem, known.values(), "algebraic")
    return known


@cache
def _import_folder(problem: str) -> None:
    folder = f"{__name__}.{problem.replace('-', '_')}"
    if is_built_in(problem_class(problem)) and find_spec(folder):
        import_all(folder)


def algorithm_names(problem: str, kind: Kind | None = None) -> list[str]:
    """The names of a problem's algorithms, the default of each kind first.

    If none declares itself the default, that is the first one registered.
    """
    found = [a for a in _algorithms_of(problem).values() if kind in (None, a.kind)]
    return list(dict.fromkeys(a.name for a in sorted(found, key=_place)))


def _place(listed: Algorithm) -> tuple[int, bool, bool, bool, bool, str]:
    """Built-in ones go by name, since any of their files may have been imported first.

    One that only counts comes before one that also has a way of its own to find the optimum.
    """
    own = is_built_in(listed.run)
    return (
        KINDS.index(listed.kind),
        listed.name == AUTO,
        not listed.default,
        not own,
        bool(own and listed.cost and listed.cost.counting),
        listed.name if own else "",
    )


def expected_best(problem: Problem, question: str = OPTIMUM) -> list[Algorithm]:
    """The algorithms that `auto` would try on an instance, in its order."""
    return ranked(_algorithms_of(problem.name).values(), problem, question)


def get_algorithm(problem: str, name: str, kind: Kind | None = None) -> Algorithm:
    """Look up an algorithm. If both kinds have one of this name, take that of this ``kind``."""
    if not (named := [a for a in _algorithms_of(problem).values() if a.name == name]):
        raise InputError(unknown_name(f"{problem} algorithm", name, algorithm_names(problem)))
    return min(named, key=lambda a: (a.kind != kind, is_built_in(a.run), KINDS.index(a.kind)))


def check_kind(kind: object) -> None:
    if kind not in KINDS:
        raise InputError(unknown_name("kind of algorithm", kind, KINDS))


def algorithm(problem: str, name: str, kind: Kind, **facts: Any) -> Callable[[Run], Run]:
    """Add an algorithm for a problem, by decorating a function.

    A ``combinatorial`` one is ``f(problem, context)``, and an ``algebraic`` one is
    ``f(problem, encoding, context)``. docs/plugins.md lists the ``facts``, such as ``cost``.

    >>> import doubling
    >>> @algorithm("maxcut", "all-sides", "combinatorial", cost="2^n m")
    ... def all_sides(problem, context):
    ...     sides = [[v for v in range(problem.n) if s >> v & 1] for s in range(2**problem.n)]
    ...     best = max(map(problem.named, sides), key=problem.score)
    ...     return doubling.Answer(problem.score(best), best)
    >>> doubling.solve(doubling.MaxCut.examples()[0], "shrink", "all-sides").value
    10
    """
    cls = problem_class(problem)
    check_kind(kind)
    if "exact" in facts:  # The older way to say it.
        facts["monte_carlo"] = not facts.pop("exact")
    if unknown := facts.keys() - _FACTS:
        raise InputError(unknown_name("fact", min(unknown), _FACTS))
    asked = facts.get("questions", ())
    facts["questions"] = tuple(map(question_named, [asked] if isinstance(asked, str) else asked))
    if isinstance(facts.get("limits"), Limit):
        facts["limits"] = (facts["limits"],)
    if not all(isinstance(limit, Limit) for limit in facts.get("limits", ())):
        raise InputError(f"the limits of {name} must be a tuple of doubling.Limit")
    if not isinstance(facts.get("needs", {}), Mapping):
        raise InputError(
            f"the needs of {name} must map each module to the command that installs it"
        )
    if (cost := facts.get("cost")) is not None:
        cost = facts["cost"] = cost if isinstance(cost, Cost) else Cost(cost)
        values = [value for values in facts.get("options", {}).values() for value in values]
        cost.check(cls, values, kind == "algebraic")

    def register(run: Run) -> Run:
        # A built-in file is itself part of the import of its folder.
        known = REGISTERED.setdefault(problem, {}) if is_built_in(run) else _algorithms_of(problem)
        if depends := facts.get("depends"):
            listed = [depends] if isinstance(depends, str | Path) else depends
            facts["depends"] = [Path(inspect.getfile(run)).absolute().parent / p for p in listed]
        new = Algorithm(problem, name, kind, run, **facts)
        taken = name in known and is_built_in(known[name].run) and not is_built_in(run)
        if taken and name != AUTO and f"{problem} {name}" not in NEWER_NAMES:
            raise InputError(f"{problem} already has a built-in algorithm named {name!r}")
        for other in known.values():
            if new.default and other.default and other.kind == kind and other.name != name:
                raise InputError(f"{other.name} is already the default {kind} one for {problem}")
        known[name] = new
        return run

    return register
