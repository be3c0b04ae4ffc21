"""Making a worker quicker to fork.

Most of what a tiny run costs is the page table of the worker, which is copied when the child starts
and taken down when it ends. From Linux 6.1 on, memory that is in use can be moved into huge pages,
which the kernel handles whole, and not as 512 pages each. What a child allocates or writes to still
comes in ordinary pages, so its peak memory is not rounded up to huge ones.
"""

import ctypes
import mmap
import os
from contextlib import suppress
from pathlib import Path

from harness.execution.isolation import memory

_MADV_COLLAPSE = 25
_HUGE = 2 << 20
_MOST_UNUSED = _HUGE // 32
"""Python's allocator leaves a few pages of each arena unused, so hardly a block of it is full."""
_LIBC = ctypes.CDLL(None)


class HugePages:
    def __init__(self) -> None:
        self._resident = 0

    def gather(self) -> None:
        """Move this process's heap into huge pages, where the system allows it."""
        if (resident := memory.resident(os.getpid())) < self._resident + _HUGE:
            return  # Moving copies the heap, which is too slow to do for every method.
        self._resident = resident
        with suppress(OSError):
            for line in Path("/proc/self/maps").read_bytes().splitlines():
                span, rights, _, _, inode = line.split()[:5]
                if (rights, inode) == (b"rw-p", b"0"):
                    start, end = (int(address, 16) for address in span.split(b"-"))
                    for block in range(start + -start % _HUGE, end - _HUGE + 1, _HUGE):
                        _gather(ctypes.c_void_p(block))


def _gather(block: ctypes.c_void_p) -> None:
    """Move a block only if it is nearly full: a run could use the rest without being measured."""
    size, pages = ctypes.c_size_t(_HUGE), ctypes.create_string_buffer(_HUGE // mmap.PAGESIZE)
    is_known = _LIBC.mincore(block, size, pages) == 0
    if is_known and pages.raw.count(0) * mmap.PAGESIZE <= _MOST_UNUSED:
        _LIBC.madvise(block, size, _MADV_COLLAPSE)
