"""What a sweep and its workers send each other. None of it needs a shared file system."""

from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeAlias

from doubling.exact import Number
from harness.model.limits import Limits
from harness.model.methods import Method
from harness.model.records import Record

Action: TypeAlias = Literal["run", "retime", "count", "dump", "check", "needs"]


@dataclass(frozen=True)
class Generated:
    """The arguments of `generators.generate`."""

    problem: dict[str, Any]
    weights: dict[str, Any]
    seed: int


@dataclass(frozen=True)
class Shipped:
    """A file, with its path where the sweep runs."""

    path: str
    data: bytes


@dataclass(frozen=True)
class Stored:
    """An instance file, and how to read it."""

    problem: str
    file: Shipped
    parameters: dict[str, Any]


@dataclass(frozen=True)
class PickledInstance:
    """A pickled problem, its pickled planted GAP if asked for, and the columns that describe it."""

    problem: bytes
    planted: bytes | None
    columns: Record


@dataclass(frozen=True)
class Task:
    """What a worker is to do with an instance.

    ``run`` and ``retime`` time a method on it, for the first and for a later round, and ``count``
    counts its instructions. ``dump`` writes it out, and ``check`` only makes it. ``needs`` does not
    even that, but looks for what the method needs, and for Valgrind if the sweep ``counts``.
    ``made`` is the instance, if it is at hand. ``keep`` names the files to send back.
    """

    action: Action
    instance_id: str
    source: Generated | Stored
    limits: Limits
    method: Method | None = None
    seed: int = 0
    made: PickledInstance | None = None
    counts: bool = False
    keep: frozenset[str] = frozenset()
    target: Number | None = None

    @property
    def needs_planted(self) -> bool:
        return self.method is not None and self.method.settings.get("finder") == "planted"


@dataclass
class Outcome:
    """What came of a task.

    ``bad_input`` says why there is no such instance, and ``missing`` what the machine must install.
    ``text`` is the instance after a dump, and ``made`` after the preparation of a count. A check
    gives the columns that have ``described`` it. ``machine`` describes where the task ran.
    ``kept`` has the solution and the log, and ``shared_files`` what a program wrote into the
    config's folder.

    ``accident`` says why the task must be tried again. If there are ``columns`` too, the solver may
    have brought it about itself, and they are its result if it does so every time. A ``starved``
    run timed out while it waited for a core.
    """

    columns: Record = field(default_factory=dict)
    bad_input: str | None = None
    missing: str | None = None
    text: str | None = None
    made: PickledInstance | None = None
    described: Record = field(default_factory=dict)
    accident: str | None = None
    starved: bool = False
    kept: dict[str, bytes] = field(default_factory=dict)
    shared_files: set[str] = field(default_factory=set)
    machine: Record = field(default_factory=dict)


class Pool(Protocol):
    """Numbered slots, each of which works on one task at a time."""

    def capacity(self) -> int:
        """The number of slots, which may change."""

    def submit(self, slot: int, task: Task) -> None: ...

    def collect(self, seconds: float) -> list[tuple[int, Outcome]]:
        """Wait at most so long for some task to finish."""

    def close(self) -> None:
        """Stop all that is running."""
