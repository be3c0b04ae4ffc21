"""What a sweep needs to have installed, checked before its first run."""

from collections.abc import Sequence

from doubling.algorithms import get_algorithm
from doubling.errors import InputError
from harness.config.reader import Config
from harness.execution import valgrind
from harness.execution.tasks import Outcome
from harness.sweep.plan import Run


def check_here(config: Config, runs: Sequence[Run]) -> None:
    if config.count and (lack := valgrind.lack()):
        raise config.count.error(lack)
    for method in (run.method for run in with_needs(config, runs)):
        if lack := get_algorithm(method.problem, method.algorithm).lack():
            raise InputError(lack, config.path, method.line)


def with_needs(config: Config, runs: Sequence[Run]) -> list[Run]:
    """One run for each algorithm that needs something."""
    each = {(run.method.problem, run.method.algorithm): run for run in runs}
    return [run for key, run in each.items() if config.count or get_algorithm(*key).needs]


def stop_if_lacking(config: Config, run: Run, outcome: Outcome) -> None:
    if outcome.lack:
        cause = f"on {outcome.machine['host']}, {outcome.lack}"
        raise InputError(cause, config.path, run.method.line)
