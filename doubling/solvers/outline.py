"""Refusing a run from the header of a file, before the weights are read."""

from typing import Any

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.auto import AUTO
from doubling.algorithms.formula import Formula
from doubling.algorithms.interface import MAX_OPERATIONS, Algorithm
from doubling.errors import Refused
from doubling.exact import brief
from doubling.solvers.advice import NOTHING_WOULD_WORK


class _Unknown(Exception):
    """Only the whole instance could tell."""


class _Outline:
    """Stands in for an instance, as far as its number of vertices goes. Arcs only add work."""

    directed = False

    def __init__(self, n: int) -> None:
        self.n = n

    def __getattr__(self, name: str) -> Any:
        raise _Unknown(name)


def check_vertices(algorithm: Algorithm, n: int, or_auto: bool = False) -> None:
    """Raise `Refused` if the run would be refused on every graph with ``n`` vertices.

    With ``or_auto``, `auto` would step in for the algorithm.
    """
    problem = algorithm.problem
    others = [get_algorithm(problem, name) for name in algorithm_names(problem, "combinatorial")]
    counts = {other.name: _least(other, n) for other in others if other.cost and not other.counts}
    hopeless = bool(counts) and min(counts.values()) > MAX_OPERATIONS
    if algorithm.name == AUTO:
        count = min(counts.values(), default=0)
    else:
        count = _least(algorithm, n) if algorithm.cost and not algorithm.cost.worst_case else 0
    if count > MAX_OPERATIONS and (hopeless or not or_auto):
        advice = NOTHING_WOULD_WORK if hopeless else f"Try the solver naive with {AUTO}"
        raise Refused(
            f"on {n:,} vertices, {algorithm.name} would take {brief(count)} operations or more; "
            f"the limit is {brief(MAX_OPERATIONS)}. {advice}"
        )


def _least(algorithm: Algorithm, n: int) -> int:
    """A lower bound on the declared cost; 0 if that depends on more than ``n``."""
    cost = algorithm.cost
    assert cost is not None
    if cost.count:
        try:
            return cost.count(_Outline(n))
        except _Unknown:
            return 0
    sizes = {"n": n, "R": 1}
    formulas = map(Formula.parse, [cost.formula, *cost.cases.values()])
    return min(each.count(sizes) if each.names <= sizes.keys() else 0 for each in formulas)
