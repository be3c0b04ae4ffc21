"""What a reader is asked for, and what it has to tell."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from doubling.formats.limits import check_size
from doubling.formats.text.parameters import Written
from doubling.formats.text.rows import is_number
from doubling.parameters import Parameter
from doubling.problems import GraphProblem, problem_class

_LISTED = 5


class Option(Parameter):
    """Settles how a file is read. A problem's parameter of the same name comes first."""

    def __post_init__(self) -> None:
        pass


OPTIONS = {
    option.name: option
    for option in (
        Option("format", str, "the format, in place of the one told from the content"),
        Option("weight", str, "the column or attribute of the weights, its number, or none"),
        Option("ends", str, "the two columns of an edge's ends, such as from,to"),
        Option("direction", str, "whether edges are arcs", choices=("directed", "undirected")),
        Option("header", bool, "whether the first row names the columns"),
        Option("zero", str, "what a weight of 0 stands for", choices=("edge", "missing")),
        Option("missing", str, "what stands for no edge, such as -1, 9999 or x; or none"),
        Option("diagonal", bool, "whether a triangle has its diagonal"),
        Option(
            "distance",
            str,
            "the distance between points",
            choices=("euclidean", "manhattan", "maximum", "globe"),
        ),
        Option("rounding", str, "how distances are rounded", choices=("nearest", "up", "down")),
        Option("decimals", int, "the decimals that distances keep", least=0, most=100),
    )
}


@dataclass
class Request:
    """What the caller wants from a file, and the notes that reading it gives.

    ``on_size`` is called with the number of vertices, if a header tells it early. ``unit`` is what
    the places in the file are called. ``stated`` gets the values that stand beside a list.
    """

    problem: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    on_size: Callable[[int], None] | None = None
    notes: list[str] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)
    unit: str = "line"
    stated: dict[str, Written] = field(default_factory=dict)

    def option(self, name: str) -> Any:
        """The value of an option that the reader heeds; ``None`` if it is not given."""
        self.heeded.add(name)
        return self.options.get(name)

    def note(self, text: str, line: int | None = None) -> None:
        self.notes.append(f"{self.unit} {line}: {text}" if line else text)

    def is_missing(self, cell: str) -> bool:
        """Whether a cell is the word that the option ``missing`` gives. Numbers are left alone."""
        mark = self.options.get("missing")
        return mark is not None and cell.lower() == mark.lower() and not is_number(cell)

    def size(self, vertices: int, edges: int, line: int | None) -> None:
        """Hold a header to the limits, before anything is allocated."""
        check_size(vertices, edges, line)
        if self.on_size:
            self.on_size(vertices)

    def fact(self, name: str, default: bool = False) -> bool:
        """A fact of the problem, such as ``allows_directed``."""
        return getattr(problem_class(self.problem), name, False) if self.problem else default

    @property
    def wants_graph(self) -> bool:
        if self.problem is None:
            return self.options.get("format") != "list"
        return issubclass(problem_class(self.problem), GraphProblem)

    @property
    def takes_arcs(self) -> bool:
        return not self.wants_graph or self.fact("allows_directed", default=True)


def quoted_names(names: Iterable[object]) -> str:
    """Some names for a note."""
    quoted = [repr(str(name)[:40]) for name in names]
    more = len(quoted) - _LISTED
    return ", ".join(quoted[:_LISTED]) + (f" and {more:,} more" if more > 0 else "")
