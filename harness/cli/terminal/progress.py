"""What a sweep shows while it runs: a live bar where that can be had, and else plain lines."""

import contextlib
import html
import sys
import time
from collections.abc import Mapping, Sequence
from datetime import timedelta
from importlib import import_module
from typing import Self

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.text import Text

from harness.model.statuses import STATUSES
from harness.sweep.listener import Tally

_FIRST_LINE_SECONDS = 5.0
_LINE_SECONDS = 60.0
_FRAME_SECONDS = 0.1
_RUNS_SHOWN = 4


def note(text: str) -> None:
    """Tell the user something. A sweep goes on even if nobody is listening any more."""
    with contextlib.suppress(OSError):
        print(text, file=sys.stdout if in_notebook() else sys.stderr, flush=True)


def in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def tally(statuses: Mapping[str, int]) -> str:
    return ", ".join(f"{statuses[s]:,} {s}" for s in STATUSES if statuses.get(s))


class Progress(Tally):
    def __init__(self, total: int, things: str) -> None:
        super().__init__(total)
        self._things = things
        self._start = self._shown = time.monotonic()
        console = Console(stderr=True)
        self._live = None
        if sys.stderr.isatty() and not console.is_dumb_terminal:
            self._live = Live(console=console, auto_refresh=False, transient=True)

    def __enter__(self) -> Self:
        if self._live:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._live.stop()

    def _line(self) -> str:
        taken = timedelta(seconds=int(time.monotonic() - self._start))
        line = f"{self.statuses.total():,}/{self.total:,} {self._things} in {taken}"
        return line + (f": {counts}" if (counts := tally(self.statuses)) else "")

    def show(self, running: Sequence[object]) -> None:
        now = time.monotonic()
        # Lines in a log come ever more rarely, down to one a minute.
        pause = min(max(self._shown - self._start, _FIRST_LINE_SECONDS), _LINE_SECONDS)
        if now - self._shown < (_FRAME_SECONDS if self._live else pause):
            return
        self._shown = now
        line = self._line() + ("" if running else " (waiting for workers)")
        if self._live is None:
            note(line)
            return
        rows = [line, *(f"  {run}" for run in running[:_RUNS_SHOWN])]
        texts = [Text(row, overflow="fold") for row in rows]
        bar = ProgressBar(self.total, self.statuses.total(), width=50)
        self._live.update(Group(*texts, bar), refresh=True)


class NotebookProgress(Progress):
    """Plain HTML, which needs no widget extension."""

    def __enter__(self) -> Self:
        display = import_module("IPython.display").display
        self._handle = self.total and display(self._bundle(), raw=True, display_id=True)
        return self

    def __exit__(self, *_: object) -> None:
        if self._handle:
            self._handle.update(self._bundle(), raw=True)

    def show(self, running: Sequence[object]) -> None:
        if time.monotonic() - self._shown >= 5 * _FRAME_SECONDS:
            self._shown = time.monotonic()
            self.__exit__()

    def _bundle(self) -> dict[str, str]:
        bar = f'<progress value="{self.statuses.total()}" max="{self.total}"></progress>'
        return {"text/html": f"{bar} {html.escape(self._line())}", "text/plain": self._line()}
