"""What runs on an instance."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Method:
    """A solver with its algorithm for one problem, and every setting that applies to them.

    ``departures`` are the settings and options that differ from their defaults.
    """

    problem: str
    solver: str
    algorithm: str
    label: str = field(compare=False)
    settings: dict[str, Any]
    options: dict[str, str]
    departures: dict[str, Any]
    line: int | None = field(default=None, compare=False)

    @property
    def keywords(self) -> dict[str, Any]:
        return self.settings | self.options
