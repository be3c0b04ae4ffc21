"""Everything that is derived from a sweep's records: tables, figures and one HTML page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any


def build(
    folder: Path,
    measure: str | None = None,
    *,
    out: Path | None = None,
    remark: Callable[[str], None] = lambda _: None,
    **chosen: Any,
) -> Path:
    """Rebuild all that derives from the folder's ``runs.jsonl``; return the page's path.

    ``measure`` and ``chosen`` replace the `Choices` of the folder's last config. Without a measure,
    each that the runs have gets a page. ``remark`` is told of a choice that comes to nothing.
    """
    from doubling.errors import InputError
    from harness.report.source import Source
    from harness.report.write import write_report

    folder = Path(folder)
    if folder.is_file():
        folder = folder.parent
    try:
        source = Source(folder, chosen | ({"measure": measure} if measure else {}))
        pages = [write_report(source, out or folder, each, remark) for each in source.measures]
    except OSError as error:
        advice = "The records are safe, and `doubling report` tries again"
        raise InputError(f"cannot write: {error.strerror}. {advice}", error.filename) from None
    except InputError as error:
        raise InputError(error.cause, error.path or folder, error.line) from None
    return pages[0]
