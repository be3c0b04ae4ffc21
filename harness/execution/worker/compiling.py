"""Telling the user that Numba is compiling, which would otherwise look like a hang."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import cast

from numba.core import event

COMPILING = "Compiling the algorithms. Their first use takes some seconds, which are not timed."


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell, self._has_told = tell, False

    def on_start(self, _: object) -> None:
        if not self._has_told:
            self._has_told = True
            self._tell(COMPILING)

    def on_end(self, _: object) -> None:
        pass


def announced(tell: Callable[[str], None]) -> AbstractContextManager[object]:
    """Within this block, ``tell`` gets `COMPILING` once. Code that comes from the cache is silent.

    A fork inherits the listener. A run's clock stands still while the compiler works, and so also
    while ``tell`` does.
    """
    listening = event.install_listener("numba:compile", _Listener(tell))
    return cast(AbstractContextManager[object], listening)
