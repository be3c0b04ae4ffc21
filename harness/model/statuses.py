"""The ways in which a run can end, each declared once.

Tables, figures, findings, pruning, resuming and the list in docs/results.md all follow from
`STATUSES`. To add a status, declare it here, and give it to a run where that case arises.
"""

from dataclasses import dataclass
from typing import Any, Literal

from harness.model.values import names_with


@dataclass(frozen=True)
class Status:
    """What the harness must know about the runs that ended in one way.

    Attributes:
        kind: a run with an ``answer`` is solved, and all others are not. One that was ``stopped``
            might have ended otherwise with more time or memory. A ``miss`` is allowed for some
            methods, and a ``fault`` never is. Misses and faults are reported one by one.
        deed: what a solver did, in a finding. The braces stand for some instances.
        sign: its words in the legend of a figure, and its Matplotlib marker.
        limit: the run is repeated if this limit is raised.
        at_limit: the run is known to need more than that limit, so its cost has a lower bound.
        prunes: larger instances are skipped after it, if the config asks for that.
        by_exit_code: a program may report it, through the key ``exit_codes``.
        stored: a record can have it. Any other status arises in a report.
    """

    name: str
    meaning: str
    kind: Literal["answer", "stopped", "miss", "fault"]
    deed: str = ""
    sign: tuple[str, str] = ("crashed, wrong or missed", "*")
    limit: Literal["time", "memory"] | None = None
    at_limit: bool = False
    prunes: bool = False
    by_exit_code: bool = False
    stored: bool = True


STATUSES: dict[str, Status] = {}
"""In the order of a table's columns."""


def _declare(name: str, meaning: str, **facts: Any) -> str:
    STATUSES[name] = Status(name, meaning, **facts)
    return name


OK = _declare("ok", "The solver gave an answer.", kind="answer", by_exit_code=True)
INFEASIBLE = _declare(
    "infeasible", "The solver found that there is no solution.", kind="answer", by_exit_code=True
)
TIMEOUT = _declare(
    "timeout",
    "The run was stopped at the limit on wall time or CPU time. It has no `seconds`.",
    kind="stopped",
    deed="hit the time limit{limit} on {}",
    sign=("timed out", "^"),
    limit="time",
    at_limit=True,
    prunes=True,
    by_exit_code=True,
)
MEMOUT = _declare(
    "memout",
    "The run was stopped at the memory limit. It has no `seconds`.",
    kind="stopped",
    deed="ran out of memory on {}",
    sign=("out of memory", "s"),
    limit="memory",
    at_limit=True,
    prunes=True,
    by_exit_code=True,
)
REFUSED = _declare(
    "refused",
    "The method does not apply to the instance, or would need too much time or memory. `message` "
    "says which.",
    kind="stopped",
    deed="refused {}",
    sign=("refused", "x"),
    limit="memory",
    by_exit_code=True,
)
PRUNED = _declare(
    "pruned",
    "The run was not started, because a smaller one met a limit.",
    kind="stopped",
    deed="skipped {} after failing on a smaller instance",
    sign=("skipped (pruned)", "_"),
    limit="time",
)
UNCOUNTED = _declare(
    "uncounted",
    "In a report on instructions, the run was solved but its count failed.",
    kind="stopped",
    deed="could not be counted on {}",
    sign=("not counted", "v"),
    stored=False,
)
MISSED = _declare(
    "missed",
    "A Monte Carlo run gave a worse value than another run, as its `error_bound` allows. Or a "
    "heuristic found nothing.",
    kind="miss",
    deed="missed the answer on {}",
)
CRASHED = _declare(
    "crashed",
    "An exception or a signal ended the run, or an untimed step met its limit. `message` has the "
    "traceback.",
    kind="fault",
    deed="crashed on {}",
    by_exit_code=True,
)
WRONG = _declare(
    "wrong",
    "The answer contradicts its own witness, the problem, another run or a known optimum, or it "
    "breaks its `guarantee`.",
    kind="fault",
    deed="gave a wrong answer on {}",
)


def statuses_with(**facts: object) -> tuple[str, ...]:
    """The statuses that are declared with these facts. A tuple allows any of its values.

    >>> statuses_with(kind=("miss", "fault"), by_exit_code=False)
    ('missed', 'wrong')
    """
    return names_with(STATUSES.values(), facts)


ANSWERED = statuses_with(kind="answer")
FAULTS = statuses_with(kind="fault")
UNSOLVED = tuple(name for name in STATUSES if name not in ANSWERED)
