"""How much memory this process can have: the machine's, within its cgroups and ``ulimit``."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import psutil

try:
    import resource
except ImportError:  # Windows has no ulimit.
    resource = None  # type: ignore[assignment]

_ROOT = Path("/")
_UNLIMITED = 1 << 62


@dataclass(frozen=True)
class _Group:
    """A cgroup with a limit. ``droppable`` names the file cache that its use includes."""

    limit: int
    usage: Path
    droppable: str

    def free(self) -> int:
        used = 0
        with suppress(OSError, ValueError):
            used = int(self.usage.read_text())
            words = self.usage.with_name("memory.stat").read_text().split()
            used -= int(words[words.index(self.droppable) + 1])
        return self.limit - used


def capacity() -> int:
    """The bytes that there are, in use or not."""
    return min([psutil.virtual_memory().total, *(group.limit for group in _groups(_ROOT))])


def free() -> int:
    """The bytes that can still be had."""
    amounts = [psutil.virtual_memory().available, *(group.free() for group in _groups(_ROOT))]
    if resource and (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        amounts.append(limit - psutil.Process().memory_info().vms)
    return max(0, min(amounts))


@cache
def _groups(root: Path) -> list[_Group]:
    """This process's cgroups and those above them, of either version.

    A container may see its own group at the top of the mount, and none of the path to it.
    """
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return []
    groups = []
    for _, controllers, place in (line.split(":", 2) for line in lines):
        if not controllers:
            mount, limit, usage, droppable = "", "max", "current", "inactive_file"
        elif "memory" in controllers.split(","):
            mount, limit, usage = "memory", "limit_in_bytes", "usage_in_bytes"
            droppable = "total_inactive_file"
        else:
            continue
        own = Path(place.lstrip("/"))
        for folder in (root / "sys/fs/cgroup" / mount / part for part in (own, *own.parents)):
            with suppress(OSError, ValueError):
                if (size := int((folder / f"memory.{limit}").read_text())) < _UNLIMITED:
                    groups.append(_Group(size, folder / f"memory.{usage}", droppable))
    return groups
