"""What the formats share whose vertices and edges have named attributes."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from doubling.errors import InputError
from doubling.formats.content import UNWEIGHTED, Content
from doubling.formats.request import Request, quoted_names
from doubling.formats.tables import titles
from doubling.formats.text.columns import weighted
from doubling.formats.text.parameters import Written, declared
from doubling.formats.text.rows import parse_name
from doubling.problems import EdgeList


class Node(NamedTuple):
    line: int | None
    id: Hashable
    attributes: Mapping[str, str]
    label: Hashable = None


class Link(NamedTuple):
    line: int
    source: Hashable
    target: Hashable
    attributes: Mapping[str, str]


def weight_cells(
    attributes: Sequence[Mapping[str, str]],
    lines: Sequence[int],
    request: Request,
    defaults: Mapping[str, str] | None = None,
) -> tuple[list[str] | None, str]:
    """The weight of each edge as it is written, and where that came from.

    A number that is declared without a default has an empty one.
    """
    defaults = defaults or {}
    names = titles.by_preference(dict.fromkeys(chain(chain.from_iterable(attributes), defaults)))
    samples = {}
    for name in names:
        given = (each[name] for each in attributes if name in each)
        samples[name] = [
            *islice(given, titles.SAMPLE),
            (defaults[name] or "1") if name in defaults else "",
        ]
    chosen = titles.choose_weight(samples, "attribute", request, lines[0] if lines else None)
    if chosen is None:
        return None, UNWEIGHTED
    cells = [each.get(chosen, defaults.get(chosen, "")) for each in attributes]
    if "" in cells:
        cause = f"this edge has no {chosen}, and there is no default"
        raise InputError(cause, line=lines[cells.index("")])
    return cells, f"weights from the attribute {chosen!r}"


def content_of(
    nodes: Sequence[Node],
    links: Sequence[Link],
    directed: bool,
    request: Request,
    stated: Mapping[str, Written] | None = None,
    defaults: Mapping[str, str] | None = None,
) -> Content:
    """Make a graph of nodes and links. ``stated`` has its attributes, ``defaults`` an edge's."""
    index: dict[Hashable, int] = {}
    for at, node in enumerate(nodes):
        if index.setdefault(node.id, at) != at:
            raise InputError(f"the node {node.id!r} is given twice", line=node.line)
    for link in links:
        for end, id in ("source", link.source), ("target", link.target):
            if id not in index:
                raise InputError(f"the {end} {id!r} is not a node", line=link.line)
    ends = np.array([(index[link.source], index[link.target]) for link in links], dtype=np.int64)
    lines, vertices = [link.line for link in links], _names(nodes, request)
    cells, source = weight_cells([link.attributes for link in links], lines, request, defaults)
    graph = EdgeList(vertices, weighted(ends, cells, lines), directed)
    content = Content(None, graph, lines, weights=source)
    unused = {name.lower(): name for node in nodes for name in node.attributes}
    of_graph = {name.lower(): value for name, value in (stated or {}).items()}
    for parameter in declared(request.problem):
        if parameter.kind is not list:
            content.parameters[parameter.name] = of_graph.get(parameter.name)
        elif name := unused.pop(mark(parameter.name), None):
            marks = zip(vertices, (node.attributes.get(name, "") for node in nodes), strict=True)
            content.parameters[parameter.name] = [v for v, m in marks if m.lower() in ("true", "1")]
    if unused:
        request.note(
            f"of the vertices, the attributes {quoted_names(unused.values())} are not used"
        )
    return content


def _names(nodes: Sequence[Node], request: Request) -> list[Hashable]:
    labels = [node.id if node.label is None else node.label for node in nodes]
    if len(set(labels)) < len(labels):
        request.note("two vertices have one label, so all are named by their ids")
        labels = [node.id for node in nodes]
    return labels


def typed(text: str) -> Hashable:
    """A name from a format in which ``7`` and ``007`` differ."""
    name = parse_name(text)
    return name if str(name) == text else text


def mark(parameter: str) -> str:
    """The attribute of a node that puts it in a list: ``terminal`` for ``terminals``."""
    return parameter.removesuffix("s")


def one_direction(kinds: Sequence[bool], lines: Sequence[int], default: bool) -> bool:
    """Whether the edges are arcs, given that for each."""
    if len(set(kinds)) > 1:
        line = lines[kinds.index(not default)]
        raise InputError("directed and undirected edges are mixed", line=line)
    return kinds[0] if kinds else default
