"""What a sweep tells whoever started it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Self

from harness.model.records import Record
from harness.sweep.plan import Plan
from harness.sweep.resume import Backlog


class Tally:
    """The count of one stage: ``statuses`` has the things that are finished, of ``total``."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.statuses: Counter[str] = Counter()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def show(self, running: Sequence[object]) -> None:
        """Called at least twice a second, with what is running."""


class Listener:
    """This one ignores everything; the command line's prints it."""

    def planned(self, plan: Plan, work: Backlog, records: Mapping[str, Record]) -> None:
        """Called before the first run, with the records that the folder already has."""

    def note(self, text: str) -> None:
        """A file was skipped, or a run went wrong."""

    def tally(self, total: int, things: str) -> Tally:
        return Tally(total)
