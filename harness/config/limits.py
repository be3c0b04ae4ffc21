"""The limits of a run."""

from dataclasses import dataclass

MAX_ROUNDS = 1000

_LEAST_SETUP_MEMORY = 4 << 30


@dataclass(frozen=True)
class Limits:
    """Seconds and bytes. ``setup`` bounds each untimed step, such as making the instance.

    ``count`` bounds a solve under Valgrind, and ``keep`` the solutions and logs in a folder.
    """

    time: float = 60.0
    memory: int = 4 << 30
    setup: float = 600.0
    min_time: float = 0.05
    count: float = 300.0
    keep: int = 1 << 30

    @property
    def setup_memory(self) -> int:
        return max(self.memory, _LEAST_SETUP_MEMORY)
