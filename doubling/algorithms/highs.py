"""What the models for HiGHS share. It comes with SciPy, and computes in doubles."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from doubling.algorithms import Run, algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Limit
from doubling.arrays import Array
from doubling.errors import Refused
from doubling.exact import brief
from doubling.problems import Problem

TRUSTED_BITS = 26
"""Weights below this power of two are trusted; docs/algorithms.md says how it was found."""
START = 10**9
"""What loading HiGHS and building a model count for."""

_NODE_COST, _ROOT_NODES = 10**4, 5
"""The operations of a node for each entry of the matrix, and how many nodes the root counts for."""
_DOUBLE_BITS = 60
"""HiGHS takes a cost from 10²⁰ on as infinite."""


def _largest(problem: Problem) -> int:
    return max(map(abs, problem.values[:1] + problem.values[-1:]), default=0)


def is_trusted(problem: Problem) -> bool:
    """Whether the weights are small enough for HiGHS's doubles."""
    return _largest(problem).bit_length() <= TRUSTED_BITS


def highs_algorithm(problem: str, model: str, guess: Callable[[Any], int]) -> Callable[[Run], Run]:
    guard = Limit(
        f"weights below 2^{TRUSTED_BITS}, since its doubles give wrong optima on large ones",
        is_trusted,
        lambda instance: (
            f"these reach {brief(_largest(instance))}. The solver shrink makes structured weights "
            "small, and the option guard=off lifts this limit"
        ),
        lifted_by=("guard", "off"),
    )
    return algorithm(
        problem,
        "highs",
        "combinatorial",
        cost=Cost("2^m", count=lambda instance: START + guess(instance), worst_case=True),
        memory="exponential at worst",
        source=f"HiGHS, through SciPy; {model}",
        options={"guard": ("on", "off")},
        limits=(guard,),
        heuristic=guard.lifted_by,
    )


class Model:
    """Variables from 0 to 1, of which the first have the ``costs``, and their constraints."""

    def __init__(self, costs: Sequence[int], context: Context, others: int = 0) -> None:
        # Only with the guard off can there be bits to drop, or a cost that a double rounds.
        shift = max(0, max(map(abs, costs), default=0).bit_length() - _DOUBLE_BITS)
        self.costs = np.array([*(cost >> shift for cost in costs), *[0] * others], np.float64)
        self.solves, self._context = 0, context
        self._constraints: list[Any] = []

    def add(self, rows: Array, columns: Array, entries: Any, low: Any, high: Any) -> None:
        """Constraints, numbered from 0 in ``rows``: each sum lies from ``low`` to ``high``."""
        from scipy import optimize, sparse  # Slow to import, and only this algorithm needs them.

        count = max(np.size(low), np.size(high), int(np.max(rows, initial=0)) + 1)
        data = np.broadcast_to(np.asarray(entries, np.float64), np.shape(rows)).ravel()
        places = np.ravel(rows), np.ravel(columns)
        matrix = sparse.csr_array((data, places), shape=(count, len(self.costs)))
        self._constraints.append(optimize.LinearConstraint(matrix, low, high))

    def solve(self, integers: Array | bool, upper: Array | int = 1) -> Array | None:
        """An optimum in which the variables marked in ``integers`` are whole, or ``None``."""
        from scipy import optimize

        self.solves += 1
        each = _NODE_COST * sum(constraint.A.nnz for constraint in self._constraints) + 1
        root = _ROOT_NODES if np.any(integers) else 1
        self._context.spend(root * each)
        nodes = min(int(self._context.budget[0]) // each + 1, 2**31 - 1)
        result = self._call(
            optimize.milp,
            {"mip_rel_gap": 0, "node_limit": nodes},
            integrality=np.broadcast_to(integers, self.costs.shape).astype(np.int64),
            bounds=optimize.Bounds(0, upper),
            constraints=self._constraints,
        )
        self._context.spend(each * (result.mip_node_count or 0))
        if result.status not in (0, 2):
            raise Refused(f"HiGHS proved no optimum: {result.message}")
        return None if result.status else np.asarray(result.x)

    def reduced_costs(self) -> tuple[float, Array]:
        """The optimum of the linear relaxation, and how far each variable at 1 would raise it."""
        from scipy import optimize, sparse

        matrix = sparse.vstack([constraint.A for constraint in self._constraints], "csr")
        low, high = (
            np.concatenate([getattr(c, end) for c in self._constraints]) for end in ("lb", "ub")
        )
        equal = low == high  # All other rows have only an upper end.
        rows = {"A_ub": matrix[~equal], "b_ub": high[~equal]}
        rows |= {"A_eq": matrix[equal], "b_eq": high[equal]}
        result = self._call(optimize.linprog, {}, bounds=(0, 1), **rows)
        if result.status:
            raise Refused(f"HiGHS proved no optimum: {result.message}")
        return result.fun, result.lower.marginals

    def _call(self, optimise: Callable[..., Any], options: dict[str, Any], **model: Any) -> Any:
        """Call HiGHS with the run's number of threads, and leave none of them behind.

        HiGHS keeps its pool of threads between calls, and cannot resize it. A second solve with
        other ``threads`` would then fail, and a fork would wait for threads that it does not have.
        """
        from scipy.optimize._highspy._core import _Highs  # type: ignore[import-not-found]

        _Highs.resetGlobalScheduler(False)  # Another caller's pool is dropped without waiting.
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Unrecognized options")  # SciPy passes them on.
                options["threads"] = self._context.threads
                return optimise(self.costs, options=options, **model)
        finally:
            _Highs.resetGlobalScheduler(True)
