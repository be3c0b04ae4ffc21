"""What is taken from a program's output while it runs: its end, its metrics and its log."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from doubling.exact import parse_number
from harness.config.values import plain
from harness.store.records import Record

OUTPUT_KEPT = 3000
LOG_KEPT = 1 << 20
"""Bytes: half from the start, and half from the end."""
_LONGEST_LINE = 1 << 16


class Transcript:
    """Hears standard output and standard error as they come.

    The run may be killed at any moment, so `save` hands on what there is so far.
    """

    def __init__(
        self, metrics: Iterable[tuple[str, str]], log: Path | None, tell: Callable[[Record], None]
    ) -> None:
        self.metrics: Record = {}
        self._patterns = {name: re.compile(text.encode(), re.MULTILINE) for name, text in metrics}
        self._log, self._tell = log, tell
        self._start, self._end = bytearray(), bytearray()
        self._unfinished: dict[int, bytes] = {}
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
        if self._patterns:
            text = self._unfinished.get(pipe, b"") + data.replace(b"\r", b"\n")
            lines, _, rest = text.rpartition(b"\n") if data else (text, b"", b"")
            self._unfinished[pipe] = rest[-_LONGEST_LINE:]
            for name, pattern in self._patterns.items():
                each = reversed(lines.split(b"\n")) if pattern.search(lines) else iter(())
                for found in next(filter(None, map(pattern.findall, each)), [])[-1:]:
                    with suppress(ValueError, OverflowError):
                        number = parse_number(found.decode())
                        self.metrics[name] = plain(number if type(number) is int else float(number))

    def save(self, is_last: bool = False) -> None:
        if self._size == self._saved and not is_last:
            return
        self._saved = self._size
        self._tell({"output": self.output} | {f"detail.{k}": v for k, v in self.metrics.items()})
        if self._log:
            later = self._size - len(self._start)
            lost = max(later - len(self._end), 0)
            gap = f"\n[... {lost:,} bytes are left out ...]\n".encode() if lost else b""
            partial = self._log.with_suffix(".part")
            partial.write_bytes(self._start + gap + self._end[len(self._end) - later + lost :])
            partial.replace(self._log)
