"""What a sweep needs to have installed, checked before its first run."""

from collections.abc import Sequence

from doubling.errors import InputError
from harness.config.reader import Config
from harness.execution import valgrind
from harness.execution.lacks import algorithm_of, lack_of, lack_of_files
from harness.execution.tasks import Outcome
from harness.sweep.plan import Run


def check(config: Config, runs: Sequence[Run], here: bool) -> None:
    """If the runs are not ``here``, this machine needs only the files, for their digests."""
    if here and config.count and (lack := valgrind.lack()):
        raise config.count.error(lack)
    for method in (run.method for run in with_needs(config, runs)):
        if lack := (lack_of(method) if here else lack_of_files(method)):
            raise InputError(lack, config.path, method.line)


def with_needs(config: Config, runs: Sequence[Run]) -> list[Run]:
    """One run for each method that needs something."""
    each = {(run.method.problem, run.method.label): run for run in runs}.values()
    return [
        run for run in each if config.count or run.method.files or algorithm_of(run.method).needs
    ]


def stop_if_lacking(config: Config, run: Run, outcome: Outcome) -> None:
    if outcome.lack:
        cause = f"on {outcome.machine['host']}, {outcome.lack}"
        raise InputError(cause, config.path, run.method.line)
