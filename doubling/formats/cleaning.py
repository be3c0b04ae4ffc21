"""What holds for the graph of any format: its direction, zeros, loops and repeated edges."""

from dataclasses import replace

import numpy as np

from doubling.arrays import Array
from doubling.errors import InputError
from doubling.exact import format_number
from doubling.formats.content import FIELDS_UNUSED, Content
from doubling.formats.limits import check_size
from doubling.formats.request import Request
from doubling.formats.text.rows import Row, is_number
from doubling.problems import EdgeList
from doubling.problems.edges import Columns
from doubling.wording import counted

_ARCS = "add a line '# directed' or give --direction directed"
_EDGES = "'# undirected' or --direction undirected"


def settle(content: Content, request: Request) -> None:
    """Give the content the graph that the problem is to have, and note what that took."""
    if content.graph is not None:
        graph = _Graph(content, content.graph, request)
        graph.settle_mark()
        graph.settle_loops()
        graph.settle_zeros()
        graph.settle_direction()
        graph.note_repeats()
        content.graph = EdgeList(graph.vertices, graph.edges, graph.directed)


class _Graph:
    def __init__(self, content: Content, graph: EdgeList, request: Request) -> None:
        self.content, self.request = content, request
        self.vertices, self.directed, self.n = graph.vertices, graph.directed, len(graph.vertices)
        try:
            self.edges = graph.columns()
        except InputError as error:
            error.line = content.line(error.item)
            raise
        check_size(self.n, len(self.edges), None)

    def _keep(self, chosen: Array) -> None:
        self.edges = self.edges[chosen]
        if len(self.content.lines):
            self.content.lines = np.asarray(self.content.lines)[chosen]

    def _line(self, marked: Array) -> int | None:
        return self.content.line(int(marked.argmax()))

    def _ends(self, edge: int) -> str:
        u, v = (self.vertices[end] for end in self.edges.ends[edge])
        return f"from {u!r} to {v!r}"

    def settle_mark(self) -> None:
        """Drop the edges whose weight stands for none. If no mark is given, −1 may be one."""
        mark, edges = self.request.option("missing"), self.edges
        number = Row(0, []).number(mark) if mark and is_number(mark) else None
        wanted = (-1 if number is None else number) * edges.scale
        if (number is None and (mark or not self.content.dense)) or wanted not in edges.values:
            return
        marked = edges.slots == list(edges.values).index(wanted)
        if not (proper := int((marked & ~edges.loops).sum())):
            return
        count = counted(proper, "weight")
        if mark:
            self.request.note(f"{count} of {mark} read as no edge", self._line(marked))
            self._keep(~marked)
        elif sum(value < 0 for value in edges.values) == 1:
            self.content.hint = "if -1 means no edge, give --missing -1"
            self.request.note(
                f"{count} of -1 read as edges; {self.content.hint}", self._line(marked)
            )

    def settle_loops(self) -> None:
        """The problem drops them, once it has seen whether they are negative."""
        if count := int((weighted := self.edges.loops & ~self.edges.zeros).sum()):
            first = self.vertices[self.edges.ends[weighted.argmax(), 0]]
            text = f"{counted(count, 'loop')} dropped, the first at {first!r}"
            if self.request.problem == "maxcut":
                text += f"; in a spin glass, a loop is a field on its site. {FIELDS_UNUSED}"
            self.request.note(text, self._line(weighted))

    def settle_zeros(self) -> None:
        meaning, zeros = self.request.option("zero"), self.edges.zeros & ~self.edges.loops
        if not zeros.any():
            return
        count = counted(int(zeros.sum()), "weight")
        if meaning == "missing":
            self.request.note(f"{count} of 0 read as no edge", self._line(zeros))
            self._keep(~zeros)
        elif meaning is None and self.content.dense:
            text = f"{count} of 0 read as edges; if 0 means no edge, give --zero missing"
            self.request.note(text, self._line(zeros))

    def settle_direction(self) -> None:
        asked, listing = self.request.option("direction"), self.content.listing
        if not self.directed and asked == "directed":
            self.directed = True
            if listing == "pairs":
                ends, m = self.edges.ends, len(self.edges)
                self._keep(np.tile(np.arange(m), 2))
                self.edges = replace(self.edges, ends=np.concatenate([ends, ends[:, ::-1]]))
        elif not self.directed and listing == "mirrors":
            lonely, second = _pairing(self.edges, self.n)
            if second.any() and not lonely.any():
                self.request.note("each edge is listed from both ends, and counts once")
                self._keep(~second)
        elif not self.directed and listing == "unstated" and asked is None:
            self._doubt_direction()
        needed = asked == "undirected" or not self.request.takes_arcs
        if self.directed and (needed or (listing == "entries" and asked is None)):
            self._join_arcs(needed, forced=asked == "undirected")

    def _join_arcs(self, needed: bool, forced: bool) -> None:
        lonely, second = _pairing(self.edges, self.n)
        if lonely.any() and not forced:
            if needed:
                raise InputError(
                    f"{self.request.problem} is defined on undirected graphs, but the arc "
                    f"{self._ends(int(lonely.argmax()))} has no opposite of the same weight; to "
                    "take the arcs as edges, give --direction undirected",
                    line=self._line(lonely),
                )
            return
        if lonely.any():
            self.request.note("arcs are read as edges; two opposite ones of one weight count once")
        elif second.any() and self.content.listing != "entries":
            self.request.note("the arcs are symmetric, so two opposite ones are read as one edge")
        self._keep(~second)
        self.directed = False

    def _doubt_direction(self) -> None:
        """Refuse to guess where ``u v`` and ``v u`` could be meant otherwise than as parallel."""
        request, edges = self.request, self.edges
        proper = ~edges.loops
        opposed = proper & _among(edges.ends @ [1, self.n], edges.keys(self.n, True))
        both = edges[opposed]
        arcs = both.keys(self.n, True) * len(both.values) + both.slots
        uneven = ~_among(both.ends @ [1, self.n] * len(both.values) + both.slots, arcs)
        mirrored = not uneven.any() and len(both) == proper.sum()
        if request.fact("allows_directed") and uneven.any():
            last = int(np.flatnonzero(opposed)[uneven][-1])
            raise InputError(
                f"the weights {self._ends(last)} and back differ; {_ARCS} if these are arcs, "
                f"or {_EDGES} if they are parallel edges",
                line=self.content.line(last),
            )
        doubles = request.fact("adds_parallel_edges") or request.fact("keeps_parallel_edges")
        if doubles and mirrored and len(both) > 2:
            raise InputError(
                "each edge is listed in both directions, which would double each weight; to count "
                f"each once, {_ARCS}; for parallel edges, {_EDGES}",
                line=self.content.line(0),
            )
        if request.fact("allows_directed") and not mirrored:
            request.note("rows are read as undirected edges; for arcs, give --direction directed")
            self.content.hint = self.content.hint or "for arcs, give --direction directed"

    def note_repeats(self) -> None:
        keys = self.edges.keys(self.n, self.directed)
        ascending = np.sort(keys[~self.edges.loops])
        if count := int((same := ascending[1:] == ascending[:-1]).sum()):
            first, second = np.flatnonzero(keys == ascending[same.argmax()])[:2].tolist()
            weights = " and ".join(
                format_number(self.edges.weight(e))[:30] for e in (first, second)
            )
            rule = "they add up" if self.request.fact("adds_parallel_edges") else "the best is used"
            rule = "each is an edge" if self.request.fact("keeps_parallel_edges") else rule
            self.request.note(
                f"{counted(count, 'edge')} repeated, such as that {self._ends(second)} with the "
                f"weights {weights}{f'; {rule}' if self.request.problem else ''}",
                self.content.line(second),
            )


def _among(keys: Array, others: Array) -> Array:
    """As ``numpy.isin``, which is several times slower on a million keys."""
    order, ascending = keys.argsort(), np.append(np.sort(others), -1)
    found = np.empty(len(keys), dtype=bool)
    found[order] = ascending[np.searchsorted(ascending[:-1], keys[order])] == keys[order]
    return found


def _pairing(edges: Columns, n: int) -> tuple[Array, Array]:
    """Pair off opposite arcs of equal weight: those left over, and one of each pair.

    Within the limits on vertices and edges, a key fits in a machine word.
    """
    keys = edges.keys(n, False) * len(edges.values) + edges.slots
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    side = 2 * group + (edges.ends[:, 0] != edges.ends[first[group], 0])
    sizes, order = np.bincount(side, minlength=2 * len(first)), side.argsort(kind="stable")
    place = np.empty_like(order)
    place[order] = np.arange(len(order)) - (sizes.cumsum() - sizes)[side[order]]
    paired = place < sizes[side ^ 1]
    return ~paired & ~edges.loops, paired & (side % 2 == 1)
