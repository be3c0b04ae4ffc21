"""What a reader finds in a file, and how that becomes an instance."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from numbers import Integral
from typing import Any, Literal, TypeAlias

from doubling.arrays import Array
from doubling.errors import InputError
from doubling.exact import Number
from doubling.formats.text.parameters import Written, parse_parameter
from doubling.parameters import Parameter
from doubling.problems import EdgeList, GraphProblem, Problem, problem_class

Edge: TypeAlias = tuple[Hashable, Hashable, Number]
UNWEIGHTED = "no weights, so each is 1"
FIELDS_UNUSED = (
    "Fields are not used; to include them, write each as an edge from its site to one extra vertex"
)


class MissingParameter(InputError):
    """Neither the file nor the caller gives a parameter."""

    def __init__(self, problem: str, parameter: Parameter) -> None:
        example = f"# {problem} {parameter.name}={'a,b,c' if parameter.kind is list else 'VALUE'}"
        super().__init__(
            f"the file names no {parameter.name} ({parameter.help}): give {parameter.name} "
            f"({parameter.flag}), or in a table a line '{example}'"
        )
        self.parameter = parameter


Listing: TypeAlias = Literal["stated", "unstated", "pairs", "mirrors", "entries"]
"""What a format says of direction.

``stated``: whether it lists arcs or edges. ``unstated``: nothing. ``pairs``: each weight holds in
both directions. ``mirrors``: edges, which some files list from both ends. ``entries``: those of a
matrix, so arcs unless they are symmetric.
"""


@dataclass
class Content:
    """The data of a file: a graph or lists of weights, and the parameters that the file states.

    ``problem`` is the problem that the file's format is meant for. ``lines`` holds the line of
    each edge, where it has one. A parameter is ``None`` if it is not stated, and may be `Written`.
    ``weights`` says where the weights came from. In a ``dense`` file, which has a number for each
    pair of vertices, a 0 may be meant as no edge. ``format`` is set if the reader told it.
    """

    problem: str | None = None
    graph: EdgeList | None = None
    lines: Sequence[int] | Array = ()
    parameters: dict[str, Any] = field(default_factory=dict)
    operands: Sequence[Any] = ()
    weights: str = "weights as listed"
    listing: Listing = "stated"
    dense: bool = False
    format: str | None = None
    item_numbers: dict[str, Sequence[Any]] = field(default_factory=dict)
    hint: str = ""
    """What to add if the problem rejects the weights."""
    other_reading: str = ""
    """What else the file may be, if it is only a guess that it lists edges."""
    other_reading_noted: bool = False

    def build(self, name: str) -> Problem:
        """Make the instance of the problem ``name``."""
        cls: Any = problem_class(name)
        if issubclass(cls, GraphProblem) != (self.graph is not None):
            held = "a graph" if self.graph else f"a {self.problem} instance"
            raise InputError(f"the file holds {held}, but {name} needs another kind of input")
        arguments = {p.name: self._argument(name, p) for p in cls.parameters}
        make = partial(cls, **arguments, **self.item_numbers)
        try:
            problem: Problem = make(self.graph) if self.graph else make(*self.operands)
        except InputError as error:
            error.line = self.line(error.item)
            if self.hint:
                raise InputError(f"{error.cause}; {self.hint}", line=error.line) from None
            raise
        return problem

    def line(self, edge: int | None) -> int | None:
        return int(self.lines[edge]) if edge is not None and len(self.lines) else None

    def _argument(self, problem: str, parameter: Parameter) -> Any:
        value = self.parameters.get(parameter.name)
        if isinstance(value, Written):
            try:
                return parse_parameter(parameter, value.text)
            except InputError as error:
                raise InputError(error.cause, line=value.line) from None
        if value is None and parameter.default is None:
            raise MissingParameter(problem, parameter)
        return parameter.default if value is None else value


def file_order(problem: GraphProblem) -> list[Hashable]:
    """The vertices that a format without names calls 1, 2, ..., n.

    Whole numbers go in ascending order, so that vertices named 1 to n keep their names.
    """
    labels: list[Any] = list(problem.labels)
    return sorted(labels) if all(isinstance(label, Integral) for label in labels) else labels


def numbering(problem: GraphProblem) -> dict[Hashable, int]:
    """The number of each vertex in a format without names."""
    return {label: number for number, label in enumerate(file_order(problem), 1)}


def numbered_edges(problem: GraphProblem) -> list[tuple[int, int, Number]]:
    """The edges, with their ends numbered from 1."""
    number = numbering(problem)
    return [(number[u], number[v], weight) for u, v, weight in problem.edges()]
