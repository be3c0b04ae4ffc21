"""From a config to a benchmark class."""

import math
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

from doubling.errors import DoublingError
from doubling.formats import read_text
from harness.asv.tracks import tracked
from harness.config.reader import config_of
from harness.model.values import identity
from harness.sweep.plan import Run, make_plan


def make_suite(given: Path, caller: FrameType) -> type:
    places = [folder / given for folder in Path(caller.f_code.co_filename).absolute().parents]
    path = twin = next(filter(Path.exists, places), given)
    if environment := os.environ.get("ASV_ENV_DIR"):  # Its folder `project` holds the commit.
        twin = Path(environment, "project", os.path.relpath(path, os.environ["ASV_CONF_DIR"]))
    with _plain_errors(path, twin):
        config = config_of(read_text(path), path, code_beside=twin)
        runs = make_plan(config).runs
    cells = _cells(runs)
    # A generated instance's id covers code, which differs between commits. A file's does not.
    files = {run.instance.instance_id for run in runs if "file" in run.columns}

    class Suite:
        params = tuple(list(dict.fromkeys(names)) for names in zip(*cells, strict=True))
        param_names = ("setting", "solver")
        version = identity(sorted((run.run_id, str(run)) for run in runs), sorted(files))
        timeout = 30 * 24 * 3600  # One call may do a whole sweep, which has limits of its own.

        def __init__(self) -> None:
            """asv names a suite by its class, so give that the name of the caller's variable."""
            Suite.__name__ = next((k for k, v in caller.f_globals.items() if v is Suite), "Suite")

        def setup_cache(self) -> Path:
            """asv calls this in a new folder, which it keeps while it measures one commit."""
            return Path.cwd()

    def track(name: str, column: str, unit: str, rounds: int = 1) -> None:
        def benchmark(self: Suite, shared: Path, setting: str, solver: str) -> object:
            with _plain_errors(path, twin):
                cell = cells.get((setting, solver))
                return tracked(config, cell, column, shared) if cell else math.nan

        vars(benchmark).update(unit=unit, rounds=rounds, pretty_source=config.text)
        setattr(Suite, f"track_{name}", benchmark)

    track("time", "samples", "seconds", rounds=2)  # The commits take turns, and meet like noise.
    track("peak_memory", "peak_bytes", "bytes")
    if any(run.method.declared.kind == "algebraic" for run in runs):
        track("encoded_range", "encoded_range", "bits")
    if config.keys.count:
        track("instructions", "instructions", "instructions")
    if any(run.method.heuristic for run in runs):
        track("excess", "excess", "relative gap")
    return Suite


def _cells(runs: list[Run]) -> dict[tuple[str, str], list[Run]]:
    """The runs by setting and solver. asv cuts long names short, so shared words are left out."""
    words = {run: re.sub(r", weights|, seed -?\d+$", "", str(run.instance)).split() for run in runs}
    shared = set.intersection(*(set(own[2:]) for own in words.values()))
    cells = defaultdict(list)
    for run, own in words.items():
        cells[" ".join(word for word in own if word not in shared), run.method.label].append(run)
    return cells


@contextmanager
def _plain_errors(path: Path, twin: Path) -> Iterator[None]:
    try:
        yield
    except DoublingError as error:
        sys.tracebacklimit = 0  # asv would print a traceback even for SystemExit.
        raise SystemExit(f"doubling: {error}".replace(str(twin), str(path))) from None
