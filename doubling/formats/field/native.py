"""Our own JSON format, which holds any instance exactly."""

import json
import math
from collections.abc import Hashable
from numbers import Integral
from typing import Any

from doubling.errors import InputError
from doubling.exact import Number, exact, format_number, format_value, parse_number
from doubling.formats.content import Content, Edge
from doubling.formats.request import Request
from doubling.formats.text.json import FORMAT, Literal, label_of, parse_json
from doubling.formats.text.parameters import Written
from doubling.parameters import Parameter
from doubling.problems import EdgeList, GraphProblem, PairwiseProblem, Problem, problem_class

VERSION = 1

_KINDS = {list: "a list", str: "a string", int: "a whole number", bool: "true or false"}


def recognises(text: str) -> bool:
    return text.lstrip().startswith("{") or f'"format": "{FORMAT}"' in text[:1000]


def parse(text: str, request: Request) -> Content:
    document = parse_json(text)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this JSON is not an instance: it lacks "format": "{FORMAT}"')
    version = _field(document, "version", int)
    if not 1 <= version <= VERSION:
        raise InputError(
            f"the file has format version {version}; this release reads 1 to {VERSION}"
        )
    name = _field(document, "problem", str).strip().lower()
    if request.problem not in (None, name):
        raise InputError(f"the file holds an instance of {name}, not of {request.problem}")
    cls = problem_class(name)
    stated = {p.name: _parameter(document, p) for p in cls.parameters if p.name in document}
    if "target" in document:
        stated.setdefault("target", Written(str(document["target"])))
    if issubclass(cls, GraphProblem):
        return Content(name, _graph(document), parameters=stated)
    if issubclass(cls, PairwiseProblem):
        second = _field(document, "b", list) if "b" in document else None
        return Content(name, parameters=stated, operands=[_field(document, "a", list), second])
    weights = _field(document, "weights", list)
    further = {key: _field(document, key, list) for key in cls.item_numbers}
    return Content(name, parameters=stated, operands=[weights], item_numbers=further)


def _graph(document: dict[str, Any]) -> EdgeList:
    vertices = [label_of(vertex) for vertex in _field(document, "vertices", list)]
    edges = [_edge(edge, i) for i, edge in enumerate(_field(document, "edges", list))]
    return EdgeList(vertices, edges, "directed" in document and _field(document, "directed", bool))


def _parameter(document: dict[str, Any], parameter: Parameter) -> Any:
    value = document[parameter.name]
    if parameter.kind is list:
        return [label_of(vertex) for vertex in _field(document, parameter.name, list)]
    return Written(value) if isinstance(value, Literal) else parameter.check(value)


def _field(document: dict[str, Any], key: str, kind: type) -> Any:
    if key not in document:
        raise InputError(f'the key "{key}" is missing')
    if type(document[key]) is not kind:
        raise InputError(f'"{key}" must be {_KINDS[kind]}')
    return document[key]


def _edge(edge: Any, index: int) -> Edge:
    if not isinstance(edge, list) or len(edge) != 3:
        raise InputError(f"edges[{index}] must be [u, v, weight]")
    try:
        weight: Number = parse_number(edge[2]) if isinstance(edge[2], str) else exact(edge[2])
    except InputError as error:
        raise InputError(f"edges[{index}]: {error.cause}") from None
    return label_of(edge[0]), label_of(edge[1]), weight


def _json_label(label: Hashable) -> Any:
    if isinstance(label, str) or (isinstance(label, float) and math.isfinite(label)):
        return label
    if isinstance(label, Integral):
        return int(label)
    if isinstance(label, tuple):
        return [_json_label(part) for part in label]
    raise InputError(f"vertex {label!r} has no JSON form; use numbers, strings or tuples as names")


def render(problem: Problem) -> str:
    """One key a line, and one edge or matrix row a line."""
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION, "problem": problem.name}
    for key, value in problem.arguments.items():
        document[key] = [*map(_json_label, value)] if isinstance(value, tuple) else value
    if isinstance(problem, GraphProblem):
        name = {label: _json_label(label) for label in problem.labels}
        edges = [[name[u], name[v], format_number(weight)] for u, v, weight in problem.edges()]
        document |= {"directed": problem.directed, "vertices": [*name.values()], "edges": edges}
    elif isinstance(problem, PairwiseProblem):
        document["a"], document["b"] = map(format_value, problem.operands())
    else:
        document["weights"] = format_value(problem.in_units(problem.weights))
        document |= {key: format_value([*getattr(problem, key)]) for key in problem.item_numbers}
    members = (f'  "{key}": {_laid_out(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(members) + "\n}\n"


def _laid_out(value: Any) -> str:
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
    return json.dumps(value)
