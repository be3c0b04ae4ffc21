"""What the CP-SAT models share. OR-Tools is the optional extra ``peers``."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from doubling.algorithms import Run, algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.errors import Refused
from doubling.exact import brief

MAX_TOTAL = 2**53
"""CP-SAT compares its bounds as doubles, so only objectives up to this size are exact."""
_LIBRARY = "ortools.sat.python.cp_model"


def cpsat_algorithm(problem: str, model: str) -> Callable[[Run], Run]:
    return algorithm(
        problem,
        "cpsat",
        "combinatorial",
        time="exponential at worst",
        memory="exponential at worst",
        source=f"OR-Tools CP-SAT; {model}",
        needs={_LIBRARY: "pip install ortools, which is the extra 'peers'"},
    )


class Model:
    """A model with Boolean variables and one integer weight on some of them."""

    def __init__(self, weights: Sequence[int]) -> None:
        self._library: Any = import_module(_LIBRARY)
        total = sum(map(abs, weights))
        if total > MAX_TOTAL:
            raise Refused(
                f"the weights add up to {brief(total)}, and CP-SAT holds totals up to 2^53 exactly"
                "; the solver shrink makes structured weights small"
            )
        self.cp = self._library.CpModel()
        self._weights = weights
        self.weighted = self.booleans(len(weights))

    def booleans(self, count: int) -> list[Any]:
        return [self.cp.new_bool_var("") for _ in range(count)]

    def solve(self, sense: str, context: Context, witness: Callable[[Any], Any]) -> Answer:
        """Prove an optimum. ``witness`` is given the function that tells a variable's value."""
        objective = self._library.LinearExpr.weighted_sum(self.weighted, self._weights)
        (self.cp.minimize if sense == "min" else self.cp.maximize)(objective)
        solver = self._library.CpSolver()
        solver.parameters.num_workers = context.threads
        solver.parameters.random_seed = context.seed % 2**31
        solver.parameters.absolute_gap_limit = 0
        solver.parameters.catch_sigint_signal = False
        if context.threads == 1:
            # A lone worker must bring the full linear relaxation, which a portfolio would include.
            solver.parameters.linearization_level = 2
        status = solver.solve(self.cp)
        if status == self._library.INFEASIBLE:
            return Answer(None)
        if status != self._library.OPTIMAL:
            raise Refused(f"CP-SAT proved no optimum: it ended with {solver.status_name(status)}")
        chosen = zip(self._weights, map(solver.boolean_value, self.weighted), strict=True)
        return Answer(sum(weight for weight, on in chosen if on), witness(solver.boolean_value))
