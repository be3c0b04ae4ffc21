"""GEXF, as Gephi and networkx write it."""

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables.attributes import Link, Node, content_of, one_direction, typed
from doubling.formats.text.xml import Element, graph_document

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def recognises(text: str) -> bool:
    return text.lstrip().startswith("<") and "<gexf" in text


def parse(text: str, request: Request) -> Content:
    _, graph = graph_document(text, "gexf")
    listed, edges = _within(graph, "nodes", "node"), _within(graph, "edges", "edge")
    for node in listed:
        if nested := node.all("nodes"):
            raise InputError("nested nodes are not supported", line=nested[0].line)
    for element in listed + edges:
        if element.all("spells") or _TIMES.intersection(element.attrib):
            cause = "dynamic graphs, which change over time, are not supported"
            raise InputError(cause, line=element.line)
    of_node, of_edge = _Attributes(graph, "node"), _Attributes(graph, "edge")
    nodes = []
    for node in listed:
        label = typed(node.get("label") or node.required("id"))
        nodes.append(Node(node.line, node.required("id"), of_node.defaults | of_node(node), label))
    links = [Link(e.line, e.required("source"), e.required("target"), of_edge(e)) for e in edges]
    # The format leaves out a weight of 1.
    unit = {"weight": "1"} if any("weight" in link.attributes for link in links) else {}
    default = graph.get("defaultedgetype", "undirected")
    types = [edge.get("type", default).lower() for edge in edges]
    arcs = ("directed", "mutual") if "directed" in types else ("directed",)
    mutual = (link for link, kind in zip(links, types, strict=True) if kind in arcs[1:])
    links += [link._replace(source=link.target, target=link.source) for link in mutual]
    kinds = [kind in arcs for kind in types]
    directed = one_direction(kinds, [edge.line for edge in edges], default.lower() == "directed")
    return content_of(nodes, links, directed, request, defaults=unit | of_edge.defaults)


def _within(parent: Element, group: str, tag: str) -> list[Element]:
    return [element for each in parent.all(group) for element in each.all(tag)]


class _Attributes:
    """Those that are declared for nodes, or for edges."""

    def __init__(self, graph: Element, owner: str) -> None:
        groups = (g for g in graph.all("attributes") if g.get("class") == owner)
        declared = [attribute for group in groups for attribute in group.all("attribute")]
        self._titles = {each.required("id"): each.required("title") for each in declared}
        self.defaults = {a.required("title"): d.value for a in declared for d in a.all("default")}

    def __call__(self, element: Element) -> dict[str, str]:
        values = {}
        for given in _within(element, "attvalues", "attvalue"):
            key = given.get("for") or given.required("id")
            if self._titles.get(key, key) in values:
                raise InputError("values that change over time are not supported", line=given.line)
            values[self._titles.get(key, key)] = given.required("value")
        if "weight" in element.attrib:
            values["weight"] = element.required("weight")
        values.pop("networkx_key", None)
        return values
