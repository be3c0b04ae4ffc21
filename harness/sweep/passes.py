"""The passes after the first: further rounds of timing, and then the counts."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal

from doubling.errors import InputError
from harness.config.reader import Config
from harness.execution.pools.dispatch import ATTEMPTS, dispatch
from harness.execution.worker.tasks import Outcome, Pool, Task
from harness.model.records import Record, clipped
from harness.model.statuses import ANSWERED
from harness.store.writer import FolderWriter
from harness.sweep.listener import Listener
from harness.sweep.plan import Run, shuffled
from harness.sweep.resume import Backlog
from harness.sweep.rounds import (
    may_settle,
    needs_count,
    needs_round,
    next_to_settle,
    with_count,
    with_round,
)

_APART_SECONDS = 0.5
"""The least time between the starts of two rounds, so that one spell of noise cannot hit both."""
_OTHER_PROCESSOR = "it was first timed on another machine or kind of processor"


def further_work(config: Config, work: Backlog, records: Mapping[str, Record]) -> tuple[int, int]:
    """How many of the runs that are done lack a round, and how many a count."""
    done = [records[run.run_id] for run in work.current]
    counts = sum(needs_count(r, config.limits.count) for r in done) if config.keys.count else 0
    rounds = sum(
        needs_round(record, config.keys.rounds) or (config.keys.settle > 0 and may_settle(record))
        for record in done
    )
    return rounds, counts


class Passes:
    """Sends solved runs round again, to be timed and counted.

    ``left`` says why a run could not get all of that. ``add`` judges a new result.
    """

    def __init__(
        self,
        config: Config,
        writer: FolderWriter,
        pool: Pool,
        listener: Listener,
        add: Callable[[Record], object],
    ) -> None:
        self.left: dict[Run, str] = {}
        self._config, self._writer, self._pool = config, writer, pool
        self._listener, self._add = listener, add
        self._elsewhere: Counter[Run] = Counter()
        self._began = 0.0

    def time_again(self, runs: Sequence[Run], began: float, cpu: str | None) -> None:
        """Time further rounds. The first ``began`` then, on this ``cpu`` unless that may vary."""
        records, rounds = self._writer.records, self._config.keys.rounds
        self._began = began
        while due := [
            r for r in runs if r not in self.left and needs_round(records[r.run_id], rounds)
        ]:
            self._round(due, cpu)
        deadline = time.monotonic() + self._config.keys.settle
        while unsettled := self._unsettled(runs, deadline):
            self._round(unsettled, cpu, deadline)

    def _unsettled(self, runs: Sequence[Run], deadline: float) -> list[Run]:
        """The runs that get the next round: all solved runs of some unsettled instances."""
        records, instances = self._writer.records, defaultdict(list)
        for run in runs:
            if run not in self.left and records[run.run_id]["status"] in ANSWERED:
                instances[run.instance.key].append(run)
        time_left = deadline - max(time.monotonic(), self._began + _APART_SECONDS)
        solved = {key: [records[run.run_id] for run in own] for key, own in instances.items()}
        return [run for key in next_to_settle(solved, time_left) for run in instances[key]]

    def _round(self, due: Sequence[Run], cpu: str | None, deadline: float = math.inf) -> None:
        records = self._writer.records
        if cpu and (foreign := [run for run in due if records[run.run_id].get("cpu") != cpu]):
            self.left |= dict.fromkeys(foreign, _OTHER_PROCESSOR)
            return
        time.sleep(max(0.0, self._began + _APART_SECONDS - time.monotonic()))
        self._began = time.monotonic()
        number = 1 + min(records[run.run_id].get("rounds", 1) for run in due)
        for run, outcome in self._pass(due, "retime", f"runs of round {number}", deadline):
            self._join(run, outcome)

    def _join(self, run: Run, outcome: Outcome) -> None:
        """Times from two kinds of processor, or of two instances, are never pooled."""
        record, later = self._writer.records[run.run_id], outcome.columns
        alike = ["cpu", "host"] if "machine" in record else ["cpu"]
        if any(outcome.machine[key] != record.get(key) for key in alike):
            self._elsewhere[run] += 1
            if self._elsewhere[run] == ATTEMPTS:
                self.left[run] = _OTHER_PROCESSOR
        elif later.get("instance_digest") != record.get("instance_digest"):
            self.left[run] = "its instance came out differently when it was made again"
        else:
            texts = {key: clipped(later.get(key)) for key in ("message", "output")}
            self._add(with_round(record, later | texts))

    def count(self, runs: Sequence[Run]) -> None:
        records, limit = self._writer.records, self._config.limits.count
        due = [run for run in runs if needs_count(records[run.run_id], limit)]
        for run, outcome in self._pass(due, "count", "counts"):
            texts = {key: clipped(outcome.columns.get(key)) for key in ("message", "count_message")}
            self._writer.amend([with_count(records[run.run_id], outcome.columns | texts, limit)])

    def _pass(
        self,
        runs: Sequence[Run],
        action: Literal["retime", "count"],
        things: str,
        deadline: float = math.inf,
    ) -> Iterator[tuple[Run, Outcome]]:
        """Do the runs once more. After the deadline, only instances that were begun go on."""
        begun: set[str] = set()

        def task_for(run: Run) -> Task | None:
            if run.instance.key not in begun and time.monotonic() > deadline:
                return None
            begun.add(run.instance.key)
            try:
                return run.task(action, self._config)
            except InputError as error:
                self.left[run] = str(error)
                return None

        groups = shuffled(runs, f"{self._config.keys.order_seed} {things}")
        with self._listener.tally(len(runs), things) as progress:
            for run, outcome in dispatch(self._pool, groups, task_for, progress.show):
                run.stop_if_missing(self._config, outcome)
                progress.statuses["done"] += 1
                if cause := outcome.accident or outcome.bad_input:
                    self.left[run] = cause
                else:
                    yield run, outcome
