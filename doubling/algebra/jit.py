"""How kernels are compiled, and where compiled code is kept.

Kernels never allocate: the Python function above each one does. That lets them be compiled without
reference counting, which would otherwise be paid at every call of an inlined helper.

This is the one file that uses what Numba does not document as stable; pyproject.toml bounds its
version.
"""

import hashlib
import logging
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba import extending
from numba.core import caching, cgutils, event
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError, ModuleNotFoundError)
"""The last is for code that was compiled when its file had another name, as a plug-in has."""


@cache
def cache_folder() -> str | None:
    """The folder for compiled code: the user's cache, or ``NUMBA_CACHE_DIR``, never the install.

    Numba notices a change only to the file that defines a kernel, not to the helpers inlined from
    this package, so the name of the folder holds a digest of them.
    """
    sources = sorted(Path(__file__).parent.glob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    folder = Path(numba.config.CACHE_DIR or user_cache_path("doubling")) / digest
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return str(folder)
    with suppress(OSError):
        return tempfile.mkdtemp(prefix="doubling-")
    return None


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """A cache that is full, or that a crash has damaged, costs only the time to compile."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except _CACHE_FAULTS:
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except _CACHE_FAULTS as error:
            self._forget()
            _warn(getattr(error, "strerror", None) or "it is damaged")

    def _forget(self) -> None:
        """The index is written before the code, so it may now point at an older source's."""
        with suppress(OSError):
            Path(self._cache_file._index_path).unlink()


@cache
def _warn(cause: str) -> None:
    logging.getLogger("doubling").warning(
        "note: compiled code cannot be kept in %s (%s), so it will be compiled again next time",
        cache_folder(),
        cause,
    )


def kernel(function: Function) -> Function:
    """Compile a function on its first call, and keep the code on disk if there is room."""
    compiled, previous = numba.njit(**_OPTIONS)(function), numba.config.CACHE_DIR
    if folder := cache_folder():
        numba.config.CACHE_DIR = folder
        try:
            with suppress(RuntimeError):  # Numba finds no folder that it can write to.
                compiled._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = previous
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """Compile a helper into each kernel that calls it."""
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


def primitive(definition: Callable[..., Any]) -> Callable[..., Any]:
    """Define an operation for kernels from a function that gives its signature and LLVM code."""
    return cast(Callable[..., Any], extending.intrinsic(definition))


def element_pointer(context: Any, builder: Any, kind: Any, array: Any, indices: list[Any]) -> Any:
    """In a `primitive`'s code: the address of an element of an array, with no bounds check."""
    fields = context.make_array(kind)(context, builder, array)
    return cgutils.get_item_pointer(context, builder, kind, fields, indices)


def data_pointer(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """In a `primitive`'s code: the address at which an array's data begin."""
    return context.make_array(kind)(context, builder, array).data


def watch_compiler(started: Callable[[], None], ended: Callable[[], None]) -> Callable[[], None]:
    """Call these around each compilation, or load of compiled code. Returns what ends the watch.

    Compilations nest, and so do the calls.
    """

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            started()

        def on_end(self, _: object) -> None:
            ended()

    listener = Listener()
    event.register("numba:compiler_lock", listener)
    return lambda: event.unregister("numba:compiler_lock", listener)
