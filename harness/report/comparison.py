"""What changed between two results folders."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from doubling.errors import InputError
from doubling.wording import counted
from harness.config.report_keys import measure_named
from harness.model.measures import INSTRUCTIONS, SECONDS, Measure
from harness.model.statuses import ANSWERED, FAULTS, INFEASIBLE
from harness.report.normalising import group_numbers
from harness.report.pairing import differ, differences, levelled, paired
from harness.report.runs import Runs
from harness.report.stats.censored import CONFIDENCE
from harness.report.stats.change import false_discovery_rates, paired_tests
from harness.report.text import at_least_one, exact_text, rounded, shortened

_MOST_LINES = 25


@dataclass(frozen=True)
class Comparison:
    """What differs between two results folders.

    ``answers`` and ``statuses`` hold runs, with the old side's columns ending in ``_old``.
    ``times`` holds the significant changes: of a solver on a whole problem, or at one setting.
    """

    matched: int
    answers: pd.DataFrame
    statuses: pd.DataFrame
    times: pd.DataFrame
    threshold: float
    notes: list[str]
    measure: Measure = SECONDS

    @property
    def failed(self) -> bool:
        """Whether an answer changed, or a run became wrong or crashed."""
        return bool(len(self.answers) or self.statuses["status"].isin(FAULTS).any())

    def lines(self) -> Iterator[str]:
        yield f"Compared {counted(self.matched, 'run')} with the same instance and solver label."
        yield from self.notes
        answers = [
            f"{run['where']}: {_answer(run['value_old'])} -> {_answer(run['value'])}"
            + (", with other counts" if run["polynomial"] != run["polynomial_old"] else "")
            for run in self.answers.to_dict("records")
        ]
        statuses = [
            f"{run['where']}: {run['status_old']} -> {run['status']}"
            for run in self.statuses.to_dict("records")
        ]
        yield from _section("Changed answers", answers)
        yield from _section("Changed statuses", statuses)
        title = f"Significant changes in {self.measure.title}, by {self.threshold:g}x or more"
        yield from _section(
            title, [_time_line(row, self.measure) for _, row in self.times.iterrows()]
        )


def compare(
    old: pd.DataFrame,
    new: pd.DataFrame,
    threshold: float | None = None,
    measure: str = SECONDS.column,
    sweeps: Sequence[Mapping[str, Any]] = (),
) -> Comparison:
    """Compare two frames of `harness.load`, run by run. ``sweeps`` is the provenance of both."""
    chosen = measure_named(measure)
    threshold = chosen.least_change if threshold is None else threshold
    if not threshold >= 1:
        raise InputError(f"the threshold is a factor of at least 1, not {threshold}")
    before, runs = _side(old, "OLD", chosen), _side(new, "NEW", chosen)
    both = paired(before.whole, runs.whole)
    notes = [
        f"Only in {name}: {counted(len(side.whole) - len(both), 'run')}."
        for name, side in (("OLD", before), ("NEW", runs))
        if len(side.whole) > len(both)
    ]
    notes += [
        f"Note: in {name}, {caution}"
        for name, side in (("OLD", before), ("NEW", runs))
        if (caution := side.waiting)
    ]
    if (other := differ(both, "instance_digest")).any():
        notes.append(f"Left out: {counted(other.sum(), 'run')} whose instance has changed.")
        both = both[~other]
    if both.empty:
        raise InputError("the two folders have no run with the same instance and solver label")
    if count := differ(both, "algorithm").sum():
        notes.append(f"Note: the algorithm differs in {counted(count, 'run')}.")
    answered = both["status"].isin(ANSWERED) & both["status_old"].isin(ANSWERED)
    changed = answered & ((both["value"] != both["value_old"]) | differ(both, "polynomial"))
    rough = both["heuristic"] | both["heuristic_old"]
    if count := (changed & rough).sum():
        notes.append(f"Note: a heuristic found another value in {counted(count, 'run')}.")
    answers = both[changed & ~rough]
    statuses = both[~answered & (both["status"] != both["status_old"])]
    statuses = statuses.sort_values(
        "status", key=lambda status: ~status.isin(FAULTS), kind="stable"
    )
    timed = both[np.isfinite(both["measured"]) & np.isfinite(both["measured_old"])]
    notes += differences(timed, both, sweeps)
    noise = min(side.noise.factor if side.noise else 1 for side in (before, runs))
    if noise > threshold:
        notes.append(
            f"Note: times repeat only within {noise:.2f}x here, so a smaller change is listed only "
            "if it holds over several settings."
        )
    times = _time_changes(runs, levelled(timed), threshold, noise)
    if chosen.is_time and (untested := int((timed["cell"].value_counts() == 1).sum())):
        notes.append(
            f"Note: in {counted(untested, 'setting')}, a solver has only one pair of times, which "
            "is too few to test that setting alone. Add seeds to test it."
        )
    changes = _placed(runs, answers), _placed(runs, statuses), times
    return Comparison(len(both), *changes, threshold, notes, chosen)


def _side(loaded: pd.DataFrame, name: str, measure: Measure) -> Runs:
    try:
        return Runs(loaded, measure)
    except InputError as error:
        raise InputError(f"in {name}, {error}") from None


def _placed(runs: Runs, rows: pd.DataFrame) -> pd.DataFrame:
    places = [
        f"{row['label']} on {runs.title(row, runs.axes)}, seed {exact_text(row['seed'])}"
        for row in rows.to_dict("records")
    ]
    return rows.assign(where=places)


def _time_changes(runs: Runs, timed: pd.DataFrame, threshold: float, noise: float) -> pd.DataFrame:
    logs = pd.Series(np.log(timed["measured"] / timed["measured_old"]), timed.index)
    solver = group_numbers(timed, ["problem", "rank"])
    several = timed["cell"].groupby(solver).transform("nunique") > 1
    found = []
    for groups, whole in ((solver[several], True), (timed["cell"], False)):
        tests = paired_tests(logs[groups.index], groups)
        tests["q"] = false_discovery_rates(tests["p"])
        size = np.maximum(tests["ratio"], 1 / tests["ratio"])
        # Counted instructions have no noise, so at one setting they need no test.
        sure = (tests["q"] < 1 - CONFIDENCE) | (runs.measure is INSTRUCTIONS and not whole)
        tests = tests[sure & (size >= threshold) & (size > (1 if whole else noise))]
        firsts = timed.loc[groups.drop_duplicates().index].set_index(groups.drop_duplicates())
        tests["where"] = [
            f"{row['label']} on "
            + (f"{row['problem']}, all settings" if whole else runs.title(row, runs.axes))
            for row in firsts.loc[tests.index].to_dict("records")
        ]
        found.append(tests.sort_values("ratio", key=lambda ratio: -np.abs(np.log(ratio))))
    return pd.concat(found, ignore_index=True)


def _answer(value: str) -> str:
    return shortened(value, 80) or INFEASIBLE


def _time_line(row: "pd.Series[float]", measure: Measure) -> str:
    word = measure.more if row["ratio"] > 1 else measure.less
    ratio, low, high = at_least_one(row["ratio"], row["low"], row["high"])
    interval = "" if np.isnan(low) else f"95% interval {rounded(low)} to {rounded(high)}, "
    return (
        f"{row['where']}: {rounded(ratio)}x {word} ({interval}{counted(int(row['pairs']), 'pair')})"
    )


def _section(title: str, lines: list[str]) -> Iterator[str]:
    yield ""
    yield f"{title}: {f'{len(lines):,}' if lines else 'none'}"
    yield from (f"  {line}" for line in lines[:_MOST_LINES])
    if len(lines) > _MOST_LINES:
        yield f"  and {len(lines) - _MOST_LINES:,} more"
