"""Noticing that the machine, and not a solver, let time pass."""

import signal
import threading
import time
from typing import Any

_STALL = 0.2
"""A longer gap, in seconds, is a pause. A CPU quota causes shorter ones all the time."""


class RunningClock:
    """A clock that stands still while this process is stopped, frozen or starved.

    It must be read every ``tick`` seconds. SIGCONT tells of a stop of any length, and other pauses
    show as a long gap between two readings. ``lost`` is the seconds that it has left out.
    """

    def __init__(self, tick: float) -> None:
        self.lost = 0.0
        self._tick, self._continued = tick, False
        self._read, self._busy = time.monotonic(), time.thread_time()
        self._handler: Any = None
        if threading.current_thread() is threading.main_thread():
            self._handler = signal.signal(signal.SIGCONT, self._continue)

    def _continue(self, *_: object) -> None:
        self._continued = True

    def now(self, held: bool = False) -> float:
        """If ``held``, the time since the last reading is lost whatever this process did."""
        now, busy = time.monotonic(), time.thread_time()
        gap = now - self._read
        if held or self._continued or gap - (busy - self._busy) > self._tick + _STALL:
            self.lost += gap
        self._read, self._busy, self._continued = now, busy, False
        return now - self.lost

    def close(self) -> None:
        if self._handler is not None:
            signal.signal(signal.SIGCONT, self._handler)
