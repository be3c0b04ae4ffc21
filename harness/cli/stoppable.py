"""A solve that Ctrl-C and a time limit can stop, also inside compiled code.

Python handles a signal only between its own instructions. So the solve runs in a fork, while this
process waits. The fork keeps the terminal, for a plug-in to print or debug.
"""

import contextlib
import math
import sys
import traceback
from collections.abc import Callable
from typing import TypeVar

from doubling.errors import DoublingError, TimedOut
from harness.execution.isolation import processes
from harness.execution.isolation.clock import Clock
from harness.execution.isolation.fork import Watch, isolated
from harness.model.limits import Limits
from harness.model.statuses import TIMEOUT
from harness.model.units import show_seconds
from harness.plugins.loading import fault_in_plugin

T = TypeVar("T")


def stoppable(function: Callable[[], T], seconds: float | None) -> T:
    """Return or raise what ``function`` does. Compiling does not count towards ``seconds``."""
    limits = Limits(time=seconds or math.inf, memory=sys.maxsize, setup=math.inf)

    def attempt(watch: Watch) -> T | BaseException:
        Clock(watch, limits).start(limits.time)
        try:
            return function()
        except BaseException as error:
            return _portable(error)
        finally:
            with contextlib.suppress(OSError):
                sys.stdout.flush()

    processes.end_openmp_threads()
    ending = isolated(attempt, limits.setup, keeps_terminal=True)
    if ending.kind == TIMEOUT:
        raise TimedOut(f"stopped at the time limit of {show_seconds(limits.time)}")
    if ending.kind != "returned":
        raise DoublingError(f"the solver ended without an answer: {ending.message or ending.kind}")
    result: T | BaseException = ending.value
    if isinstance(result, BaseException):
        raise result
    return result


def _portable(error: BaseException) -> BaseException:
    """An error loses its traceback on the way, and one of a plug-in's own class may not arrive."""
    if isinstance(error, MemoryError):
        return MemoryError(str(error))
    if isinstance(error, DoublingError) or (isinstance(error, OSError) and error.filename):
        return error
    return fault_in_plugin(error) or RuntimeError("".join(traceback.format_exception(error)))
