"""Evaluate a solution file against an instance."""

import unicodedata
from collections.abc import Callable, Hashable
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any, TypeGuard, get_args

from doubling.errors import InputError, InvalidWitness, unknown_name
from doubling.exact import exact, format_value
from doubling.formats.content import MissingParameter, file_order
from doubling.formats.files import read
from doubling.formats.reading import instance_in
from doubling.formats.solutions import claims
from doubling.formats.solutions.claims import Claim, Numbering
from doubling.formats.text.decoding import FilePath, blaming, read_text
from doubling.formats.text.json import label_of
from doubling.formats.text.rows import parse_name
from doubling.problems import GraphProblem, Problem
from doubling.problems.base import Reading, Value
from doubling.problems.registry import problems_with

_READINGS = {
    "names": "the instance's own names",
    "from-1": "positions counted from 1",
    "from-0": "positions counted from 0",
}


@dataclass
class Verdict:
    """The true value of a solution, or in ``message`` why it is wrong.

    ``claimed`` is the value that the file states, and ``numbering`` how its vertices were read.
    ``reading`` is that of the instance's file.
    """

    feasible: bool
    value: Value = None
    witness: Any = None
    claimed: Value = None
    numbering: str = "names"
    message: str = ""
    notes: list[str] = field(default_factory=list)
    reading: Reading | None = None

    @property
    def status(self) -> str:
        return "wrong" if self.message else "ok"

    def __str__(self) -> str:
        lines = [f"wrong: {self.message}" if self.message else "feasible"]
        if self.feasible:
            lines.append(f"value: {_shown(format_value(self.value))}")
        return "\n".join(lines)

    def as_json(self) -> dict[str, Any]:
        facts = asdict(replace(self, witness=None))
        del facts["witness"]
        values = {"value": format_value(self.value), "claimed": format_value(self.claimed)}
        return {"status": self.status} | facts | values


def _shown(value: Any) -> str:
    """A number, a row of numbers, or a matrix with each row on a new line."""
    if not isinstance(value, list):
        return "inf" if value is None else str(value)
    if isinstance(value[0], list):
        return "".join(f"\n{_shown(row)}" for row in value)
    return " ".join(map(_shown, value))


def _mention(value: Value) -> str:
    return "other values" if isinstance(value, list) else f"the value {format_value(value)}"


class _UnknownVertex(InvalidWitness):
    """The file cannot be meant in this numbering."""


def check(
    problem: Problem,
    path: FilePath,
    *,
    numbering: str | None = None,
    strict: bool = False,
    target: Any = None,
) -> Verdict:
    """Evaluate the solution in a file. This says nothing of whether it is optimal.

    Args:
        numbering: how the file writes vertices or items: ``names``, or their positions,
            ``from-1`` or ``from-0``. By default it is told from the file.
        strict: count it as wrong if the file states another value. By default that is a note,
            since a solution of a shrunk instance states its value in the shrunk weights.
        target: the value that the solution must have, in place of any in the instance's file.

    >>> import pathlib, doubling
    >>> _ = pathlib.Path("tour.txt").write_text("0 1 2 3")
    >>> check(doubling.TSP.examples()[0], "tour.txt").value
    7
    """
    if numbering not in (None, *get_args(Numbering)):
        raise InputError(unknown_name("numbering", numbering, _READINGS))
    with blaming(path):
        claim = claims.parse(read_text(path), problem)
        if not _names_vertices(problem):
            verdict = _of_items(problem, claim, numbering or "names")
        elif numbering:
            verdict, _ = judge(problem, claim, numbering)
        else:
            verdict = _likeliest(problem, claim, strict)
    if target is None and problem.reading:
        target = problem.reading.target
    if verdict.feasible and target is not None and exact(target) != verdict.value:
        verdict.message = f"the solution does not have the target {format_value(exact(target))}"
    if verdict.feasible and claim.value is not None and claim.value != verdict.value:
        difference = f"the file states {_mention(claim.value)}, which the instance does not give"
        if strict:
            verdict.message = difference
        else:
            verdict.notes.append(f"{difference}, as after shrinking; --strict makes that an error")
    verdict.reading = problem.reading
    return verdict


def check_files(
    problem: str,
    path: FilePath,
    solution: FilePath,
    *,
    format: str | None = None,
    numbering: str | None = None,
    strict: bool = False,
    **parameters: Any,
) -> Verdict:
    """Read an instance and `check` a solution, which may itself tell a parameter such as k."""
    target = None if problem in problems_with("target") else parameters.pop("target", None)
    load: Callable[..., Problem] = partial(read, problem, path, format=format, **parameters)
    try:
        instance = load()
    except MissingParameter as missing:
        parameter = missing.parameter
        if parameter.from_witness is None:
            raise
        least = int(parameter.least or 0)
        probe = instance_in(path, problem, parameters | {"format": format, parameter.name: least})
        with blaming(solution):
            value = parameter.from_witness(claims.parse(read_text(solution), probe).witness)
        instance = load(**{parameter.name: max(value, least)})
    return check(instance, solution, numbering=numbering, strict=strict, target=target)


def _names_vertices(problem: Problem) -> TypeGuard[GraphProblem]:
    form = problem.witness.form
    return isinstance(problem, GraphProblem) and form != "indices" and not callable(form)


def _of_items(problem: Problem, claim: Claim, numbering: str) -> Verdict:
    """Read the witness as indices; or, if that fails, as a 0 or 1 for each item."""
    written = claim.witness
    if callable(problem.witness.form) and numbering != "names":
        raise InputError(f"--numbering: a solution of {problem.name} has a form of its own")
    if numbering == "from-1":
        claim = replace(claim, witness=_from_0(written))
    verdict, _ = judge(problem, claim, numbering)
    if verdict.feasible or callable(problem.witness.form) or not problem.single_valued:
        return verdict
    if len(written) == len(problem.slots) and all(mark in (0, 1) for mark in written):
        chosen = [at for at, mark in enumerate(written) if mark]
        verdict, _ = judge(problem, replace(claim, witness=chosen), numbering)
        verdict.notes.append("the solution is read as a 0 or 1 for each item")
    elif numbering == "from-1":
        verdict.message += ", counted from 0"
    return verdict


def _from_0(indices: Any) -> Any:
    if isinstance(indices, list):
        return [_from_0(index) for index in indices]
    return None if indices is None else indices - 1


def _likeliest(problem: GraphProblem, claim: Claim, strict: bool) -> Verdict:
    """Take the first numbering in which each vertex exists, and say so if another fits too."""
    order = [claim.numbering, "names"] if claim.numbering else ["names", "from-1"]
    if problem.witness.form == "tour":
        order.append("from-0")  # Safe for a tour: it lists all vertices, so only one range fits.
    judged = [judge(problem, claim, numbering) for numbering in order]
    first, *others = [verdict for verdict, known in judged if known] or [judged[0][0]]
    rival = next((v for v in others if v.feasible and v.value != first.value), None)
    if rival and not claim.numbering:
        # If the stated value does not fit the names, the solver probably saw numbered vertices.
        if claim.value not in (None, first.value) and not strict:
            first, rival = rival, first
        if rival.feasible:
            first.notes.append(
                f"with its vertices read as {_READINGS[rival.numbering]}, the solution has "
                f"{_mention(rival.value)}; give --numbering {rival.numbering} if that is meant"
            )
    if first.numbering != order[0]:
        first.notes.insert(0, f"the vertices were read as {_READINGS[first.numbering]}")
    return first


def judge(problem: Problem, claim: Claim, numbering: str) -> tuple[Verdict, bool]:
    """The verdict in one numbering, and whether each vertex exists in it."""
    verdict = Verdict(False, claimed=claim.value, numbering=numbering)
    try:
        verdict.witness = _resolved(problem, claim.witness, numbering)
        verdict.value = problem.evaluate(verdict.witness)
    except InvalidWitness as error:
        verdict.message = error.cause
        return verdict, not isinstance(error, _UnknownVertex)
    verdict.feasible = True
    if problem.witness.form == "edges" and {*map(len, verdict.witness)} == {3}:
        verdict.notes.append("a third number is no weight: it says which of parallel edges is used")
    return verdict, True


def _resolved(problem: Problem, witness: list[Any], numbering: str) -> list[Any]:
    """The witness with the instance's names in place of what is written."""
    if not _names_vertices(problem):
        return witness
    known: dict[Hashable, Hashable]
    if numbering == "names":
        known = {unicodedata.normalize("NFC", str(label)): label for label in problem.labels}
        known |= {label: label for label in problem.labels}
    else:
        known = dict(enumerate(file_order(problem), 1 if numbering == "from-1" else 0))

    def vertex(written: Any) -> Hashable:
        if written is None and problem.witness.form == "predecessors":
            return None
        name = label_of(written)
        if name not in known and isinstance(name, str):
            name = parse_name(unicodedata.normalize("NFC", name))
        if name not in known:
            raise _UnknownVertex(f"{name!r} is not a vertex")
        return known[name]

    if problem.witness.form not in ("edges", "predecessors"):
        return [vertex(written) for written in witness]
    if not all(isinstance(row, list) for row in witness):
        raise InputError(f"a witness of {problem.name} is a list of lists")
    if problem.has_parallel_edges:
        return [[*map(vertex, row[:2]), *(parse_name(str(x)) for x in row[2:])] for row in witness]
    rows = [[vertex(written) for written in row] for row in witness]
    if problem.witness.form == "predecessors" and numbering != "names":
        return _in_label_order(problem, rows)
    return rows


def _in_label_order(problem: GraphProblem, matrix: list[list[Hashable]]) -> list[list[Hashable]]:
    if {len(matrix), *map(len, matrix)} != {problem.n}:
        return matrix  # The problem rejects a matrix of the wrong size.
    position = {label: at for at, label in enumerate(file_order(problem))}
    return [[matrix[position[u]][position[v]] for v in problem.labels] for u in problem.labels]
