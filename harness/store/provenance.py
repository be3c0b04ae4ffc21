"""Where a result came from: the config, the code and the machine."""

import contextlib
import json
import os
import platform
import subprocess
import uuid
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path

from doubling import memory
from harness.model.records import Record
from harness.plugins.digests import generator_code, package_folder, reader_code, solver_code

PACKAGES = (
    "doubling",
    "numpy",
    "numba",
    "llvmlite",
    "scipy",
    "networkx",
    "python-flint",
    "ortools",
    "pandas",
    "distributed",
)


@cache
def machine() -> Record:
    """This machine and its software."""
    versions = {}
    for name in PACKAGES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return {
        "host": platform.node(),
        "cpu": _cpu(),
        "cores": os.cpu_count(),
        "memory": memory.capacity(),
        "platform": platform.platform(),
        "python": platform.python_version(),
        "versions": versions,
        "solver_code": solver_code(),
        "generator_code": generator_code(),
    }


def new_sweep() -> Record:
    """The provenance of a sweep that starts now, apart from its config."""
    now = datetime.now(UTC)
    commit, dirty = _revision()
    return {
        "sweep_id": f"{now:%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:4]}",
        "started": now.isoformat(timespec="seconds"),
        "commit": commit,
        "dirty": dirty,
        "reader_code": reader_code(),
        **machine(),
    }


def _cpu() -> str:
    """With the family and model, since a virtual machine may give one name to many processors."""
    with contextlib.suppress(OSError, KeyError):
        lines = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
        info = {key.strip(): value.strip() for key, _, value in lines}
        labels = {"cpu family": "family", "model": "model"}
        numbers = (f"{label} {info[key]}" for key, label in labels.items() if key in info)
        return ", ".join([info["model name"], *numbers])
    return _output("sysctl", "-n", "machdep.cpu.brand_string") or platform.machine()


def _revision() -> tuple[str | None, bool | None]:
    """The commit of doubling itself: that of its checkout, or the one that pip installed."""
    root = package_folder("doubling").parent
    git = ("git", "--no-optional-locks", "-C", str(root))
    if (root / ".git").exists() and (commit := _output(*git, "rev-parse", "HEAD")):
        edited = _output(*git, "status", "--porcelain", "--untracked-files=no", "--", ":!results")
        added = _output(*git, "status", "--porcelain", "--", "doubling", "generators", "harness")
        return commit, bool(edited or added)
    with contextlib.suppress(metadata.PackageNotFoundError, KeyError):
        source = json.loads(metadata.distribution("doubling").read_text("direct_url.json") or "{}")
        return source["vcs_info"]["commit_id"], False
    return None, None


def _output(*command: str) -> str | None:
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=30, check=True)
    except (OSError, subprocess.SubprocessError):
        return None
    return done.stdout.strip()
