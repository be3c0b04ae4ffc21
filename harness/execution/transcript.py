"""What is taken from a program's output while it runs: its end, its log, and lines for metrics."""

from collections.abc import Callable
from pathlib import Path

from harness.execution.metrics import Spool
from harness.store.records import Record

OUTPUT_KEPT = 3000
LOG_KEPT = 1 << 20
"""Bytes: half from the start, and half from the end."""


class Transcript:
    """Hears standard output and standard error as they come.

    The run may be killed at any moment, so `save` hands on what there is so far.
    """

    def __init__(
        self, spool: Spool | None, log: Path | None, tell: Callable[[Record], None]
    ) -> None:
        self._spool, self._log, self._tell = spool, log, tell
        self._start, self._end = bytearray(), bytearray()
        self._size = self._saved = 0

    @property
    def output(self) -> str:
        return self._end[-OUTPUT_KEPT:].decode(errors="replace")

    def hear(self, pipe: int, data: bytes) -> None:
        """No data means that the pipe is closed."""
        self._size += len(data)
        self._start += data[: LOG_KEPT // 2 - len(self._start)]
        self._end += data
        del self._end[: -LOG_KEPT // 2]
        if self._spool:
            self._spool.add(pipe, data)

    def save(self, is_last: bool = False) -> None:
        if self._size == self._saved and not is_last:
            return
        self._saved = self._size
        self._tell({"output": self.output} | (self._spool.late if self._spool else {}))
        if self._log:
            later = self._size - len(self._start)
            lost = max(later - len(self._end), 0)
            gap = f"\n[... {lost:,} bytes are left out ...]\n".encode() if lost else b""
            partial = self._log.with_suffix(".part")
            partial.write_bytes(self._start + gap + self._end[len(self._end) - later + lost :])
            partial.replace(self._log)
