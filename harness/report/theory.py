"""What the declarations say of a run's time, in the form that a fit needs.

A solved run records them in its ``theory.`` columns. For a record without those, the built-in
declarations are asked.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.formula import Formula
from doubling.discovery import is_built_in
from doubling.errors import InputError
from doubling.problems import PROBLEMS
from doubling.solvers import SOLVERS
from harness.report.stats.censored import Floats
from harness.report.stats.fitting import Law

COST, SIZE_AXIS, WEIGHT_EXPONENT = "theory.cost", "theory.size_axis", "theory.weight_exponent"
_SYMBOLS = {"n": ["n"], "m": ["item_count"]}


@dataclass(frozen=True)
class Theory:
    """The leading term of a cost: a base or a degree in the size, times a known factor.

    ``unknown`` are the factors whose values no run records. A fit cannot divide them out, so its
    result cannot be compared with ``value``.
    """

    law: Law
    value: float = math.nan
    known: tuple[Formula, ...] = ()
    unknown: tuple[Formula, ...] = ()

    def log_factor(self, frame: pd.DataFrame) -> Floats:
        """The natural logarithm of the known factor of each run."""
        return sum((_logs(factor, frame) for factor in self.known), np.zeros(len(frame)))

    @property
    def factor(self) -> str:
        return " ".join(f"({f})" if len(f.terms()) > 1 else str(f) for f in self.known) or "1"


def size_axis(frame: pd.DataFrame) -> str:
    """The column in which the running time of these runs' problem is stated."""
    cls = PROBLEMS.get(frame["problem_name"].iloc[0])
    name = _recorded(frame, SIZE_AXIS) or (cls.size_axis if cls and is_built_in(cls) else "n")
    return "n" if name == "n" else f"problem.{name}"


def theory_of(frame: pd.DataFrame, of_problem: pd.DataFrame, axis: str) -> Theory:
    """The theory for one method's runs. Without a cost, it has only its problem's law."""
    size = axis.removeprefix("problem.")
    row = frame.iloc[-1].to_dict()
    if cost := _in_the_size(_recorded(frame, COST) or _declared(row, row["algorithm"])):
        return _leading(cost, size, frame)
    defaults = algorithm_names(row["problem_name"]) if row["problem_name"] in PROBLEMS else []
    others = [*(_declared(row, name) for name in defaults), *of_problem[COST].unique()[::-1]]
    other = next(filter(None, map(_in_the_size, others)), None)
    return Theory(_leading(other, size, frame).law if other else "exponential")


def weight_exponent(frame: pd.DataFrame) -> float:
    """The exponent of the largest weight W in the running time of these runs' solver."""
    solver = SOLVERS.get(frame["solver"].iloc[0])
    declared = solver.weight_exponent if solver and is_built_in(solver.run) else None
    stated = frame[WEIGHT_EXPONENT].dropna()
    return float(stated.iloc[-1] if len(stated) else math.nan if declared is None else declared)


def _in_the_size(cost: str | None) -> str | None:
    """A cost that is exponential in m, the number of weights, has no base or degree in the size."""
    return cost if cost and Formula.parse(cost).growth("m") != "exponential" else None


def _recorded(frame: pd.DataFrame, column: str) -> str | None:
    """What the last of the runs that state it say: in a series, that is the largest."""
    stated = frame[column][frame[column] != ""]
    return str(stated.iloc[-1]) if len(stated) else None


def _declared(row: Mapping[Any, Any], name: str) -> str | None:
    """A case applies if it is the value of an option, or of a key of the shape."""
    with suppress(InputError):
        algorithm = get_algorithm(row["problem_name"], name)
        if algorithm.cost and is_built_in(algorithm.run):
            values = [v for key, v in row.items() if key.startswith(("problem.", "solver."))]
            return algorithm.cost.stated(PROBLEMS[row["problem_name"]], values.__contains__)
    return None


def _column(frame: pd.DataFrame, name: str) -> Floats:
    if name == "R":
        return np.asarray(np.exp(frame["log_range"].clip(upper=700)), np.float64)
    values = np.full(len(frame), np.nan)
    for column in _SYMBOLS.get(name, [f"theory.{name}", f"problem.{name}"]):
        if column in frame and pd.api.types.is_float_dtype(frame[column]):
            values = np.where(np.isnan(values), frame[column], values)
    return values


def _logs(factor: Formula, frame: pd.DataFrame) -> Floats:
    return np.asarray(np.log(factor.floats({name: _column(frame, name) for name in factor.names})))


def _leading(cost: str, size: str, frame: pd.DataFrame) -> Theory:
    formula = Formula.parse(cost)
    fixed = {name: _column(frame, name)[-1] for name in formula.names} | {"R": 1.0}

    def rate(factor: Formula, law: str) -> float:
        """The base or the degree; NaN if there is none, as for n^n."""
        sizes = (12, 24, 36) if law == "exponential" else (1e4, 1e8, 1e12)
        first, second = np.diff([np.log(factor.floats(fixed | {size: at})) for at in sizes])
        if not math.isclose(first, second, rel_tol=0.01):
            return math.nan
        return float(second / (12 if law == "exponential" else math.log(1e4)))

    def growth(term: Formula) -> tuple[float, float, int]:
        kinds = [(factor, factor.growth(size)) for factor in term.factors()]
        base, degree = (
            sum(rate(f, k) for f, k in kinds if k == law) for law in ("exponential", "power")
        )
        return base, degree, sum(kind == "logarithmic" for _, kind in kinds)

    term = max(formula.terms(), key=lambda term: tuple(np.nan_to_num(growth(term), nan=np.inf)))
    log_base, degree, _ = growth(term)
    law: Law = "exponential" if term.growth(size) == "exponential" else "power"
    value = round(math.exp(log_base) if law == "exponential" else degree, 9)
    others = [factor for factor in term.factors() if factor.names and factor.growth(size) != law]
    unknown = tuple(factor for factor in others if np.isnan(_logs(factor, frame)).all())
    return Theory(law, value, tuple(f for f in others if f not in unknown), unknown)
