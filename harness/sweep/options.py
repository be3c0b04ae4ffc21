"""The options of ``doubling run``, and the pool of workers that they ask for."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from doubling.errors import InputError, shown, unknown_name
from harness.config.reader import Config
from harness.execution.isolation import memory
from harness.execution.pools import pinning
from harness.execution.pools.local import LocalPool
from harness.execution.worker.tasks import Pool
from harness.model import units
from harness.model.statuses import statuses_with
from harness.sweep.resume import Policy


@dataclass(frozen=True)
class Options:
    """``where`` is as in a report's `Choices`."""

    jobs: int | None = None
    scheduler: str | None = None
    retry: Collection[str] = ()
    reuse_stale: bool = False
    rounds: int | None = None
    where: Sequence[Mapping[str, Any]] = ()
    pin: bool = False
    slurm: int | None = None
    settle: str | float | None = None

    def __post_init__(self) -> None:
        for name, number in (("jobs", self.jobs), ("rounds", self.rounds), ("slurm", self.slurm)):
            if number is not None and not (isinstance(number, Integral) and number >= 1):
                raise InputError(f"{name}: {shown(number)} is not a whole number of at least 1")
        known = statuses_with(stored=True)
        for status in self.retry:
            if status not in known:
                raise InputError(unknown_name("status", status, known))
        if self.slurm and self.scheduler:
            raise InputError("give --slurm or --scheduler, not both")
        if self.pin and not self.is_local:
            raise InputError("--pin cannot be used on a cluster, which assigns the cores itself")

    @property
    def is_local(self) -> bool:
        return self.scheduler is None and self.slurm is None

    def applied_to(self, config: Config) -> Config:
        keys = config.keys
        try:
            settle = keys.settle if self.settle is None else units.seconds(str(self.settle))
        except InputError as error:
            raise InputError(f"settle: {error}") from None
        given = {"rounds": self.rounds or keys.rounds, "settle": settle}
        return replace(config, keys=keys.model_copy(update=given))

    def policy(self, config: Config) -> Policy:
        limits = memory.fitted(config.limits) if self.is_local else config.limits
        return Policy(limits, self.retry, self.reuse_stale, config.limits.memory)

    @property
    def local_jobs(self) -> int:
        """The number of runs at a time on this machine, which has room for only so many workers."""
        return min(self.jobs or 1, memory.most_jobs())

    def cores(self, config: Config) -> list[list[int]]:
        """For each job, the processors that it is pinned to, if any."""
        return pinning.share_out(self.local_jobs, _threads(config)) if self.pin else []

    def pool(self, config: Config, folder: Path, note: Callable[[str], None]) -> Pool:
        if self.slurm:
            from harness.execution.pools.slurm import SlurmPool

            needs = _threads(config), config.limits, folder / "slurm"
            return SlurmPool(config.plugins, self.jobs, self.slurm, *needs, note)
        if self.scheduler:
            from harness.execution.pools.cluster import ClusterPool

            return ClusterPool(self.scheduler, config.plugins, self.jobs)
        return LocalPool(config.plugins, self.local_jobs, cores=self.cores(config), note=note)


def _threads(config: Config) -> int:
    methods = (method for listed in config.methods.values() for method in listed)
    return max((int(method.settings["threads"]) for method in methods), default=1)
