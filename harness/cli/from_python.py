"""Running a sweep from a script or a notebook, as ``doubling run`` does."""

import warnings
from collections.abc import Mapping
from contextlib import nullcontext
from os import PathLike
from pathlib import Path
from typing import Any

from harness.cli.terminal import opening, summary
from harness.cli.terminal.progress import note
from harness.config.reader import config_of
from harness.config.syntax import mappings
from harness.model.statuses import FAULTS
from harness.report import build
from harness.store.optima import surprises
from harness.sweep.options import Options
from harness.sweep.runner import run_sweep
from harness.sweep.saved_config import open_config


def run_for_python(
    given: str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str] | None,
    options: Options,
    report: bool,
    progress: bool,
) -> Path:
    """Return the results folder."""
    text = mappings.as_yaml(given) if isinstance(given, Mapping) else ""
    with mappings.blaming_keys(text) if text else nullcontext():
        if isinstance(given, Mapping):
            config = config_of(text, mappings.PLACE)
            usual = config.folder
        else:
            config, usual = open_config(Path(given))
        folder = usual if out is None else Path(out)
        listener = opening.Terminal(config, options) if progress else None
        result = run_sweep(config, folder, options, listener)
        if result.impossible and not result.records:
            raise result.impossible[0]
    page = build(folder) if report and result.records else None
    if progress:
        note("\n".join(summary.closing_lines(config, result, page)))
    if result.exit_code:
        counts = {status: len(result.having(status)) for status in reversed(FAULTS)}
        counts["not recorded"] = result.unmade + len(result.unlucky)
        counts["beating a known optimum"] = surprises(r for _, r in result.records)[1]
        faults = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
        warnings.warn(f"of the runs in {folder}: {faults}", stacklevel=3)
    return folder
