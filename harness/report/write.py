"""Write a report's files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from harness.report import figures, tables
from harness.report.measures import INSTRUCTIONS, SECONDS, Measure
from harness.report.page import Picture, render
from harness.report.runs import Runs
from harness.report.style import save_figure, theme
from harness.report.tables.table import write_csv
from harness.store.replacing import write_whole

PAGE = "report.html"
_LIST = ".derived"


def write_report(
    frame: pd.DataFrame,
    sweeps: Sequence[Mapping[str, Any]],
    folder: Path,
    measure: Measure = SECONDS,
) -> Path:
    """Write the report of a frame like `harness.load`'s into a folder; return the page's path.

    That of instructions goes into a folder of that name, inside it.
    """
    runs, name = Runs(frame, measure), folder.resolve().name
    counted = "instructions" in frame and frame["instructions"].notna().any()
    if measure is SECONDS:
        other = f"{INSTRUCTIONS.column}/{PAGE}" if counted else None
    else:
        folder, other = folder / measure.column, f"../{PAGE}"
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(frame, folder / "runs.csv")
    made = tables.make_tables(runs)
    write_csv(next(table.data for table in made if table.name == "summary"), folder / "summary.csv")
    made = [table for table in made if table.rows]
    written = [path for table in made for path in table.save(folder / "tables")]
    pictures = []
    with theme():
        for drawing in (drawing for kind in figures.KINDS for drawing in kind(runs)):
            png, pdf = save_figure(drawing.figure, folder / "figures" / drawing.name)
            written += [png, pdf]
            pictures.append(Picture(drawing.name, drawing.title, drawing.caption, png.read_bytes()))
    _remove_stale(folder, written)
    page = folder / PAGE
    write_whole(page, render(runs, sweeps, made, pictures, name, other))
    return page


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
