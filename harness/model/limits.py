"""The limits of a run."""

import math
from dataclasses import dataclass

MAX_ROUNDS = 1000

_LEAST_SETUP_MEMORY = 4 << 30


@dataclass(frozen=True)
class Limits:
    """Seconds and bytes. ``setup`` bounds each untimed step, such as making the instance.

    ``time`` bounds the wall time of a solve, ``cpu`` its CPU time, and ``count`` its time under
    Valgrind. ``keep`` bounds the solutions and logs in a folder.
    """

    time: float = 60.0
    memory: int = 4 << 30
    setup: float = 600.0
    min_time: float = 0.05
    count: float = 300.0
    keep: int = 1 << 30
    cpu: float = math.inf

    @property
    def shortest(self) -> float:
        """The seconds that a solve has if it keeps one core busy."""
        return min(self.time, self.cpu)

    def stop(self, seconds: float, cpu_seconds: float) -> bool:
        """Whether a solve that takes so long is past a limit."""
        return seconds > self.time or cpu_seconds > self.cpu

    @property
    def setup_memory(self) -> int:
        return max(self.memory, _LEAST_SETUP_MEMORY)
