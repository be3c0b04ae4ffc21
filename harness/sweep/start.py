"""What a sweep works out before its first run. A dry run stops there."""

from collections.abc import Mapping, Sequence

from doubling.errors import InputError
from harness.config.reader import Config
from harness.execution.worker import valgrind
from harness.execution.worker.tasks import Pool
from harness.model.records import Record
from harness.sweep.instance_maker import InstanceMaker
from harness.sweep.listener import Listener
from harness.sweep.options import Options
from harness.sweep.plan import Run, make_plan
from harness.sweep.pruning import Pruner
from harness.sweep.resume import Backlog, backlog


class Start:
    """The ``plan`` of a config under some options, once all that it needs has been found."""

    def __init__(self, config: Config, options: Options) -> None:
        self.config, self.options = options.applied_to(config), options
        self.plan = make_plan(self.config, options.where)
        self.policy, self.pruner = options.policy(self.config), Pruner(config.prune)
        self._check_needs()
        options.cores(self.config)

    def _check_needs(self) -> None:
        """If the runs are done elsewhere, this machine needs only the files, for their digests."""
        count, is_local = self.config.keys.count, self.options.is_local
        if is_local and count and (missing := valgrind.missing()):
            raise count.error(missing)
        for run in self.with_needs(self.plan.runs):
            if missing := (run.method.missing() if is_local else run.method.missing_file()):
                raise InputError(missing, self.config.path, run.method.line)

    def with_needs(self, runs: Sequence[Run]) -> list[Run]:
        """One run for each method that needs something."""
        each = {(run.method.task, run.method.label): run for run in runs}.values()
        counts = self.config.keys.count
        return [run for run in each if counts or run.method.files or run.method.declared.needs]

    def resume(
        self,
        records: Mapping[str, Record],
        sweeps: Sequence[Record],
        pool: Pool,
        listener: Listener,
        tries_files: bool = True,
    ) -> tuple[InstanceMaker, list[Run], Backlog]:
        """Find the runs whose instances can be had, and which of them the stored records lack."""
        maker, runs = InstanceMaker(self.config, pool, listener), self.plan.runs
        maker.remake(runs, records, sweeps)
        if tries_files:
            runs = maker.readable(runs, records)
        return maker, runs, backlog(runs, records, self.policy, self.pruner, maker.described)
