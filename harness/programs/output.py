"""What is taken from a program's output: its end, its log, and the numbers of its metrics.

A pattern can take far longer to match than the program takes to print, and a program waits while
its output is not read. So the output is put into a file, and matched when the run is over.
"""

import mmap
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from doubling.exact import parse_number
from harness.model.records import Record
from harness.model.values import plain

OUTPUT_KEPT = 3000
LOG_KEPT = 1 << 20
"""Bytes: half from the start, and half from the end."""
MOST_SPOOLED = 1 << 30
"""Bytes. Any further output is matched as it comes, so that it cannot fill the disk."""
_LONGEST_LINE = 1 << 16
_BLOCK = 1 << 16


class Spool:
    """Collects the whole lines of several pipes in a file, for `in_file`.

    ``late`` has the metrics in the lines for which the file had no room.
    """

    def __init__(self, path: Path, patterns: Iterable[tuple[str, str]]) -> None:
        self.late: Record = {}
        self._path, self._patterns = path, list(patterns)
        self._unfinished: dict[int, bytes] = {}
        self._size = 0
        path.write_bytes(b"")

    def add(self, pipe: int, data: bytes) -> None:
        """No data means that the pipe is closed, which ends its last line."""
        text = self._unfinished.get(pipe, b"") + (data.replace(b"\r", b"\n") or b"\n")
        end = text.rfind(b"\n") + 1
        self._unfinished[pipe] = text[end:][-_LONGEST_LINE:]
        if self._size > MOST_SPOOLED:
            self.late |= _last_numbers(self._patterns, text[:end])
        else:
            with self._path.open("ab") as file:
                self._size += file.write(memoryview(text)[:end])


def in_file(path: Path, patterns: Iterable[tuple[str, str]]) -> Record:
    """The column of each metric that a spool's file has a number for."""
    if not path.stat().st_size:
        return {}
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        return _last_numbers(patterns, text)


def _last_numbers(patterns: Iterable[tuple[str, str]], text: bytes | mmap.mmap) -> Record:
    found = {}
    for name, pattern in patterns:
        for match in _matches_backwards(re.compile(pattern.encode(), re.MULTILINE), text):
            with suppress(ValueError, OverflowError):
                number = parse_number(match.decode())
                found[f"detail.{name}"] = plain(number if type(number) is int else float(number))
                break
    return found


def _matches_backwards(pattern: re.Pattern[bytes], text: bytes | mmap.mmap) -> Iterator[bytes]:
    """Each match within a line. A last line without an end may have been cut within a number."""
    end = text.rfind(b"\n")
    while end > 0:
        start = text.rfind(b"\n", 0, max(end - _BLOCK, 0)) + 1
        if pattern.search(block := text[start:end]):
            for line in reversed(block.split(b"\n")):
                yield from reversed(pattern.findall(line))
        end = start - 1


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
