"""What an algorithm is given, and what it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from os import PathLike
from typing import Any, Literal, TypeAlias

from doubling.algebra.budget import OverBudget, new_budget
from doubling.algorithms.cost import Cost
from doubling.algorithms.questions import COUNT, OPTIMUM
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.encoding.sumset import MAX_SUMS
from doubling.errors import InputError, Refused, shown
from doubling.exact import Number, brief
from doubling.problems import problem_class
from doubling.problems.base import Problem, Sums, Value
from doubling.wording import counted

Kind: TypeAlias = Literal["combinatorial", "algebraic"]


MAX_OPERATIONS = 10**16
"""More than a day's work for the fastest kernel, and weeks for the others."""
MAX_RANGE = 1 << 24
"""The largest encoded range: beyond it, too few word-sized primes have the roots of unity."""


@dataclass(frozen=True)
class Context:
    """Tells an algorithm the settings of its run, and checks that the run stays within limits.

    ``memory`` is the bytes that tables may take, ``error`` the miss probability allowed to a Monte
    Carlo algorithm, and ``options`` the algorithm's own options, with defaults filled in.
    ``target`` is the value that the question ``exact`` asks for, in the units of the weights.
    Unless a ``witness`` is wanted, no tables need be kept to trace one back. A long run calls
    ``progress`` now and then, with the share of its work that is done.
    """

    memory: int
    error: float
    seed: int
    threads: int
    options: Mapping[str, str]
    question: str = OPTIMUM
    target: Number | None = None
    budget: Array = field(default_factory=new_budget, compare=False, repr=False)
    witness: bool = True
    progress: Callable[[float], None] = field(default=lambda _: None, compare=False, repr=False)

    def spend(self, operations: int = 0) -> None:
        """Count the work of an algorithm that prunes, so that `auto` can stop it."""
        self.budget[0] = max(-1, int(self.budget[0]) - operations)
        if self.budget[0] < 0:
            raise OverBudget

    def reserve(self, size: int, what: str) -> None:
        """Refuse the run if ``what`` takes more than the memory allowed, at ``size`` bytes."""
        if size > self.memory:
            raise Refused(
                f"{what} would take {brief(size)} bytes; {brief(self.memory)} are available"
            )

    def reserve_terms(self, problem: Problem, terms: int, beside: int = 0) -> None:
        """Refuse the run if its terms do not fit ``beside`` its tables, as Python numbers."""
        bits = max(map(abs, problem.values[:1] + problem.values[-1:]), default=0).bit_length()
        each = 128 + bits // 3
        if self.question == COUNT:  # It has an entry in a dict, whose key may be a fraction.
            each += 128 if problem.scale == 1 else 256 + problem.scale.bit_length() // 7
        self.reserve(beside + terms * each, f"decoding {terms:,} terms")

    def afford(self, operations: int, what: str) -> None:
        """Refuse a run that no table's size rules out, but that would never end."""
        if operations > MAX_OPERATIONS:
            raise Refused(
                f"{what} would take {brief(operations)} operations; "
                f"the limit is {brief(MAX_OPERATIONS)}"
            )


@dataclass(frozen=True)
class Answer:
    """What a combinatorial algorithm returns.

    ``value`` is in the integer units of ``problem.weights``, and ``None`` if nothing is feasible.
    ``witness`` is a solution, or a function that recovers one when it is asked for.
    ``message`` is a remark for the user.
    """

    value: Value
    witness: Any = None
    error_bound: float = 0.0
    details: Mapping[str, Any] = field(default_factory=dict)
    message: str = ""


@dataclass(frozen=True)
class Polynomial:
    """What an algebraic algorithm returns: the non-zero terms of the solution polynomial.

    ``positions`` has ``encoding.support.position(total)`` for each sum of exponents that occurs.
    ``counts`` are the coefficients of those terms, if they count solutions.
    ``witness`` recovers a solution at a given position. A combinatorial algorithm has no encoding,
    so its positions are the values themselves.
    """

    positions: Array | Sequence[int]
    counts: Array | Sequence[int] | None = None
    witness: Callable[[int], Any] | None = None
    error_bound: float = 0.0
    details: Mapping[str, Any] = field(default_factory=dict)
    message: str = ""

    @classmethod
    def of(cls, terms: Mapping[int, int], encoding: Encoding | None) -> "Polynomial":
        """From the number of solutions at each sum of exponents, or without an encoding, value."""
        position = encoding.support.position if encoding else int
        present = {position(int(exponent)): count for exponent, count in terms.items() if count}
        return cls([*present], [*present.values()])


@dataclass(frozen=True)
class Least:
    """What an algebraic algorithm returns if it finds the best term itself, by the paper's π.

    ``positions`` has the shape of the problem's value, and is negative where that is infinite.
    """

    positions: Array
    witness: Callable[[], Any] | None = None
    error_bound: float = 0.0
    details: Mapping[str, Any] = field(default_factory=dict)
    message: str = ""


@dataclass(frozen=True)
class Limit:
    """Restricts an algorithm to the instances that pass a test, such as "undirected graphs".

    A combinatorial algorithm's test sees the weights that the solver hands it. ``advice(problem)``
    is added to the refusal. ``lifted_by`` is an option and the value that turns the limit off.
    """

    text: str
    holds: Callable[[Any], bool]
    advice: Callable[[Any], str] | None = None
    lifted_by: tuple[str, str] | None = None


@dataclass(frozen=True)
class Algorithm:
    """One way to solve one problem.

    A combinatorial ``run(problem, context)`` returns an `Answer`; or if it ``counts``, a mapping
    from each value to its number of solutions, or a `Polynomial` of the values. An algebraic
    ``run(problem, encoding, context)`` returns a `Polynomial`, a `Least`, or a mapping from each
    sum of ``encoding.exponents`` to its number of solutions. ``counts`` promises exact counts.
    ``sums`` replaces ``problem.sums`` where intermediate sums go beyond those of solutions.
    ``options`` lists the values of each option, the default first. ``time`` is in words, for an
    algorithm without a ``cost``. A run beyond the ``limits`` or ``max_range`` is refused.
    ``examples`` adds to the problem's, where those would leave some code cold. ``needs`` maps each
    module that it imports only when it runs to the command that installs it, and ``depends`` lists
    files whose content decides whether a sweep's results stand. A ``heuristic`` promises only a
    feasible answer; if that is an option and its value, it is one under that option.
    ``sumset`` says that it takes listed sums in place of a range, up to ``max_sums`` of them; or in
    words, why it cannot. ``questions`` lists those that it answers, where `answers` would be wrong.
    An ``ordered`` one takes only encodings whose exponents are in the order of the values.
    """

    problem: str
    name: str
    kind: Kind
    run: Callable[..., Any]
    time: str = "not stated"
    memory: str = "not stated"
    source: str = "not stated"
    monte_carlo: bool = False
    counts: bool = False
    sums: Callable[[Any], Sums] | None = None
    options: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    cost: Cost | None = None
    limits: tuple[Limit, ...] = ()
    max_range: int = MAX_RANGE
    default: bool = False
    examples: Callable[[], list[Problem]] = list
    needs: Mapping[str, str] = field(default_factory=dict)
    depends: Sequence[str | PathLike[str]] = ()
    heuristic: bool | tuple[str, str] = False
    sumset: bool | str = False
    max_sums: int = MAX_SUMS
    questions: tuple[str, ...] = ()
    ordered: bool = False

    def answers(self, question: str) -> bool:
        """Counts answer any question. So does any solution polynomial, but for `count` itself."""
        if self.questions:
            return question in self.questions
        has_terms = self.counts or (self.kind == "algebraic" and question != COUNT)
        return question == OPTIMUM or (has_terms and problem_class(self.problem).single_valued)

    def is_heuristic(self, options: Mapping[str, str]) -> bool:
        return self.heuristic is True or self.heuristic in [*options.items()]

    @property
    def default_options(self) -> dict[str, str]:
        return {key: values[0] for key, values in self.options.items()}

    def sums_of(self, problem: Problem) -> Sums:
        """The sums that this algorithm must tell apart."""
        sums: object = self.sums(problem) if self.sums else problem.sums()
        if not isinstance(sums, Sums):
            raise InputError(
                f"`sums` of {self.problem} must give a doubling.Sums, not {shown(sums)}"
            )
        return sums

    def missing_module(self) -> str | None:
        """What it needs and cannot import, in words."""
        for module, command in self.needs.items():
            try:
                import_module(module)
            except ImportError as error:
                return f"{self.name} needs {module.partition('.')[0]} ({error}): {command}"
        return None

    def check_limits(self, problem: Problem, options: Mapping[str, str]) -> None:
        if missing := self.missing_module():
            raise Refused(missing)
        for limit in self.limits:
            if limit.lifted_by not in [*options.items()] and not limit.holds(problem):
                advice = f"; {limit.advice(problem)}" if limit.advice else ""
                raise Refused(f"{self.name} takes only {limit.text}{advice}")

    def prefers_order(self, ordered: Encoding, least: Encoding, context: Context) -> bool:
        """Whether an encoding in the order of the values suits it better than a shorter one."""
        return self.ordered and ordered.size <= self.max_range

    def check_range(self, encoding: Encoding) -> None:
        if encoding.size > self.max_range:
            dimension = len(encoding.generators)
            refusal = Refused(
                f"the encoded range is {brief(encoding.size)} (sums of up to {encoding.sums.most} "
                f"weights, {counted(dimension, 'coordinate')}); "
                f"the limit of the algorithm {self.name} is {self.max_range:,}"
            )
            refusal.range_limit = self.max_range
            raise refusal
        if self.ordered and not encoding.is_ordered:
            raise Refused(
                f"{self.name} computes only the extreme terms, so the exponents must be in the "
                f"order of the values, and those of this GAP with {len(encoding.generators)} "
                f"generators are not; the algorithm auto can choose another"
            )

    def check_cost(self, problem: Problem, context: Context, points: int = 1) -> None:
        if self.cost and not self.cost.worst_case:
            count = self.cost.operations(problem, context.options, points, context.question)
            context.afford(count, self.name)
