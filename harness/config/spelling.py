"""Letter case: it has no meaning in a config, except in free text and in a plug-in's own names."""

from dataclasses import replace

from doubling.problems import PROBLEMS
from harness.config.files import COLUMN_OPTIONS
from harness.config.syntax.document import Node
from harness.plugins import loading

_FREE_TEXT = {"name", "description", "label", "path", "file", "plugins"}
_FREE_TEXT |= {"command", "solver.command", "stdin", "depends", "baseline", "optima"}
_FREE_TEXT |= {"parameters", "env", "solver.env", "metrics", "columns"}
_FREE_TEXT |= {f"{prefix}{name}" for name in COLUMN_OPTIONS for prefix in ("", "problem.")}


def in_lower_case(root: Node) -> Node:
    """The config with its keys and names as the tables have them."""
    kept, free = set(), set(_FREE_TEXT)
    free.update(p.name for cls in PROBLEMS.values() for p in cls.parameters if p.kind is list)
    for name in _program_parameters(root):
        free.update([name, f"solver.{name}"])
    for scope, name, entry in loading.added():
        kept.add(name)
        if scope in (loading.WEIGHTS, loading.SHAPE):
            keys = entry.parameters.model_fields
            free.update(f"{prefix}{key}" for key in keys for prefix in ("", "weights.", "problem."))
        elif scope in (loading.PROBLEM, loading.SOLVER):
            declared = entry.parameters if scope == loading.PROBLEM else entry.settings.values()
            kept.update(choice for parameter in declared for choice in parameter.choices)
            texts = [p.name for p in declared if p.kind is str and not p.choices]
            free.update(f"{prefix}{key}" for key in texts for prefix in ("", "solver.", "problem."))
        else:
            for key, values in entry.options.items():
                kept.update([key, f"solver.{key}", *values])
    return _lowered(root, kept | free, free)


def _program_parameters(root: Node) -> list[str]:
    def below(nodes: list[Node], name: str) -> list[Node]:
        fields = (node.content.items() for node in nodes if isinstance(node.content, dict))
        return [e for each in fields for k, v in each if k.lower() == name for e in v.entries()]

    mappings = below(below([root], "solvers"), "parameters")
    return [name for node in mappings if isinstance(node.content, dict) for name in node.content]


def _lowered(node: Node, kept: set[str], free: set[str]) -> Node:
    content = node.content
    if isinstance(content, str):
        return node if content in kept else replace(node, content=content.lower())
    if isinstance(content, list):
        return replace(node, content=[_lowered(entry, kept, free) for entry in content])
    if content is None:
        return node
    fields: dict[str, Node] = {}
    for written, field in content.items():
        key = written if written in kept else written.lower()
        if key in fields:
            raise replace(field, line=field.key_line).error(
                f"the key {key!r} is repeated; it is also on line {fields[key].key_line}"
            )
        fields[key] = field if key in free else _lowered(field, kept, free)
    return replace(node, content=fields)
