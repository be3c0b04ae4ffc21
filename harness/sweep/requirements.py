"""What a sweep needs to have installed, checked before its first run."""

from collections.abc import Sequence

from doubling.errors import InputError
from harness.config.reader import Config
from harness.execution.worker import valgrind
from harness.execution.worker.needs import algorithm_of, missing_file, missing_requirement
from harness.execution.worker.tasks import Outcome
from harness.sweep.plan import Run


def check(config: Config, runs: Sequence[Run], here: bool) -> None:
    """If the runs are not ``here``, this machine needs only the files, for their digests."""
    if here and config.count and (missing := valgrind.missing()):
        raise config.count.error(missing)
    for method in (run.method for run in with_needs(config, runs)):
        if missing := (missing_requirement(method) if here else missing_file(method)):
            raise InputError(missing, config.path, method.line)


def with_needs(config: Config, runs: Sequence[Run]) -> list[Run]:
    """One run for each method that needs something."""
    each = {(run.method.task, run.method.label): run for run in runs}.values()
    return [
        run for run in each if config.count or run.method.files or algorithm_of(run.method).needs
    ]


def stop_if_missing(config: Config, run: Run, outcome: Outcome) -> None:
    if outcome.missing:
        cause = f"on {outcome.machine['host']}, {outcome.missing}"
        raise InputError(cause, config.path, run.method.line)
