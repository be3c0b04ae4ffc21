"""A site's Dask settings, and pools that are made from them in the tests' own process."""

import re

from harness.model.limits import Limits
from tests.runner.conftest import wait_for

WALLTIMES = {"30": 30, "90:00": 90, "0:90:00": 90, "1-2": 1560, "1-2:3": 1563, "1-2:3:60": 1564}
"""Slurm's six forms, and their minutes."""


class Site:
    def __init__(self, folder):
        self.folder, self.notes, self.pools = folder, [], []
        self.settings = {"queue": "short", "interface": "lo"}

    def pool(self, jobs=1, limits=None, **settings):
        import dask

        from harness.execution.pools.slurm import SlurmPool

        # As in Dask, the user's spelling of a key comes first, and the defaults fill in the rest.
        own = self.settings | settings
        dask.config.update(own, dask.config.get("jobqueue.slurm"), priority="old")
        with dask.config.set({"jobqueue.slurm": own}):
            needs = 1, limits or Limits(), self.folder / "slurm"
            self.pools.append(SlurmPool([], None, jobs, *needs, self.notes.append))
        return self.pools[-1]

    def said(self, pattern):
        return sum(bool(re.search(pattern, note)) for note in self.notes)

    def close(self):
        while self.pools:
            self.pools.pop().close()


def polled_until(pool, condition):
    wait_for(lambda: pool.capacity() or condition())
