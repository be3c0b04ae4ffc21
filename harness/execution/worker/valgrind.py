"""Starting a process under Valgrind's Cachegrind, and reading what it counted."""

import errno
import os
import platform
import shutil
from contextlib import suppress
from pathlib import Path

_INSTALL = "sudo apt-get install valgrind (or dnf install valgrind; it runs on Linux only)"
_LEVEL_3 = {"avx2", "bmi1", "bmi2", "f16c", "fma", "movbe"}


def missing() -> str | None:
    return None if shutil.which("valgrind") else f"counting instructions needs Valgrind: {_INSTALL}"


def command(scratch: Path) -> list[str]:
    """The words to put before a command. Each process leaves a file in `counts` when it ends."""
    counts(scratch).mkdir()
    folder = str(counts(scratch)).replace("%", "%%")
    return [
        "valgrind",
        "--tool=cachegrind",
        "--cache-sim=no",
        "--smc-check=all-non-file",  # Numba writes code into memory.
        "--trace-children=yes",
        "--vgdb=no",
        f"--log-file={os.devnull}",
        f"--cachegrind-out-file={folder}/%p",
    ]


def counts(scratch: Path) -> Path:
    return scratch / "counts"


def read(path: Path) -> tuple[bytes, int]:
    """The command of a process that has ended, and its count. A fork goes on from its parent's."""
    text = path.read_bytes()
    words = text.partition(b"cmd: ")[2].partition(b"\nevents:")[0]
    _, found, count = text.rpartition(b"\nsummary: ")
    if not (found and count.endswith(b"\n")):
        raise OSError(errno.ENOSPC, "Valgrind could not write its count")
    return words, int(count)


def environment() -> dict[str, str]:
    """Have Numba compile for a standard processor, all of whose instructions Valgrind knows.

    Code can then be compiled at full speed outside Valgrind, and is the same on other machines.
    Numba's cache keeps it apart from the code for the real processor.

    Python gets the C library's allocator. With its own, the holes that earlier runs leave in the
    heap move the count of a tight loop by several percent.
    """
    name = "generic"
    with suppress(OSError):
        flags = set(Path("/proc/cpuinfo").read_text().split())
        if platform.machine() == "x86_64" and flags >= _LEVEL_3:
            name = "x86-64-v3"
    return {"NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": "", "PYTHONMALLOC": "malloc"}
