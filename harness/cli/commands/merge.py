"""The command that joins results folders."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from harness.cli.systems import require_unix


def command(
    folders: Annotated[
        list[Path], Argument(metavar="DIR...", help="The results folders to merge.")
    ],
    out: Annotated[Path, Option(help="The folder to add their runs to.", metavar="DIR")],
    alike: Annotated[
        bool,
        Option(
            "--alike",
            help="Pool the times of computers that have the same kind of processor.",
        ),
    ] = False,
    report: Annotated[
        bool, Option(help="Write the report, with its tables and figures, at the end.")
    ] = True,
) -> None:
    """Merge results folders into one. Times from different machines are kept apart."""
    require_unix("doubling merge")

    from doubling.wording import counted
    from harness.cli.terminal.lines import say
    from harness.report import build
    from harness.store.merging import merge

    merged = merge(folders, out, alike)
    lines = [f"{out}: {counted(merged.runs, 'run')}"]
    if merged.joined:
        lines.append(
            f"Combined the times of {counted(merged.joined, 'run')} that several folders had."
        )
    if merged.apart:
        lines.append(
            f"Kept both versions of {counted(merged.apart, 'run')} whose machine, code or result "
            "differs between the folders."
        )
    if merged.superseded:
        lines.append(
            f"For {counted(merged.superseded, 'run')} done under different limits, kept the "
            "answer, or else the result under the higher limit."
        )
    if len(merged.machines) > 1:
        lines.append(f"The report keeps these machines apart: {'; '.join(merged.machines)}")
    if merged.wrong:
        lines.append(
            f"Comparing the answers of all folders shows {counted(merged.wrong, 'wrong run')}."
        )
    say(lines)
    if report and merged.runs:
        say([f"Report: {build(out)}"])
    raise Exit(int(bool(merged.wrong)))
