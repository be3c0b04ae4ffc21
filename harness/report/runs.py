"""A sweep's runs, arranged by the axes that it varies.

A *setting* is one value of every axis that defines instances; seeds repeat a setting. A *cell* is
a setting and a solver's label. No median is taken across cells.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, zip_longest
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from doubling.discovery import is_built_in
from doubling.solvers import SOLVERS
from harness.model.columns import column_names
from harness.model.measures import SECONDS, Measure
from harness.model.methods import task_name
from harness.model.records import Record
from harness.model.statuses import UNSOLVED, statuses_with
from harness.report import theory
from harness.report.coverage import Coverage
from harness.report.normalising import group_numbers, normalised, tell_apart
from harness.report.standings import standings
from harness.report.stats.censored import censored_medians, penalised
from harness.report.stats.wins import WinTest
from harness.report.text import exact_text
from harness.store.limit_effects import mixed_limits
from harness.store.optima import by_question, unchecked
from harness.store.samples import Noise, waiting_warning

T = TypeVar("T")

BITS = "weights.bits"
BUILT_IN_SOLVERS = [name for name, solver in SOLVERS.items() if is_built_in(solver.run)]
MIB = 2**20

_FAMILIES = {"gap": "GAP", "sidon": "Sidon", "bh": "B_h", "ap": "AP", "file": "files"}

_EVIDENCE = [
    "run_id",
    "instance_id",
    "question",
    "target",
    "solver",
    "algorithm",
    "plugin",
    "sense",
]
_EVIDENCE += ["status", "value", "polynomial", "heuristic", "error_bound"]


@dataclass(frozen=True)
class Slice:
    """Runs of one problem that agree on the axes in ``fixed``, which ``title`` words."""

    problem: str
    title: str
    fixed: dict[str, Any]
    frame: pd.DataFrame
    pooled: tuple[str, ...] = ()
    """The axes that would have been fixed too, had there been room."""


class Runs:
    """The frame of `harness.load`, with what tables and figures need to know of it.

    `frame` gains the columns ``solved``, ``unsettled``, ``measured`` (the ``measure``; infinite
    unless solved), ``log_range`` (natural logarithm), those of `add_costs`, and the numbers of
    each run's ``setting``, ``cell`` and ``instance``. It lacks the heuristics, whose times are not
    those of exact solves; `whole` has them too.
    """

    def __init__(
        self,
        loaded: pd.DataFrame,
        measure: Measure = SECONDS,
        baseline: str | None = None,
        everything: pd.DataFrame | None = None,
    ) -> None:
        """``everything`` has all runs of the folder, if ``loaded`` has only some."""
        self.measure, self.baseline, self.loaded = measure, baseline, loaded
        parameters = {
            kind: [name for name in loaded.columns if name.startswith(f"{kind}.")]
            for kind in ("problem", "weights", "solver")
        }
        self.problem_axes = ["problem", "n", *parameters["problem"]]
        self.weight_axes = ["file", "weights", *parameters["weights"]]
        self.axes = self.problem_axes + self.weight_axes
        self.method_columns = ["solver", "algorithm", *parameters["solver"]]
        frame = normalised(loaded, [*self.axes, "seed", *parameters["solver"]], measure)
        if "problem.shape" in frame:  # A problem's own shape is not recorded, but has a name too.
            own = (frame["problem.shape"] == "") & (frame["file"] == "")
            frame["problem.shape"] = frame["problem.shape"].mask(own, frame["problem"])
        # From here on each question is a problem of its own, so that nothing pools two of them.
        frame["problem_name"] = frame["problem"]
        frame["problem"] = pd.array([*map(task_name, frame["problem"], frame["question"])], "str")
        self._everything = loaded if everything is None else everything
        frame["unchecked"] = frame["run_id"].isin(unchecked(self._evidence)) & frame["solved"]
        tell_apart(frame, "label", ["problem"], [*self.method_columns, "heuristic"])
        files = frame["file"] != ""
        tell_apart(frame, "file", [*self.axes, "seed"], ["instance_id"], among=files)
        frame["setting"] = group_numbers(frame, self.axes)
        frame["rank"] = frame["label"].map(
            {label: i for i, label in enumerate(ordered_labels(frame))}
        )
        frame["cell"] = group_numbers(frame, ["setting", "rank"])
        frame["instance"] = group_numbers(frame, ["setting", "seed"])
        self.whole = frame.sort_values(["cell", "instance"], kind="stable", ignore_index=True)
        heuristic = self.whole["heuristic"]
        self.frame = self.whole[~heuristic] if heuristic.any() else self.whole
        self.labels = ordered_labels(self.frame)
        self._derived: dict[tuple[Any, ...], Any] = {}

    def once(self, derive: Callable[..., T], *given: str) -> T:
        """Work out ``derive(runs, *given)`` once, for all the figures and findings that ask."""
        if (derive, *given) not in self._derived:
            self._derived[derive, *given] = derive(self, *given)
        return cast(T, self._derived[derive, *given])

    def exact(self, problem: str = "") -> Coverage:
        """The runs of the exact solvers, out of all runs of a problem or of the sweep."""
        return self.once(_exact, problem)

    def contested(self, runs: Coverage) -> Coverage:
        """Those of the runs that are in the `standings` of several solvers."""
        runs = runs.latest()
        rivals = runs.frame.groupby(["setting", "machine"])["label"].transform("nunique")
        return runs.only(rivals > 1, "at settings with only one solver")

    def without_noise(self) -> "Runs":
        """The same runs, judged as if their times were exact."""
        quiet = copy(self)
        quiet._derived = {}
        quiet.win_test = self.win_test.without_noise()
        quiet.standings = standings(self.frame, self.axes, quiet.win_test)
        return quiet

    @cached_property
    def _evidence(self) -> list[Record]:
        """What each run of the folder says of its instance, as a record."""
        stated = self._everything.reindex(columns=[*_EVIDENCE, *column_names(belongs_to="optimum")])
        cells = [column.astype(object).where(column.notna(), None) for _, column in stated.items()]
        return [dict(zip(stated.columns, row, strict=True)) for row in zip(*cells, strict=True)]

    @cached_property
    def answers(self) -> dict[str, list[Record]]:
        """By ``instance_id``, the runs that bear on its optimum, whether they are shown or not."""
        found: dict[str, list[Record]] = {}
        for (instance, _, target), runs in by_question(self._evidence).items():
            if not target:
                found.setdefault(instance, []).extend(runs)
        return found

    @cached_property
    def varied(self) -> dict[str, list[str]]:
        """For each problem, the axes on which its settings differ."""
        settings = self.whole.drop_duplicates("setting")
        return {
            str(problem): [axis for axis in self.axes if _differs(rows[axis])]
            for problem, rows in settings.groupby("problem")
        }

    @cached_property
    def mixed_limits(self) -> tuple[str, bool]:
        """What to tell the reader if the runs had different limits, and whether that matters."""
        limits = self.loaded.reindex(columns=column_names(merge="greatest"))
        if (limits.nunique() < 2).all():
            return "", False
        stated = self.loaded.astype(object).where(self.loaded.notna(), None)
        return mixed_limits(stated.to_dict("records"))

    @cached_property
    def waiting(self) -> str:
        """What to tell the reader if runs had to wait for a core."""
        solved = self.whole[self.whole["solved"]]
        return waiting_warning(zip(solved["seconds"], solved["waited_seconds"], strict=True))

    @cached_property
    def noise(self) -> Noise | None:
        return Noise.of(self.whole["samples"][self.whole["solved"]])

    @cached_property
    def win_test(self) -> WinTest:
        settings = len(self.frame[["setting", "machine"]].drop_duplicates())
        samples = self.whole["samples"][self.whole["solved"]]
        return WinTest.of(samples, self.measure, settings, self.noise.factor if self.noise else 1)

    @cached_property
    def standings(self) -> pd.DataFrame:
        return standings(self.frame, self.axes, self.win_test)

    @cached_property
    def of_problem(self) -> dict[str, pd.DataFrame]:
        return {str(problem): rows for problem, rows in self.frame.groupby("problem")}

    @cached_property
    def size_axes(self) -> dict[str, str]:
        """For each problem, the axis in which its running times are stated."""
        return {problem: theory.size_axis(rows) for problem, rows in self.of_problem.items()}

    def swept_size(self, problem: str) -> str:
        """The size axis, unless the sweep holds it fixed and varies n."""
        axis, varied = self.size_axes[problem], self.varied[problem]
        return axis if axis in varied or (axis in self.axes and "n" not in varied) else "n"

    @cached_property
    def shown_axes(self) -> list[str]:
        """The columns that a table needs in order to tell settings apart."""
        needed = {"problem", "n"}.union(*self.varied.values())
        if (self.whole["file"] != "").any():
            needed.add("file")
        return [axis for axis in self.axes if axis in needed]

    @cached_property
    def cells(self) -> pd.DataFrame:
        """One row for each cell, indexed by its number."""
        first = self.frame.drop_duplicates("cell").set_index("cell")
        names = first[[*self.axes, "setting", "label", "solver", "algorithm", "machine"]]
        return names.join(summarise(self.frame, ["cell"], self.measure))

    def describe(self, row: Mapping[Any, Any], axes: Sequence[str]) -> str:
        """Word a row's values on those of ``axes`` that vary for its problem."""
        varied = self.varied[row["problem"]]
        values = {axis: exact_text(row[axis]) for axis in axes if axis in (*varied, "file")}
        return ", ".join(phrase(axis, value) for axis, value in values.items() if value)

    def title(self, row: Mapping[Any, Any], axes: Sequence[str]) -> str:
        return ": ".join(filter(None, [row["problem"], self.describe(row, axes)]))

    def title_at_size(self, row: Mapping[Any, Any], axes: Sequence[str]) -> str:
        """The same, ending in the size even if the sweep does not vary it."""
        axis = self.swept_size(row["problem"])
        others = self.describe(row, [other for other in axes if other != axis])
        size = phrase(axis, exact_text(row[axis]))
        return f"{row['problem']}: {', '.join(filter(None, [others, size]))}"

    def slices(
        self, frame: pd.DataFrame, fixed: Sequence[str], along: str, most: int, fewest: int = 2
    ) -> tuple[list[Slice], int]:
        """Split ``frame`` so that the ``fixed`` axes are constant in each part.

        Returns up to ``most`` of the parts in which ``along`` takes at least ``fewest`` values,
        shared among the problems and spread over each one's settings, and how many there are.
        """
        part = group_numbers(frame, fixed)
        facts = frame.groupby(part).agg(problem=("problem", "first"), values=(along, "nunique"))
        facts = facts[facts["values"] >= fewest]
        parts = [list(rows.index) for _, rows in facts.groupby("problem")]
        chosen = [frame[part == number] for number in shared(parts, most)]
        firsts = [rows.iloc[0].to_dict() for rows in chosen]
        return [
            Slice(first["problem"], self.title(first, fixed), {a: first[a] for a in fixed}, rows)
            for first, rows in zip(firsts, chosen, strict=True)
        ], len(facts)

    def series(
        self, axis: str, most: int, fewest: int = 2, problems: Sequence[str] | None = None
    ) -> tuple[list[Slice], int]:
        """The slices of generated instances in which only ``axis`` and the seed change."""
        if axis not in self.axes or not pd.api.types.is_float_dtype(self.frame[axis]):
            return [], 0
        frame = self.frame[(self.frame["file"] == "") & self.frame[axis].notna()]
        if problems is not None:
            frame = frame[frame["problem"].isin(problems)]
        return self.slices(
            frame, [other for other in self.axes if other != axis], axis, most, fewest
        )

    @cached_property
    def times(self) -> dict[str, pd.DataFrame]:
        """For each problem, instances by labels: a time, ∞ if unsolved, or NaN if not yet run."""
        latest = self.frame.drop_duplicates(["instance", "label"], keep="last")
        return {
            str(problem): rows.pivot(index="instance", columns="label", values="measured")[
                self.labels_in(rows)
            ]
            for problem, rows in latest.groupby("problem")
        }

    def pairs(self, problem: str) -> list[tuple[str, str]]:
        """Each two labels of a problem, as baseline and challenger; or those with `baseline`."""
        labels = list(self.times[problem].columns)
        if self.baseline in labels:
            return [(str(self.baseline), label) for label in labels if label != self.baseline]
        return list(combinations(labels, 2))

    def labels_in(self, frame: pd.DataFrame) -> list[str]:
        present = set(frame["label"].unique())
        return [label for label in self.labels if label in present]


def _exact(runs: Runs, problem: str) -> Coverage:
    frame = runs.whole[runs.whole["problem"] == problem] if problem else runs.whole
    return Coverage(frame).only(~frame["heuristic"], "of heuristics")


def medians(frame: pd.DataFrame, by: Sequence[str], column: str = "measured") -> "pd.Series[float]":
    """The censored median of a column for each group of the rows of a `Runs.frame`."""
    stopped = frame["status"].isin(statuses_with(limit="time", at_limit=True)) & (
        column == "measured"
    )
    values = frame[column].where(frame["solved"], np.inf)
    return censored_medians(values, frame["floor"].where(stopped), [frame[key] for key in by])


def summarise(frame: pd.DataFrame, by: list[str], measure: Measure) -> pd.DataFrame:
    """Counts, PAR2 and censored medians for each group of the rows of a `Runs.frame`."""
    columns = frame[[*by, "solved", "unsettled"]].assign(
        penalised=penalised(frame["measured"], frame["limit"]),
        **{status: frame["status"] == status for status in UNSOLVED},
    )
    groups = columns.groupby(by, dropna=False)
    summary = groups[["solved", *UNSOLVED, "unsettled"]].sum()
    summary.insert(0, "runs", groups.size())
    summary[measure.median] = medians(frame, by)
    if not measure.is_time:
        return summary.drop(columns="unsettled")
    return summary.assign(
        par2_seconds=groups["penalised"].mean().replace(np.inf, np.nan),
        median_peak_bytes=medians(frame, by, "peak_bytes"),
    )


def ordered_labels(frame: pd.DataFrame) -> list[str]:
    """The labels by solver, each plain solver before its variants, and the heuristics last."""
    place = {solver: index for index, solver in enumerate(BUILT_IN_SOLVERS)}
    firsts = frame.drop_duplicates("label").set_index("label")
    last = set(firsts.index[firsts["heuristic"].isin([True])]) if "heuristic" in firsts else set()
    keys = [
        (label in last, place.get(solver, len(place)), label != solver, str(label))
        for label, solver in firsts["solver"].items()
    ]
    return [label for *_, label in sorted(keys)]


def spread(items: Sequence[T], most: int) -> list[T]:
    """Up to ``most`` items, evenly spaced, and always the last."""
    places = np.linspace(len(items) - 1, 0, min(most, len(items))).round().astype(int)
    return [items[place] for place in places[::-1]]


def shared(groups: Sequence[Sequence[T]], most: int) -> Iterator[T]:
    """Up to ``most`` items, which the groups take turns to claim."""
    turns = zip_longest(*([index] * min(len(group), most) for index, group in enumerate(groups)))
    claims = [index for turn in turns for index in turn if index is not None][:most]
    for index, group in enumerate(groups):
        yield from spread(group, claims.count(index))


def axis_name(axis: str) -> str:
    return axis.split(".", 1)[-1]


def family_name(family: str) -> str:
    """As a sentence has it, which also tells GAP weights from the solver ``gap``."""
    return _FAMILIES.get(family, family)


def phrase(axis: str, value: str) -> str:
    if axis == "weights":
        return "files" if value == "file" else f"{family_name(value)} weights"
    return value if axis in ("file", "problem.graph") else f"{axis_name(axis)}={value}"


def _differs(column: "pd.Series[Any]") -> bool:
    """Whether the settings that have this parameter at all disagree on it."""
    return column[column != ""].nunique() > 1
