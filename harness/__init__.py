"""Sweeps: from a config to runs, tables, plots and a report."""

import sys
from collections.abc import Collection, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

__all__ = ["asv_suite", "load", "plot", "run", "tables"]


def load(folder: str | PathLike[str]) -> "pd.DataFrame":
    """Read a results folder as a table with one row a run; docs/results.md lists the columns.

    >>> _ = Path("runs.jsonl").write_text('{"run_id": "a", "status": "ok", "value": "7"}\\n')
    >>> load(".")["value"].tolist()
    ['7']
    """
    from harness.store import read_runs
    from harness.store.frame import to_frame

    return to_frame(read_runs(folder).values())


def run(
    config: str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    rounds: int | None = None,
    settle: str | float | None = None,
    retry: str | Collection[str] = (),
    reuse_stale: bool = False,
    where: Mapping[str, Any] | None = None,
    pin: bool = False,
    slurm: int | None = None,
    report: bool = True,
    progress: bool = True,
) -> "pd.DataFrame":
    """Run a sweep, or resume one, and return its results as `load` does.

    Args:
        config: a YAML file, a results folder, or a dict whose paths start at the working folder.
        out: the results folder; by default ``results/NAME``.
        where: do only the runs that meet these conditions, such as ``{"n": [8, 9]}``.
        progress: show a progress bar and the closing lines. Wrong answers and crashes give a
            warning in any case.

    The other arguments are the options of ``doubling run``.

    >>> config = {"problems": {"type": "tsp", "n": 5}, "weights": "unit", "solvers": "naive"}
    >>> run(config, "five", rounds=1, report=False, progress=False)["value"].tolist()
    ['5']
    """
    from harness.cli.systems import require_unix

    require_unix("harness.run")

    from harness.cli.from_python import run_for_python
    from harness.config.syntax.mappings import as_texts
    from harness.sweep.options import Options

    statuses = [retry] if isinstance(retry, str) else retry
    conditions = [as_texts(where)] if where else []
    options = Options(
        jobs, scheduler, statuses, reuse_stale, rounds, conditions, pin, slurm, settle
    )
    return load(run_for_python(config, out, options, report, progress))


def plot(
    runs: "pd.DataFrame | str | PathLike[str]",
    x: str = "n",
    y: str = "seconds",
    panels: str | Sequence[str] | None = None,
    *,
    log: bool | None = None,
) -> "Figure":
    """Plot one column of the results against another, with a colour for each solver.

    Unsolved runs are drawn in a band of their own.

    Args:
        runs: a table from `run` or `load`, or a results folder. You may drop rows or add columns.
        x: the column on the horizontal axis. For an axis of the sweep or a column of text, medians
            are drawn. For a measured number, each run is a point.
        y: the column on the vertical axis.
        panels: each value of these columns gets a panel. By default, the other axes that vary do.
        log: whether ``y`` is logarithmic. By default it is if all values are positive.

    >>> config = {"problems": {"type": "tsp", "n": [5, 6]}, "weights": "unit", "solvers": "naive"}
    >>> runs = run(config, "two", rounds=1, report=False, progress=False)
    >>> plot(runs, x="n").savefig("time.pdf")
    """
    from harness.report.plot import plot

    return plot(_table(runs), x, y, panels, log)


def tables(
    runs: "pd.DataFrame | str | PathLike[str]",
    measure: str = "seconds",
    columns: Sequence[str] = (),
) -> dict[str, "pd.DataFrame"]:
    """Compute the report's tables as pandas tables, by name and without rounding.

    A table is empty if the runs give it no rows. For what each table holds, see docs/reports.md.

    Args:
        runs: a table from `run` or `load`, or a results folder.
        measure: ``seconds``, ``cpu_seconds`` or ``instructions``.
        columns: the columns of the tables of instances and of settings.

    >>> config = {"problems": {"type": "tsp", "n": 5}, "weights": "unit", "solvers": "naive"}
    >>> runs = run(config, "five", rounds=1, report=False, progress=False)
    >>> tables(runs)["solvers"]["solved"].tolist()
    [1]
    """
    from harness.config.report_keys import measure_named
    from harness.report.runs import Runs
    from harness.report.tables import make_tables

    made = make_tables(Runs(_table(runs), measure_named(measure)), columns)
    return {table.name: table.data.reset_index(drop=True) for table in made}


def asv_suite(config: str | PathLike[str]) -> type:
    """Make an asv benchmark class from a config beside or above the calling file; see docs/asv.md.

    >>> _ = Path("5.yaml").write_text("{problems: {type: tsp, n: 5}, weights: unit, solvers: gap}")
    >>> asv_suite("5.yaml").params
    (['tsp n=5'], ['gap'])
    """
    from harness.asv.suite import make_suite

    return make_suite(Path(config), sys._getframe(1))


def _table(runs: "pd.DataFrame | str | PathLike[str]") -> "pd.DataFrame":
    return load(runs) if isinstance(runs, str | PathLike) else runs
