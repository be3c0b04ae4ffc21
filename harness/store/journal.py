"""The files of a results folder, in which a sweep changes no line that it found.

Each line is one JSON object. A later line with the same id supersedes an earlier one, and a last
line that was cut short does not count.
"""

import json
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Self

from doubling.errors import InputError
from doubling.gc_pause import uncollected
from harness.model.records import RUNS, SWEEPS, Record, with_texts
from harness.model.values import printable
from harness.store.replacing import replacing

FORMAT = 1

_SYNC_SECONDS = 1.0
_BLOCK = 1 << 16


def read_runs(folder: str | PathLike[str]) -> dict[str, Record]:
    """The current record of each run, by ``run_id``."""
    path = Path(folder, RUNS)
    if not path.is_file():
        cause = f"it has no {RUNS}" if Path(folder).is_dir() else "there is no such folder"
        raise InputError(f"not a results folder: {cause}", folder)
    return _read(path, "run_id", "status")


def read_sweeps(folder: str | PathLike[str]) -> list[Record]:
    """The provenance of each sweep that wrote to a folder, oldest first."""
    path = Path(folder, SWEEPS)
    return list(_read(path, "sweep_id").values()) if path.is_file() else []


@uncollected()
def _read(path: Path, key: str, *required: str) -> dict[str, Record]:
    current = {}
    names: dict[str, str] = {}  # One copy of each column name, not one a line.
    with path.open("rb") as lines:
        for number, line in enumerate(lines, 1):
            record = _parsed(line)
            if record is None and (b"\r" in line.strip() or not line.isascii()):
                cause = "this is not one record a line in UTF-8; was the file saved by an editor?"
                raise InputError(cause, path, number)
            if record is None and (line.isspace() or not line.endswith(b"\n")):
                continue
            if record is not None and record.get("format", FORMAT) != FORMAT:
                raise InputError(
                    f"this record has format {record['format']!r}, and this version of doubling "
                    f"reads format {FORMAT}; upgrade doubling",
                    path,
                    number,
                )
            if record is None or not all(isinstance(record.get(k), str) for k in (key, *required)):
                raise InputError("this line is damaged; mend or delete it", path, number)
            record.pop("format", None)
            current[record[key]] = {names.setdefault(k, k): v for k, v in record.items()}
    return current


def _parsed(line: bytes) -> Record | None:
    try:
        record = json.loads(line.decode().removeprefix("\ufeff"))
    except (ValueError, RecursionError):
        return None
    if b"\\udc" in line:  # A file name that is not UTF-8, which no table or figure could show.
        record = with_texts(record, printable)
    return record if isinstance(record, dict) else None


class Journal:
    """One of the files, open for appending by this process alone."""

    def __init__(self, path: Path) -> None:
        import fcntl  # Windows lacks it, and can still read results.

        self._path = path
        self._file = path.open("a+b", buffering=0)
        self._synced, self._found = time.monotonic(), 0
        try:
            # The kernel drops the lock when its holder dies, however it dies.
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._file.close()
            raise InputError(
                "another sweep is using this folder; wait for it, or choose another with --out",
                path.parent,
            ) from None

    def mend(self) -> None:
        """Drop a last line that was cut short, or end it if only its newline is missing."""
        descriptor = self._file.fileno()
        start, tail = os.fstat(descriptor).st_size, b""
        while start and b"\n" not in tail:
            size = min(start, _BLOCK)
            start -= size
            tail = os.pread(descriptor, size, start) + tail
        whole, newline, torn = tail.rpartition(b"\n")
        if _parsed(torn) is not None:
            self._write(b"\n")
        elif torn:
            self._file.truncate(start + len(whole + newline))
        self._found = os.fstat(descriptor).st_size

    def condense(self) -> None:
        """Of the lines written since `mend`, keep the last of each run. No more can be appended.

        Without room for a copy, the file stays as it is.
        """
        if os.fstat(self._file.fileno()).st_size == self._found:
            return
        with (
            suppress(OSError),
            replacing(self._path) as partial,
            self._path.open("rb") as old,
            partial.open("wb") as new,
        ):
            while old.tell() < self._found:
                new.write(old.readline())
            new.writelines({json.loads(line)["run_id"]: line for line in old}.values())
            new.flush()
            os.fsync(new)

    def append(self, records: Iterable[Record]) -> None:
        lines = (json.dumps({"format": FORMAT} | r, separators=(",", ":")) + "\n" for r in records)
        self._write("".join(lines).encode())

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
            if time.monotonic() - self._synced > _SYNC_SECONDS:
                os.fsync(self._file)
                self._synced = time.monotonic()
        except OSError as error:
            raise InputError(
                f"cannot write: {error.strerror}. What is recorded is safe, and the same command "
                "goes on from there",
                self._path,
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        with self._file:
            if kind is None:
                os.fsync(self._file)
