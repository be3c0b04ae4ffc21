"""Fitted growth in the instance size and in the largest weight, beside the theory's value."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from doubling.algorithms.formula import Formula
from harness.model.measures import SECONDS
from harness.report.coverage import Coverage
from harness.report.runs import BITS, Runs, Slice, axis_name
from harness.report.stats import Growth, fit_growth
from harness.report.stats.fitting import FEWEST_SIZES, LEAST_RISE, MOST_MISFIT
from harness.report.tables.table import Column, Row, Table, plain
from harness.report.text import exact_text, rounded
from harness.report.theory import Theory, theory_of, weight_exponent

MOST_SERIES = 120

_WIDEST = 0.5
_OFF_THEORY = 0.1
_NO_FIT = "of solvers that solved too few values of a series"
_METHOD = (
    "The fit is over the values at which every run was solved, and the brackets hold its 95% "
    "interval. The rise is the {name} at the last value divided by that at the first."
)
_SIZE_NOTE = (
    "The {name} of {part} is fitted as overhead + factor × b^size for an exponential algorithm, "
    f"and as overhead + factor × size^d for a polynomial one. {_METHOD}"
)
_WEIGHT_NOTE = f"The {{name}} is fitted as overhead + c × W^e, for the largest weight W. {_METHOD}"
_FACTORS = {"R": "R is the encoded range.", "m": "The letter m stands for the number of weights."}
_CAVEATS = {
    "only overhead": f"A rise of less than {LEAST_RISE:g} shows only the overhead.",
    "off by": "“Off by 2×” means that the fit misses some measurement by that factor.",
    "below the": "Below the theory, the sizes may be too small, or the theory a worst case.",
    "above the": "Above the theory, the algorithm's tables may have outgrown the caches.",
}


def size_series(runs: Runs, fewest: int) -> tuple[list[Slice], int]:
    """The series along each problem's own size axis, up to a bound, and how many there are."""
    slices: list[Slice] = []
    total = 0
    for axis in sorted(set(runs.size_axes.values())):
        problems = [problem for problem, own in runs.size_axes.items() if own == axis]
        found, count = runs.series(axis, MOST_SERIES, fewest, problems)
        slices, total = slices + found, total + count
    return slices, total


def by_label(runs: Runs, part: Slice) -> Iterator[tuple[str, pd.DataFrame]]:
    groups = dict(list(part.frame.groupby("label")))
    return ((label, groups[label]) for label in runs.labels if label in groups)


def fit_size(
    runs: Runs, frame: pd.DataFrame, seconds: "pd.Series[float]"
) -> tuple[Growth | None, Theory]:
    """Fit one solver's times in a size series, allowing for its algorithm's known factor."""
    problem = frame["problem"].iloc[0]
    axis = runs.size_axes[problem]
    theory = theory_of(frame.sort_values(axis), runs.of_problem[problem], axis)
    seconds = seconds.where(frame["solved"])
    return fit_growth(frame[axis], seconds, theory.law, theory.log_factor(frame)), theory


@dataclass(frozen=True)
class SizeFit:
    """A ``row`` of the table of growth in size, and the runs that it was fitted to."""

    row: dict[str, Any]
    frame: pd.DataFrame
    is_polynomial: bool


def size_fits(runs: Runs) -> tuple[list[SizeFit], Coverage]:
    """The fit of each solver in each series, and the runs of those series."""
    slices, total = size_series(runs, FEWEST_SIZES)
    fits = []
    for part in slices:
        axis = runs.size_axes[part.problem]
        for _, frame in by_label(runs, part):
            phase = frame["solve_seconds"]
            fit, theory = fit_size(runs, frame, phase.where(phase > 0, frame["measured"]))
            if fit:
                is_polynomial = fit.law == "power"
                quantity = "degree" if is_polynomial else "base"
                row = _row(runs, part, frame, fit, axis) | {"theory": theory.value}
                row |= {"quantity": f"{quantity} in {axis_name(axis)}", "factor": theory.factor}
                if fit.rise < LEAST_RISE:
                    row |= dict.fromkeys(["estimate", "low", "high"], math.nan)
                row["caveat"] = _caveat(row, fit, theory.unknown)
                fits.append(SizeFit(row, frame, is_polynomial))
    return fits, in_series(runs, slices, total, "three")


def in_size(runs: Runs) -> Table:
    fits, shown = runs.once(size_fits)
    shown = shown.among((fit.frame for fit in fits), _NO_FIT)
    fitted = "the solve phase alone" if runs.measure is SECONDS else "the whole run"
    note = _SIZE_NOTE.format(name=runs.measure.name, part=fitted)
    extra = [plain("quantity"), Column("factor", lambda row: row["factor"], False, marks=_FACTORS)]
    rows = [fit.row for fit in fits]
    return _table("growth-in-size", "Growth in size", note, rows, shown, extra)


def in_weight(runs: Runs) -> Table:
    slices, total = runs.series(BITS, MOST_SERIES, FEWEST_SIZES)
    rows, fitted = [], []
    for part in slices:
        for _, frame in by_label(runs, part):
            whole = frame[frame.groupby(BITS)["solved"].transform("all")]
            if whole[BITS].nunique() < FEWEST_SIZES:
                continue
            # W itself may be beyond a float, and W^e is (2^e)^bits. The seeds of a setting count
            # as one value, or the interval would take them for independent evidence.
            bits = whole.groupby(BITS)["max_weight_bits"].transform("mean")
            if fit := fit_growth(bits, whole["measured"]):
                bases = {"estimate": fit.estimate, "low": fit.low, "high": fit.high}
                row = _row(runs, part, frame, fit, BITS) | {
                    k: math.log2(v) for k, v in bases.items()
                }
                row |= {"theory": weight_exponent(frame), "quantity": "exponent in W"}
                rows.append(row | {"caveat": _caveat(row, fit)})
                fitted.append(frame)
    title, note = "Growth in the largest weight", _WEIGHT_NOTE.format(name=runs.measure.name)
    shown = in_series(runs, slices, total, "three").among(fitted, _NO_FIT)
    return _table("growth-in-weight", title, note, rows, shown, [])


def _row(runs: Runs, part: Slice, frame: pd.DataFrame, fit: Growth, axis: str) -> dict[str, Any]:
    whole = frame.groupby(axis)["solved"].all()
    used = whole.index[whole]
    return {
        "problem": part.problem,
        "setting": part.title,
        "label": frame["label"].iloc[0],
        **{column: frame[column].iloc[0] for column in runs.method_columns},
        "axis": axis_name(axis),
        "first": used.min(),
        "last": used.max(),
        "values_used": len(used),
        "values_censored": len(whole) - len(used),
        "estimate": fit.estimate,
        "low": fit.low,
        "high": fit.high,
        f"overhead_{runs.measure.column}": fit.overhead,
        "rise": fit.rise,
        "misfit": fit.misfit,
        **part.fixed,
    }


def _caveat(row: Row, fit: Growth, unknown: Sequence[Formula] = ()) -> str:
    """Why the estimate is not to be taken as the method's growth, if it is not."""
    if math.isnan(row["estimate"]):
        return "only overhead"
    theory, slack = row["theory"], _OFF_THEORY * max(1, row["theory"])
    doubts = {
        "few values": len(fit.sizes) <= FEWEST_SIZES,
        f"off by {rounded(fit.misfit, 2)}×": fit.misfit > MOST_MISFIT,
        "wide interval": not row["high"] - row["low"] <= _WIDEST,
        f"includes the growth of {' '.join(map(str, unknown))}": bool(unknown),
        "below the theory": not unknown and row["high"] < theory - slack,
        "above the theory": not unknown and row["low"] > theory + slack,
    }
    return ", ".join(words for words, holds in doubts.items() if holds)


def estimate_text(row: Row, form: str = "{} [{}, {}]") -> str:
    if math.isnan(row["estimate"]):
        return "too flat"
    if not abs(row["high"]) + abs(row["low"]) < 100:
        return "undetermined"
    places = 2 if row["high"] - row["low"] >= 0.01 else 4
    return form.format(*(f"{row[key]:z.{places}f}" for key in ("estimate", "low", "high")))


def _span(row: Row) -> str:
    censored = f" ({row['values_censored']} left out)" if row["values_censored"] else ""
    return f"{row['axis']} {exact_text(row['first'])} to {exact_text(row['last'])}{censored}"


def _table(
    name: str,
    title: str,
    note: str,
    rows: list[dict[str, Any]],
    runs: Coverage,
    extra: list[Column],
) -> Table:
    columns = [
        plain("setting"),
        plain("label", "solver"),
        *extra,
        Column("fitted", estimate_text),
        Column("theory", lambda row: rounded(row["theory"], 4)),
        Column("caveat", lambda row: row["caveat"], numeric=False, marks=_CAVEATS),
        Column("rise", lambda row: f"{rounded(row['rise'], 2)}×"),
        Column("fitted over", _span, numeric=False),
    ]
    return Table(name, title, note, pd.DataFrame(rows), columns, runs)


def in_series(runs: Runs, slices: Sequence[Slice], total: int, fewest: str) -> Coverage:
    """The runs of some of the ``total`` series that have at least ``fewest`` values."""
    others = f"in series of fewer than {fewest} values"
    if len(slices) < total:
        others += f", or in the {total - len(slices):,} series that there was no room for"
    return runs.exact().generated().among((part.frame for part in slices), others)
