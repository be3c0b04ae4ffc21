"""Write a report's files."""

from collections.abc import Callable
from pathlib import Path

from harness.model.measures import MEASURES, SECONDS, Measure
from harness.report import figures, tables
from harness.report.page import Picture, render
from harness.report.source import Source
from harness.report.style import save_figure, theme
from harness.report.tables.table import write_csv
from harness.store import RUNS
from harness.store.replacing import write_whole
from harness.store.writer import add_readme

PAGE = "report.html"
_LIST = ".derived"


def write_report(
    source: Source, folder: Path, measure: Measure, remark: Callable[[str], None]
) -> Path:
    """Return the page's path. Each measure but the wall time has a folder of its own."""
    choices = source.choices
    runs = source.runs(measure, remark)
    up = "" if measure is SECONDS else "../"
    others = {
        other: f"{up}{_subfolder(other)}{PAGE}"
        for other in MEASURES.values()
        if other is not measure
        if other in source.measures or (folder / _subfolder(other) / PAGE).exists()
    }
    folder /= _subfolder(measure)
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(source.whole, folder / "runs.csv")
    if (folder / RUNS).exists():
        add_readme(folder)
    made = tables.make_tables(runs, choices.columns)
    write_csv(next(table.data for table in made if table.name == "summary"), folder / "summary.csv")
    made = [table for table in made if table.rows]
    written = [path for table in made for path in table.save(folder / "tables", choices.width)]
    pictures = []
    for kind, drawing in figures.chosen(runs, choices.figures, remark):
        with theme(choices.width):
            png, pdf = save_figure(drawing.draw(), folder / "figures" / drawing.name)
        written += [png, pdf]
        pictures.append(Picture(kind, drawing, png.read_bytes()))
    _remove_stale(folder, written)
    write_whole(folder / PAGE, render(source, runs, made, pictures, others))
    return folder / PAGE


def _subfolder(measure: Measure) -> str:
    return "" if measure is SECONDS else f"{measure.column}/"


def _remove_stale(folder: Path, written: list[Path]) -> None:
    """Delete what the last report wrote and this one did not. Any other file is the user's."""
    listing = folder / _LIST
    before = listing.read_text("utf-8", "replace").splitlines() if listing.is_file() else []
    now = [path.relative_to(folder).as_posix() for path in written]
    stale = set(before) - set(now)
    for path in [*folder.glob("figures/*"), *folder.glob("tables/*")]:
        if path.relative_to(folder).as_posix() in stale:
            path.unlink()
    write_whole(listing, "".join(f"{name}\n" for name in now))
