"""The page of answers, and its figures."""

import os
from collections import Counter
from pathlib import Path

import jinja2

from harness.report.style import save_figure, theme
from harness.store import RUNS, read_runs, read_sweeps
from harness.store.records import Record
from harness.store.samples import Noise
from study import covers, growth, inexact, races, structure, weights
from study.sweeps import Answer

QUESTIONS = {
    "size": weights.weight_size,
    "dimension": weights.dimension,
    "structure": structure.structure,
    "growth": growth.growth,
    "race": races.race,
    "filters": races.filters,
    "convolution": races.convolution,
    "finders": covers.finders,
    "public": covers.public,
    "pace": covers.pace,
    "scaled": inexact.scaled,
    "big_m": inexact.big_m,
}


def answer(folder: Path) -> dict[str, Answer]:
    with theme():
        return {name: question(folder) for name, question in QUESTIONS.items()}


def save_figures(answers: dict[str, Answer], folder: Path) -> None:
    for each in answers.values():
        for name, figure in each.figures.items():
            save_figure(figure, folder / "figures" / name, dpi=130)


def render(answers: dict[str, Answer], folder: Path, page: Path) -> str:
    """The text of a page that is to be saved as ``page``, to which its links are relative."""
    sweeps = sorted(path.parent for path in folder.glob(f"*/{RUNS}"))
    runs = [run for sweep in sweeps for run in read_runs(sweep).values()]
    template = jinja2.Template(
        Path(__file__).with_name("page.md.j2").read_text("utf-8"),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
    )
    text: str = template.render(
        answers,
        folder=Path(os.path.relpath(folder, page.parent)).as_posix(),
        docs=Path(os.path.relpath(Path(__file__).parents[1] / "docs", page.parent)).as_posix(),
        statuses=Counter(run["status"] for run in runs),
        noise=Noise.of(run.get("samples") for run in runs),
        machines=sorted({_machine(each) for sweep in sweeps for each in read_sweeps(sweep)}),
    )
    return text


def _machine(sweep: Record) -> str:
    return f"{sweep['cpu']}, with {sweep['cores']} cores and {sweep['memory'] / 2**30:.0f} GiB"
