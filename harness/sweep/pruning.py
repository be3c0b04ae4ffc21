"""Skip the runs that are larger than one which already met a limit."""

from collections.abc import Sequence
from typing import Any

from harness.config.selection import magnitude
from harness.model.records import Record
from harness.model.statuses import statuses_with
from harness.sweep.plan import Instance, Run

_PRUNING = statuses_with(prunes=True)


class Pruner:
    """A run is pruned if another met a limit that differs only in being no larger on each axis.

    The seed is among the things that must agree, so each seed is cut off by its own time-out.
    Instances from files are never pruned.
    """

    def __init__(self, axes: Sequence[str]) -> None:
        self._axes = list(axes)
        self._failures: dict[str, list[tuple[list[Any], str]]] = {}

    def rank(self, instance: Instance) -> list[Any]:
        """A sort key that puts each instance after all that could prune its runs."""
        return self._position(instance.columns)

    def observe(self, run: Run, status: str) -> None:
        if self._axes and status in _PRUNING and "file" not in run.instance.columns:
            columns = run.columns
            place = ", ".join(f"{axis}={columns[axis]}" for axis in self._axes if axis in columns)
            failure = self._position(columns), f"skipped after a {status} at {place}"
            self._failures.setdefault(self._chain(columns), []).append(failure)

    def reason(self, run: Run) -> str | None:
        """Why the run should be skipped, if it should."""
        if not self._failures:
            return None
        columns = run.columns
        position = self._position(columns)
        for failed, story in self._failures.get(self._chain(columns), []):
            if all(small <= large for small, large in zip(failed, position, strict=True)):
                return story
        return None

    def _position(self, columns: Record) -> list[Any]:
        return [magnitude(columns.get(axis)) or 0 for axis in self._axes]

    def _chain(self, columns: Record) -> str:
        """All that must agree. An axis whose value is no number orders nothing."""
        moving = {axis for axis in self._axes if magnitude(columns.get(axis)) is not None}
        fixed = {key: value for key, value in columns.items() if key not in moving}
        del fixed["label"]
        return repr((sorted(fixed.items()), sorted(moving)))
