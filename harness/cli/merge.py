"""The command that joins results folders."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from harness.cli.systems import require_unix


def command(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="Results folders.")],
    out: Annotated[Path, Option(help="The folder to add them to.", metavar="DIR")],
    alike: Annotated[
        bool, Option("--alike", help="Hosts with the same kind of processor are one machine.")
    ] = False,
    report: Annotated[bool, Option(help="Write tables, plots and the report at the end.")] = True,
) -> None:
    """Join results folders. No run is lost, and the times of different machines stay apart."""
    require_unix("doubling merge")

    from doubling.wording import counted
    from harness.cli.summary import say
    from harness.report import build
    from harness.store.merging import merge

    merged = merge(folders, out, alike)
    lines = [f"{out}: {counted(merged.runs, 'run')}"]
    if merged.joined:
        lines.append(
            f"{counted(merged.joined, 'run')} in more than one folder, now with all samples"
        )
    if merged.apart:
        lines.append(f"{counted(merged.apart, 'run')} kept beside another result of the same run")
    if merged.superseded:
        lines.append(
            f"{counted(merged.superseded, 'run')} done under two limits; "
            "the result that got further is kept"
        )
    if len(merged.machines) > 1:
        lines.append(f"The report keeps these machines apart: {'; '.join(merged.machines)}")
    if merged.wrong:
        lines.append(
            f"{counted(merged.wrong, 'run')} wrong, with the answers of all folders compared"
        )
    say(lines)
    if report and merged.runs:
        say([f"Report: {build(out)}"])
    raise Exit(int(bool(merged.wrong)))
