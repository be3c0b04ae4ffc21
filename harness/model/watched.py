"""The files on which a program's results depend, each with a digest of its content."""

import glob
import os
import shutil
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from harness.model.values import digest, identity


@dataclass(frozen=True)
class Watched:
    """A file with its digest where the sweep began, or ``None`` if it was not there.

    ``place`` is a path, a glob, or the bare name of a program on the ``PATH``.
    """

    place: str
    digest: str | None

    @classmethod
    def of(cls, place: str | Path) -> "Watched":
        return cls(str(place), _digest_of(str(place)))

    def fault(self) -> str | None:
        """How this machine's file differs."""
        now = _digest_of(self.place)
        if now is None:
            return f"there is no {'file' if os.sep in self.place else 'program'} {self.place}"
        return None if now == self.digest else f"{self.place} is another build than the sweep's"


def stamp(place: str) -> list[tuple[int, ...]]:
    """Something that changes whenever the file is written, even with the same content."""
    return [_stamp(path) for path in _paths(place)]


def _paths(place: str) -> list[Path]:
    path = place if os.sep in place else shutil.which(place) or ""
    if "*" in path and not os.path.exists(path):  # noqa: PTH110
        return sorted(map(Path, glob.glob(path, recursive=True)))  # noqa: PTH207
    return [Path(path)] if os.path.isfile(path) else []  # noqa: PTH113


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        facts = path.stat()
    except OSError:
        return ()
    return facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns


def _digest_of(place: str) -> str | None:
    try:
        digests = [_read(path, *_stamp(path)) for path in _paths(place)]
    except OSError:
        return None
    return identity(digests) if len(digests) > 1 else next(iter(digests), None)


@lru_cache(maxsize=1 << 14)
def _read(path: Path, *_: int) -> str:
    return digest(path.read_bytes())
