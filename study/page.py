"""The page of answers, with its figures and tables."""

import math
import os
import shutil
import traceback
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from doubling.errors import InputError
from doubling.wording import counted
from harness.report.findings.wording import some_of
from harness.report.runs import MIB
from harness.report.style import save_figure, theme
from harness.report.text import duration
from harness.store import RUNS, read_runs, read_sweeps
from harness.store.samples import Noise
from study import big_m, covers, matched, overview, races
from study.sweeps import Answer, factor

TEMPLATE = Path(__file__).with_name("page.md.j2")
QUESTIONS = {
    "matched": matched.matched,
    "count": races.counting,
    "planar": races.planar,
    "exact": races.exact,
    "race": races.race,
    "shrink": races.shrinking,
    "big_m": big_m.big_m,
    "public": covers.public,
    "pace": covers.pace,
}


def answer(folder: Path) -> dict[str, Answer]:
    with theme():
        answers = {name: question(folder) for name, question in QUESTIONS.items()}
        return answers | {"overview": overview.overview(answers)}


def csv_files(answers: dict[str, Answer]) -> dict[str, str]:
    """The text of each table, by file name. The time of an unsolved setting is left empty."""

    def number(value: Any) -> str:
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"

    def text(table: pd.DataFrame) -> str:
        return table.replace(math.inf, math.nan).to_csv(index=False, float_format=number)

    tables = {name: table for each in answers.values() for name, table in each.tables.items()}
    return {f"{name}.csv": text(table) for name, table in tables.items()}


def save(answers: dict[str, Answer], folder: Path) -> None:
    """Replace the folder's figures and tables."""
    for name in ("figures", "tables"):
        shutil.rmtree(folder / name, ignore_errors=True)
        (folder / name).mkdir()
    for each in answers.values():
        for name, figure in each.figures.items():
            save_figure(figure, folder / "figures" / name, dpi=130)
    for name, text in csv_files(answers).items():
        (folder / "tables" / name).write_text(text, encoding="utf-8")


def render(answers: dict[str, Answer], folder: Path, page: Path) -> str:
    """The text of a page that is to be saved as ``page``, to which its links are relative."""
    sweeps = sorted(path.parent for path in folder.glob(f"*/{RUNS}"))
    runs = {sweep.name: [*read_runs(sweep).values()] for sweep in sweeps}
    machines = defaultdict(list)
    for sweep in sweeps:
        for machine in {
            f"{each['cpu']} ({each['cores']} cores, {each['memory'] / 2**30:.0f} GiB)"
            for each in read_sweeps(sweep)
        }:
            machines[machine].append(sweep.name)
    return _filled(
        {name: each.facts for name, each in answers.items()},
        folder=Path(os.path.relpath(folder, page.parent)).as_posix(),
        docs=Path(os.path.relpath(Path(__file__).parents[1] / "docs", page.parent)).as_posix(),
        statuses=Counter(run["status"] for own in runs.values() for run in own),
        machines={
            machine: (
                names,
                Noise.of(run.get("cpu_samples") for name in names for run in runs[name]),
            )
            for machine, names in sorted(machines.items())
        },
    )


def _filled(facts: dict[str, Any], **more: Any) -> str:
    """Fill in the template. Other records may lack what a sentence states, such as a win."""
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        finalize=lambda value: jinja2.StrictUndefined() if value is None else value,
    )
    environment.filters |= {
        "duration": duration,
        "factor": factor,
        "mebibytes": lambda size: f"{size / MIB:,.0f} MiB" if size >= MIB else "under 1 MiB",
        "counted": counted,
        "some_of": some_of,
        "number": "{:,}".format,
    }
    template = environment.from_string(TEMPLATE.read_text("utf-8"))
    try:
        text: str = template.render(facts, **more)
    except (jinja2.UndefinedError, TypeError, ValueError) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == template.filename]
        cause = (
            "the records lack a result that this sentence states, perhaps because a run timed out "
            "or a win became a tie. Rewrite the sentence, and run `make study`"
        )
        raise InputError(cause, TEMPLATE, lines[-1]) from error
    return text
