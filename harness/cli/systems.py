"""What works only on Linux and macOS: limits need ``fork`` and signals, and folders a lock."""

import os
import sys
from importlib import import_module


def is_unix() -> bool:
    try:
        import_module("fcntl"), import_module("resource")
    except ImportError:
        return False
    return hasattr(os, "fork") and not sys.platform.startswith("win")


def require_unix(what: str) -> None:
    if not is_unix():
        from doubling.errors import InputError

        raise InputError(
            f"{what} needs Linux or macOS. On Windows, run it inside WSL, the Windows Subsystem "
            "for Linux, which `wsl --install` sets up"
        )
