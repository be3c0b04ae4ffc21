"""GML. networkx's reader would round the weights to floats."""

import html
import re
from typing import NamedTuple

from doubling.errors import InputError
from doubling.formats.content import Content
from doubling.formats.request import Request
from doubling.formats.tables.attributes import Link, Node, content_of, typed
from doubling.formats.text.parameters import Written
from doubling.formats.text.rows import tidied

SIGNATURE = re.compile(
    r'^[ \t]*(?:\w+ +(?:"[^"\n]*"|[\d.]+) +){0,9}graph\s*\[', re.IGNORECASE | re.MULTILINE
)
_TOKEN = re.compile(r'#.*|\n|[\[\]]|"[^"]*"?|[^\s\[\]"]+')
_KEY = re.compile(r"[A-Za-z_]\w*")
_NUMPY = re.compile(r"np\.\w+\((.*)\)", re.IGNORECASE)


class _List(NamedTuple):
    key: str
    line: int
    values: dict[str, str]
    lists: list["_List"]

    def all(self, key: str) -> list["_List"]:
        return [inner for inner in self.lists if inner.key == key]

    def take(self, key: str) -> str:
        if key not in self.values:
            raise InputError(f"this {self.key} has no {key}", line=self.line)
        return self.values.pop(key)


def parse(text: str, request: Request) -> Content:
    graphs = _tree(tidied(text)).all("graph")
    if len(graphs) != 1:
        raise InputError("expected one 'graph [ ... ]'", line=graphs[1].line if graphs else 1)
    (graph,) = graphs
    nodes, links = [], []
    for node in graph.all("node"):
        label = node.values.pop("label", None) or node.values.pop("name", None)
        nodes.append(Node(node.line, typed(node.take("id")), node.values, label and typed(label)))
    for edge in graph.all("edge"):
        ends = typed(edge.take("source")), typed(edge.take("target"))
        links.append(Link(edge.line, *ends, edge.values))
    directed = graph.values.get("directed", "0")
    if directed not in ("0", "1"):
        raise InputError(f"directed must be 0 or 1, not {directed[:40]!r}", line=graph.line)
    stated = {key: Written(value, graph.line) for key, value in graph.values.items()}
    return content_of(nodes, links, directed == "1", request, stated)


def _tree(text: str) -> _List:
    stack, key, line = [_List("file", 1, {}, [])], None, 1
    for token in _TOKEN.findall(text):
        if token == "\n" or token.startswith("#"):
            pass
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token.lower()
        elif key is None or token == "]":
            wanted = "a key" if key is None else f"a value of {key}"
            raise InputError(f"expected {wanted}, found {token[:40]!r}", line=line)
        elif token == "[":
            stack[-1].lists.append(inner := _List(key, line, {}, []))
            stack.append(inner)
            key = None
        else:
            if key in stack[-1].values and key in ("id", "source", "target", "weight"):
                raise InputError(f"{key} is given twice", line=line)
            stack[-1].values[key] = _NUMPY.sub(r"\1", html.unescape(token.strip('"')))
            key = None
        line += token.count("\n")
    if len(stack) > 1:
        cause = f"this {stack[-1].key} has no closing ]; is the file truncated?"
        raise InputError(cause, line=stack[-1].line)
    return stack[0]
