"""Everything that is derived from a sweep's records: tables, figures and one HTML page."""

from pathlib import Path


def build(folder: Path, measure: str | None = None) -> Path:
    """Rebuild all that derives from the folder's ``runs.jsonl``; return the page's path.

    ``measure`` is ``seconds`` or ``instructions``. By default, each that the runs have gets a page.
    """
    from doubling.errors import InputError
    from harness.report.measures import INSTRUCTIONS, SECONDS, measure_named
    from harness.report.write import write_report
    from harness.store import read_runs, read_sweeps
    from harness.store.frame import to_frame

    folder = Path(folder)
    if folder.is_file():
        folder = folder.parent
    measures = [measure_named(measure) if measure else SECONDS]
    frame, sweeps = to_frame(read_runs(folder).values()), read_sweeps(folder)
    if measure is None and frame["instructions"].notna().any():
        measures.append(INSTRUCTIONS)
    try:
        pages = [write_report(frame, sweeps, folder, each) for each in measures]
    except OSError as error:
        advice = "The records are safe, and `doubling report` tries again"
        raise InputError(f"cannot write: {error.strerror}. {advice}", error.filename) from None
    except InputError as error:
        raise InputError(error.cause, error.path or folder, error.line) from None
    return pages[0]
