"""The graph of a square of cells."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import compress, repeat

import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError, NotANumber
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.text.columns import numbers
from doubling.formats.text.rows import INFINITE, is_unknown, parse_name
from doubling.problems import EdgeList
from doubling.problems.edges import Columns
from doubling.wording import counted

# In place of a slot, for a cell that holds no number.
_EMPTY, _UNKNOWN, _INFINITE = -1, -2, -3


def content_of(
    labels: Iterable[Hashable],
    cells: list[str],
    lines: Sequence[int] | Array,
    request: Request,
    directed: bool | None = None,
) -> Content:
    """Make a graph of a matrix's cells, given row by row. ``directed`` is what the file states."""
    grid = _Grid(list(labels), cells, np.asarray(lines), request)
    if asked := request.option("direction"):
        directed = asked == "directed"
    return grid.content(directed)


def _kind(cell: str) -> int:
    if not cell:
        return _EMPTY
    return _UNKNOWN if is_unknown(cell) else _INFINITE if cell.lower() in INFINITE else 0


class _Grid:
    def __init__(
        self, labels: list[Hashable], cells: list[str], lines: Array, request: Request
    ) -> None:
        n = self.n = len(labels)
        self.labels, self.cells, self.lines, self.request = labels, cells, lines, request
        kinds = {cell: _kind(cell) for cell in set(cells) if not cell[-1:].isdigit()}
        slots = np.fromiter(map(kinds.get, cells, repeat(0)), np.int64, len(cells))
        if (slots[:: n + 1] == 0).any():  # If the diagonal has numbers, refuse a NaN in it.
            slots[:: n + 1][slots[:: n + 1] == _UNKNOWN] = 0
        present = slots == 0
        try:
            weights = numbers(list(compress(cells, present.tolist())), lines[present])
        except NotANumber as error:
            cure = "if it stands for no edge, give it as --missing"
            raise InputError(f"{error.cause}; {cure}", line=error.line) from None
        self.weights = Columns.of(np.empty(0, np.int64), *weights)
        slots[present] = self.weights.slots
        self.slots = slots.reshape(n, n)
        self.upper = np.triu(np.ones((n, n), dtype=bool), 1)

    def content(self, directed: bool | None) -> Content:
        known = np.maximum(self.slots, _EMPTY)
        uneven, kept, dense = self.upper & (known != known.T), self.upper, True
        if directed:
            kept = self.upper | self.upper.T
        elif uneven.any():
            filled, cell = self._filler()
            only_edges = directed is False or not self.request.takes_arcs
            if filled is not None and (only_edges or not cell or is_unknown(cell)):
                kept, hint = filled.T, "" if only_edges else "; for arcs, give --direction directed"
                self.request.note(
                    f"one triangle is {f'all {cell}' if cell else 'empty'}, so the other one holds "
                    f"in both directions{hint}"
                )
            else:
                self._allow_arcs(uneven, only_edges, filled is not None, cell)
                kept, directed = self.upper | self.upper.T, True
                dense = filled is None or parse_name(cell) != 0
        self._note_gaps(kept)
        kept = (kept | self._loops()) & (self.slots >= 0)
        edges = replace(self.weights, ends=np.argwhere(kept), slots=self.slots[kept])
        graph, lines = EdgeList(self.labels, edges, bool(directed)), self.lines[kept.ravel()]
        weights = "weights from the entries"
        return Content(None, graph, lines, weights=weights, listing="pairs", dense=dense)

    def _filler(self) -> tuple[Array | None, str]:
        """The triangle that only fills the square, if there is one, and its cell."""
        found = []
        for half in self.upper, self.upper.T:
            slots, cell = self.slots[half], self.cells[int(half.argmax())]
            idle = parse_name(cell) in (0, -1) or slots[0] == self.slots[0, 0]
            if slots.max() < 0 or (idle and self.n > 2 and slots.min() == slots.max()):
                found.append((slots[0] >= 0, slots[0] != _EMPTY, parse_name(cell) != 0, half, cell))
        return min(found, key=lambda each: each[:3])[3:] if found else (None, "")

    def _allow_arcs(self, uneven: Array, only_edges: bool, filled: bool, filler: str) -> None:
        if not only_edges and (unknown := (uneven | uneven.T) & (self.slots == _UNKNOWN)).any():
            at = int(unknown.argmax())
            raise InputError(
                f"{self.cells[at]!r} is not a number, but the opposite direction has a weight; if "
                "it stands for a missing arc, give --direction directed",
                line=int(self.lines[at]),
            )
        i, j = divmod(int(uneven.argmax()), self.n)
        there, back = (self.cells[at][:30] or "none" for at in (i * self.n + j, j * self.n + i))
        line, request = int(self.lines[j * self.n + i]), self.request
        differ = (
            f"the weights from {self.labels[i]!r} to {self.labels[j]!r} and back differ "
            f"({there} and {back})"
        )
        if only_edges:
            why = f", but {request.problem} is defined on undirected graphs"
            raise InputError(differ if request.takes_arcs else differ + why, line=line)
        if filled:
            entries = "zeros" if parse_name(filler) == 0 else filler
            request.note(
                f"one triangle is all {entries}, and the graph is read as directed; if the other "
                "triangle holds in both directions, give --direction undirected"
            )
        else:
            request.note(f"{differ}, so the graph is directed", line)

    def _loops(self) -> Array:
        """One number throughout the diagonal is no weight, unless it is negative."""
        slots = self.slots.diagonal()
        if slots[0] >= 0 and (slots == slots[0]).all() and self.weights.values[slots[0]] >= 0:
            return np.zeros_like(self.upper)
        return np.eye(self.n, dtype=bool)

    def _note_gaps(self, kept: Array) -> None:
        if count := int((unknown := kept & (self.slots == _UNKNOWN)).sum()):
            at = int(unknown.argmax())
            text = f"{counted(count, 'entry', 'entries')} of {self.cells[at]} read as no edge"
            self.request.note(text, int(self.lines[at]))
        corner = self.slots[0, 0]
        if corner >= 0 and self.weights.values[corner] and (self.slots.diagonal() == corner).all():
            text = f"the diagonal, all {self.cells[0][:30]}, is not used"
            count = int((kept & (self.slots == corner)).sum())
            if count and "missing" not in self.request.options:
                text += f"; that number is also read as the weight of {counted(count, 'edge')}"
                text += f"; if it stands for none, give --missing {self.cells[0][:30]}"
            self.request.note(text)
