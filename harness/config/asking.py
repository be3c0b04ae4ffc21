"""The keys ``question`` and ``target``, which entries of ``problems`` and ``files`` share."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from doubling.algorithms.questions import EXACT, OPTIMUM, QUESTIONS, question_named
from doubling.exact import Number, exact
from harness.config.syntax.axes import axis, range_fields
from harness.config.syntax.document import Node
from harness.config.syntax.sections import axis_of, names
from harness.model import units
from harness.model.values import plain

SCHEMA = {
    "question": names(QUESTIONS) | {"description": "`optimum` (the default), `count` or `exact`."},
    "target": axis_of({"type": "number"}) | {"description": "The value to find, for `exact`."},
}


@dataclass(frozen=True)
class Ask:
    """A question. Without a ``target``, `exact` takes that of the file, or draws one."""

    question: str = OPTIMUM
    target: Number | None = None

    @property
    def columns(self) -> dict[str, object]:
        given = {} if self.target is None else {"problem.target": plain(self.target)}
        return {"question": self.question, **given}


def asking_keys(own: Collection[str]) -> tuple[str, ...]:
    """A plug-in's ``own`` keys keep their meaning, if it has one of these names."""
    return tuple(key for key in SCHEMA if key not in own)


def asks(fields: Mapping[str, Node], keys: Collection[str]) -> list[Ask]:
    """Each question of an entry, and `exact` once for each target."""
    given = {key: fields[key] for key in keys if key in fields}
    targets: list[Number | None] = [None]
    if "target" in given:
        targets = [t for entry in given["target"].entries() for t in _targets(entry)]
    questions = [EXACT if "target" in given else OPTIMUM]
    if node := given.get("question"):
        with node.blamed():
            questions = [question_named(name) for name in axis(node)]
        if "target" in given and EXACT not in questions:
            raise given["target"].error("`target` is only for `question: exact`")
    if not targets:
        raise given["target"].error("target: the list is empty")
    found = []
    for question in questions:
        found += (
            [Ask(EXACT, target) for target in targets] if question == EXACT else [Ask(question)]
        )
    return list(dict.fromkeys(found))


def _targets(node: Node) -> list[Number]:
    if range_fields(node):
        return [*map(exact, axis(node))]
    with node.blamed("target: "):
        number = units.number(node.text())
    if number is None:
        raise node.error(f"target: {node.text()[:40]!r} is not a number")
    return [number]
