"""GraphML.

This reads the XML itself, since networkx would round weights to floats and lose line numbers.
"""

from collections.abc import Hashable
from contextlib import suppress
from decimal import Context
from xml.sax.saxutils import escape, quoteattr

from doubling.errors import InputError
from doubling.exact import Number, format_number, parse_number
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables.attributes import Link, Node, content_of, mark, one_direction, typed
from doubling.formats.text.parameters import Written, format_parameter
from doubling.formats.text.xml import Element, graph_document
from doubling.problems import GraphProblem

_FRACTION = "exact_weight"
"""GraphML has no type for 1/3, so such a weight is rounded, and stands beside that as text."""
_TYPES = {int: "int", float: "double", bool: "boolean", str: "string"}


def recognises(text: str) -> bool:
    return text.lstrip().startswith("<") and (">" in text or "<?xml" in text or "<graphml" in text)


def parse(text: str, request: Request) -> Content:
    root, graph = graph_document(text, "graphml")
    nested = [inner for node in graph.all("node") for inner in node.all("graph")]
    if unsupported := graph.all("hyperedge") + nested:
        raise InputError("hyperedges and nested graphs are not supported", line=unsupported[0].line)
    keys = root.all("key")
    names = {key.required("id"): key.get("attr.name", key.required("id")) for key in keys}

    def data(element: Element) -> dict[str, str]:
        """The element's values by name, even those whose key is declared for other elements."""
        given = ((entry.required("key"), entry.value) for entry in element.all("data"))
        return {names.get(key, key): value for key, value in given if value}

    def defaults(owner: str) -> dict[str, str]:
        owned = [key for key in keys if key.get("for", "all") in (owner, "all")]
        kinds = ("boolean",) if owner == "node" else ("int", "long", "float", "double")
        own = (k for k in owned if "for" in k.attrib and k.get("attr.type") in kinds)
        given = {names[k.required("id")]: d.value for k in owned for d in k.all("default")}
        return {names[key.required("id")]: "" for key in own} | given

    of_node, edges = defaults("node"), graph.all("edge")
    nodes = [Node(v.line, typed(v.required("id")), of_node | data(v)) for v in graph.all("node")]
    links = [
        Link(e.line, typed(e.required("source")), typed(e.required("target")), _exact(data(e)))
        for e in edges
    ]
    default = graph.get("edgedefault", "").lower() == "directed"
    kinds = [e.get("directed", str(default)).lower() in ("true", "1") for e in edges]
    stated = {k: Written(v, graph.line) for k, v in (defaults("graph") | data(graph)).items() if v}
    directed = one_direction(kinds, [edge.line for edge in edges], default)
    return content_of(nodes, links, directed, request, stated, defaults("edge"))


def _rounded(weight: Number) -> str:
    return str(Context(prec=17).divide(weight.numerator, weight.denominator))


def _exact(attributes: dict[str, str]) -> dict[str, str]:
    """Take the fraction that `render` wrote, unless the weight has been changed since."""
    if (fraction := attributes.pop(_FRACTION, None)) and "weight" in attributes:
        with suppress(InputError, ValueError):
            if float(_rounded(parse_number(fraction))) == float(attributes["weight"]):
                attributes["weight"] = fraction
    return attributes


def render(problem: GraphProblem) -> str:
    def key(name: str, owner: str, kind: str) -> str:
        return f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'

    def data(name: str, value: object) -> str:
        return f'<data key="{name}">{value}</data>'

    ids = {label: quoteattr(str(label)) for label in problem.labels}
    if len(set(ids.values())) < problem.n:
        raise InputError("two vertices would have the same name in GraphML")
    keys = [key("weight", "edge", "long" if problem.scale == 1 else "double")]
    body: list[str] = []
    marked: dict[str, set[Hashable]] = {}
    for name, value in problem.arguments.items():
        if isinstance(value, tuple):
            keys.append(key(mark(name), "node", "boolean"))
            marked[mark(name)] = set(value)
        else:
            keys.append(key(name, "graph", _TYPES[type(value)]))
            body.append(data(name, escape(format_parameter(value))))
    for label, id in ids.items():
        marks = "".join(data(flag, "true") for flag, members in marked.items() if label in members)
        body.append(f"<node id={id}>{marks}</node>")
    for u, v, weight in problem.edges():
        ends = f"source={ids[u]} target={ids[v]}"
        given = data("weight", text := format_number(weight))
        if "/" in text:
            given = data("weight", _rounded(weight)) + data(_FRACTION, text)
            keys[1:] = dict.fromkeys([*keys[1:], key(_FRACTION, "edge", "string")])
        body.append(f"<edge {ends}>{given}</edge>")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *keys,
        f'  <graph edgedefault="{"directed" if problem.directed else "undirected"}">',
        *(f"    {line}" for line in body),
        "  </graph>",
        "</graphml>",
    ]
    return "\n".join(lines) + "\n"
