"""The HTML page."""

import base64
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2
import pandas as pd
from PIL import Image

from doubling.wording import counted
from harness.model.figures import FigureKind
from harness.model.measures import SECONDS, Measure
from harness.report.figures.canvas import Drawing
from harness.report.findings import Findings
from harness.report.runs import MIB, Runs, ordered_labels
from harness.report.source import Source
from harness.report.tables.table import Table
from harness.report.text import distinct_texts, duration, exact_text, rounded
from harness.store.optima import unchecked_warning
from harness.store.samples import SETTLED

_MOST_FAULTS = 50
_MOST_ROWS = 100
_MESSAGE = 300


@dataclass(frozen=True)
class Picture:
    kind: FigureKind
    drawing: Drawing
    png: bytes

    @property
    def source(self) -> str:
        """The same pixels as lossless WebP, which takes a third less room."""
        packed = io.BytesIO()
        with Image.open(io.BytesIO(self.png)) as image:
            image.convert("RGB").save(packed, "webp", lossless=True)
        return "data:image/webp;base64," + base64.b64encode(packed.getvalue()).decode()


def render(
    source: Source,
    runs: Runs,
    tables: Sequence[Table],
    pictures: Sequence[Picture],
    other_pages: Mapping[Measure, str],
) -> str:
    """Write the report's HTML. ``other_pages`` links to the reports on other measures."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("harness.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    faults = source.faults.sort_values("status", ascending=False, kind="stable")
    varied, fixed = _scope(runs)
    first = _first(pictures)
    return environment.get_template("report.html.j2").render(
        name=source.name,
        measure=runs.measure,
        other_pages=other_pages,
        noise=runs.noise,
        tie=rounded(runs.win_test.tie),
        settled=f"{SETTLED - 1:.0%}",
        has_questions=(runs.whole["problem"] != runs.whole["problem_name"]).any(),
        solvers=set(runs.whole["solver"]),
        varied=varied,
        fixed=fixed,
        cautions=_cautions(source, runs),
        knows_trivial=runs.frame["trivial"].notna().any(),
        sweeps=source.sweeps[::-1],
        fault_counts=faults["status"].value_counts(sort=False).to_dict(),
        surprises=source.surprises,
        fault_total=len(faults),
        faults=_faults(source, runs, faults.head(_MOST_FAULTS)),
        findings=Findings(runs),
        compares=runs.standings["contested"].any(),
        explained=_explained(pictures, first),
        first=first,
        pictures=[picture for picture in pictures if picture is not first],
        tables=tables,
        most_rows=_MOST_ROWS,
        run_columns=_run_columns(runs),
    )


def _first(pictures: Sequence[Picture]) -> Picture | None:
    """Without a figure of the answer's own, the one that shows the most stands beside it."""
    fitting = [p for p in pictures if p.kind.headline and not p.drawing.of_files]
    if len({picture.drawing.problem for picture in pictures} - {""}) > 1:
        fitting = [picture for picture in fitting if not picture.drawing.problem]
    return min(fitting, key=lambda picture: picture.kind.headline or 0, default=None)


def _explained(pictures: Sequence[Picture], first: Picture | None) -> set[str]:
    """A caption stands only under the first figure of the page that has it."""
    in_order = sorted(
        pictures, key=lambda p: (p is not first, not p.drawing.problem, p.drawing.problem)
    )
    first_with: dict[str, str] = {}
    for picture in in_order:
        first_with.setdefault(picture.drawing.caption, picture.drawing.name)
    return set(first_with.values())


def _faults(source: Source, runs: Runs, faults: pd.DataFrame) -> list[dict[Any, Any]]:
    """Describe each fault by the axes of the whole folder, even if only some runs are shown."""
    if faults.empty:
        return []
    if source.shown is not source.whole or runs.measure is not SECONDS:
        runs = Runs(source.whole)
    return [
        row | {"where": runs.title(row, runs.axes), "seed": exact_text(row["seed"])}
        for row in runs.whole.set_index("row").loc[faults.index].to_dict("records")
    ]


def _scope(runs: Runs) -> tuple[dict[str, str], dict[str, str]]:
    """What was run and varied, and what was held fixed."""
    frame = runs.whole
    statuses = frame["status"].value_counts()
    limits = [duration(limit) for limit in sorted(frame["time_limit"].dropna().unique())]
    limits += [
        f"{duration(limit)} of CPU" for limit in sorted(frame["cpu_limit"].dropna().unique())
    ]
    limits += [
        f"{rounded(size / MIB)} MiB" for size in sorted(frame["memory_limit"].dropna().unique())
    ]
    instances = counted(frame["instance"].nunique(), "instance")
    varied = {
        "Runs": f"{len(frame):,} on {instances}",
        "Outcomes": ", ".join(f"{count:,} {status}" for status, count in statuses.items()),
        "Solvers": ", ".join(ordered_labels(frame)),
        "Limits": ", ".join(limits),
        "Seeds": _values(frame["seed"]),
    }
    fixed: dict[str, str] = {}
    for problem, rows in frame.groupby("problem"):
        for axis in runs.axes[1:]:
            name = (
                f"{problem}: {axis}" if len(runs.varied) > 1 and axis in runs.problem_axes else axis
            )
            facts = varied if axis in runs.varied[str(problem)] else fixed
            facts[name] = _values((rows if name != axis else frame)[axis])
    return (
        {name: text for name, text in varied.items() if text},
        {name: text for name, text in fixed.items() if text and name not in varied},
    )


def _values(column: "pd.Series[Any]") -> str:
    values = distinct_texts(column)
    if len(values) > 12:
        return f"{', '.join(values[:8])}, …, {values[-1]} ({len(values):,} values)"
    return ", ".join(values)


def _cautions(source: Source, runs: Runs) -> list[str]:
    cautions, done = [], len(source.whole)
    if source.choices.where:
        cautions.append(
            f"This report covers only the {len(source.shown):,} of {done:,} runs with "
            f"{source.choices.subset}."
        )
    if source.outside:
        verb = "leaves out" if source.choices.current else "includes"
        cautions.append(
            f"This report {verb} {counted(source.outside, 'run')} that the config no longer has, "
            "or whose stored result is out of date."
        )
    done -= source.outside + len(source.shown) - len(runs.whole)
    if done < source.planned:
        state = "recorded" if runs.measure.is_time else "finished"
        cautions.append(
            f"This sweep is unfinished: {done:,} of {source.planned:,} planned runs are "
            f"{state}. To finish it, repeat its `doubling run` command."
        )
    elif not len(runs.whole):
        cautions.append("No runs are recorded.")
    if len(runs.whole) and not runs.whole["solved"].any():
        cautions.append("No run was solved, so there are no times to compare.")
    if runs.mixed_limits[1]:
        cautions.append(runs.mixed_limits[0])
    if runs.waiting:
        cautions.append(runs.waiting)
    if source.starved:
        cautions.append(
            f"The report lacks {counted(source.starved, 'run')} that ran out of time while waiting "
            "for a core. Such a time-out says nothing about the solver."
        )
    if runs.measure.is_time and source.cold:
        cautions.append(
            f"An older version timed {counted(source.cold, 'run')} without a warm-up, so their "
            "times may be some milliseconds too long. To time them again, repeat the sweep's "
            "`doubling run` command."
        )
    if alone := runs.whole["unchecked"].sum():
        cautions.append(unchecked_warning(alone, runs.whole["solved"].sum()))
    stated = runs.whole[["problem", "label", "cpu", "code", "plugin"]].replace("", None)
    # A program's `plugin` is the digest of its files, whichever version of doubling ran it.
    own = stated["plugin"].where(stated["plugin"].isin(stated["code"]), stated["code"])
    versions = own.groupby([stated["problem"], stated["label"]]).nunique()
    counts = {
        "kinds of processor": stated["cpu"].nunique(),
        "machines": runs.whole["machine"].nunique(),
        "versions of the code": versions.max(),
    }
    for things, count in counts.items():
        if count > 1:
            cautions.append(
                f"These runs come from {count} {things}, so their times may not be comparable."
            )
    return cautions


def _run_columns(runs: Runs) -> list[dict[str, Any]]:
    """The table of runs, with each column's distinct values once and an index for each row."""
    frame, style = runs.whole, "{:.4g}" if runs.measure.is_time else "{:.0f}"
    columns = {axis: frame[axis] for axis in [*runs.shown_axes, "seed"]}
    columns |= {
        "solver": frame["label"],
        "status": frame["status"],
        runs.measure.label: frame[runs.measure.column].map(style.format, na_action="ignore"),
        "rounds": frame["samples"].map(lambda samples: str(len(samples) or "")),
        "noise": frame["unsettled"].map({True: "unsettled", False: ""}),
        "peak (MiB)": (frame["peak_bytes"] / MIB).round(1),
        "doubling": frame["doubling"].round(2),
        "encoded range": frame["encoded_range"],
        "value": frame["value"],
        "optimum": frame["optimum"],
        "excess": frame["excess"].map("{:.3g}".format, na_action="ignore"),
        "message": frame["message"].map(lambda text: text[-_MESSAGE:]),
    }
    packed = []
    for heading, column in columns.items():
        rows, values = column.factorize(use_na_sentinel=False)
        texts = [exact_text(value) for value in values.tolist()]
        if any(texts):
            packed.append({"heading": heading, "values": texts, "rows": rows.tolist()})
    return packed
