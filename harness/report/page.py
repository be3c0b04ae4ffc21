"""The HTML page."""

import base64
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2
import pandas as pd
from PIL import Image

from harness.report.measures import SECONDS
from harness.report.runs import FAULTS, MIB, Runs, ordered_labels
from harness.report.tables.table import Table
from harness.report.text import counted, duration, exact_text, rounded

_MOST_FAULTS = 50
_MOST_ROWS = 100
_MESSAGE = 300


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes

    @property
    def source(self) -> str:
        """The same pixels as lossless WebP, which takes a third less room."""
        packed = io.BytesIO()
        with Image.open(io.BytesIO(self.png)) as image:
            image.convert("RGB").save(packed, "webp", lossless=True)
        return "data:image/webp;base64," + base64.b64encode(packed.getvalue()).decode()


def render(
    runs: Runs,
    sweeps: Sequence[Mapping[str, Any]],
    tables: Sequence[Table],
    pictures: Sequence[Picture],
    fallback_name: str,
    other_page: str | None = None,
) -> str:
    """``other_page`` is the link to the report of the other measure."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("harness.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    frame = runs.whole
    faults = frame[frame["status"].isin([*FAULTS, "missed"])]
    faults = faults.sort_values("status", ascending=False, kind="stable")
    return environment.get_template("report.html.j2").render(
        name=(sweeps and sweeps[-1].get("name")) or fallback_name,
        measure=runs.measure,
        other_page=other_page,
        noise=runs.noise,
        scope=_scope(runs),
        cautions=_cautions(runs, sweeps),
        sweeps=sweeps[::-1],
        fault_counts=faults["status"].value_counts(sort=False).to_dict(),
        fault_total=len(faults),
        faults=[
            row | {"where": runs.title(row, runs.axes), "seed": exact_text(row["seed"])}
            for row in faults.head(_MOST_FAULTS).to_dict("records")
        ],
        findings=_findings(tables),
        pictures=pictures,
        tables=tables,
        most_rows=_MOST_ROWS,
        run_columns=_run_columns(runs),
    )


def _findings(tables: Sequence[Table]) -> dict[str, list[str]]:
    """The findings under their problem, with whose name and a comma or colon each begins."""
    grouped: dict[str, list[str]] = {}
    for finding in (finding for table in tables for finding in table.findings):
        problem, *rest = re.split("[,:] ", finding, maxsplit=1)
        grouped.setdefault(problem, []).extend(rest)
    return grouped


def _scope(runs: Runs) -> dict[str, str]:
    frame = runs.whole
    statuses = frame["status"].value_counts()
    limits = [duration(limit) for limit in sorted(frame["time_limit"].dropna().unique())]
    limits += [
        f"{rounded(size / MIB)} MiB" for size in sorted(frame["memory_limit"].dropna().unique())
    ]
    instances = counted(frame["instance"].nunique(), "instance")
    facts = {
        "Runs": f"{len(frame):,} on {instances}",
        "Outcomes": ", ".join(f"{count:,} {status}" for status, count in statuses.items()),
        "Solvers": ", ".join(ordered_labels(frame)),
        "Limits": ", ".join(limits),
    }
    facts |= {axis: _values(frame[axis]) for axis in [*runs.axes, "seed"]}
    return {name: text for name, text in facts.items() if text}


def _values(column: "pd.Series[Any]") -> str:
    values = [text for text in map(exact_text, sorted(column.dropna().unique().tolist())) if text]
    if len(values) > 12:
        return f"{', '.join(values[:8])}, …, {values[-1]} ({len(values):,} values)"
    return ", ".join(values)


def _cautions(runs: Runs, sweeps: Sequence[Mapping[str, Any]]) -> list[str]:
    cautions = []
    planned = (sweeps[-1].get("planned") or 0) if sweeps else 0
    if len(runs.whole) < planned:
        state = "recorded" if runs.measure is SECONDS else "counted, or unsolved"
        cautions.append(
            f"This sweep is unfinished: {len(runs.whole):,} of {planned:,} planned runs are "
            f"{state}. Run the same command again to go on."
        )
    elif not len(runs.whole):
        cautions.append("No runs are recorded.")
    if len(runs.whole) and not runs.whole["solved"].any():
        cautions.append("No run was solved, so there are no times to compare.")
    stated = runs.whole[["problem", "label", "cpu", "code", "plugin"]].replace("", None)
    # A plug-in's digest is part of its runs' code, so only like runs tell of a change.
    versions = stated.groupby(stated["label"].where(stated["plugin"].notna(), ""))["code"].nunique()
    counts = {
        "kinds of processor": stated["cpu"].nunique(),
        "machines": runs.whole["machine"].nunique(),
        "versions of the code": versions.max(),
    }
    for things, count in counts.items():
        if count > 1:
            cautions.append(
                f"These runs come from {count} {things}; compare their times with care."
            )
    return cautions


def _run_columns(runs: Runs) -> list[dict[str, Any]]:
    """The table of runs, with each column's distinct values once and an index for each row."""
    frame, style = runs.whole, "{:.4g}" if runs.measure is SECONDS else "{:.0f}"
    columns = {axis: frame[axis] for axis in [*runs.shown_axes, "seed"]}
    columns |= {
        "solver": frame["label"],
        "status": frame["status"],
        runs.measure.label: frame["seconds"].map(style.format, na_action="ignore"),
        "rounds": frame["samples"].map(lambda samples: str(len(samples) or "")),
        "noise": frame["unsettled"].map({True: "unsettled", False: ""}),
        "peak (MiB)": (frame["peak_bytes"] / MIB).round(1),
        "doubling": frame["doubling"].round(2),
        "encoded range": frame["encoded_range"],
        "value": frame["value"],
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
