"""An algorithm's running time, stated once: for ``list``, ``analyze``, refusals and reports."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from doubling.algorithms.formula import Formula
from doubling.algorithms.questions import OPTIMUM
from doubling.errors import InputError, unknown_name
from doubling.problems import Problem

SYMBOLS = {"n": "size", "m": "edges or entries", "R": "encoded range"}


class Cost:
    """States an algorithm's running time, as a number of operations on machine words.

    An addition with a minimum counts 1, and a multiplication in a finite field 4. Vector
    instructions divide a count by about 8. Such constant factors matter only to ``analyze``.

    Args:
        formula: in the `SYMBOLS`, and the problem's parameters or their symbols.
        cases: formulas that replace it. A key is the value of an option, or a property ``is_KEY``
            of the instance; the first that applies counts.
        count: the operations on an instance, for each exponent, where the formula is far too high.
        counting: takes the place of ``count`` for the questions ``count`` and ``exact``.
        worst_case: the algorithm often ends far sooner, so no run is refused for its count.
            ``count`` is then a guess at its usual work.
        each_word: ``False`` if the work is mostly on the weights' top bits, however long they are.
        least_bytes: the least memory on an instance. No refusal recommends what cannot fit.

    >>> print(Cost("n^3 R", strassen="n^2.807 R"))
    n^3 R; strassen: n^2.807 R
    """

    def __init__(
        self,
        formula: str,
        *,
        count: Callable[[Any], int] | None = None,
        counting: Callable[[Any], int] | None = None,
        worst_case: bool = False,
        each_word: bool = True,
        least_bytes: Callable[[Any], int] | None = None,
        **cases: str,
    ) -> None:
        self.formula, self.cases, self.count, self.worst_case = formula, cases, count, worst_case
        self.each_word, self.least_bytes = each_word, least_bytes or (lambda _: 0)
        self.counting = counting

    def __str__(self) -> str:
        return "; ".join([self.formula, *(f"{key}: {text}" for key, text in self.cases.items())])

    def check(self, cls: type[Problem], option_values: Collection[str], ranged: bool) -> None:
        """Raise `InputError` unless each name and each case means something."""
        known = [name for name in SYMBOLS if ranged or name != "R"]
        for parameter in (p for p in cls.parameters if p.kind in (int, float, list)):
            known += filter(None, [parameter.name, parameter.symbol])
        for text in (self.formula, *self.cases.values()):
            if not isinstance(text, str):
                raise InputError(f"a cost is a formula such as 'n^3', not {text!r}")
            if unknown := Formula.parse(text).names.difference(known):
                raise InputError(unknown_name(f"name in the cost {text!r}:", min(unknown), known))
        cases = [*option_values, *(name[3:] for name in dir(cls) if name.startswith("is_"))]
        if unknown_cases := self.cases.keys() - cases:
            raise InputError(unknown_name("case of a cost", min(unknown_cases), cases))

    def stated(self, cls: type[Problem], applies: Callable[[str], bool]) -> str:
        """The formula of the case that applies, with each parameter under its full name."""
        text = next((text for key, text in self.cases.items() if applies(key)), self.formula)
        for parameter in (p for p in cls.parameters if p.symbol):
            text = re.sub(rf"(?<![A-Za-z_]){parameter.symbol}\b", parameter.name, text)
        return text

    def on(self, problem: Problem, options: Mapping[str, str]) -> str:
        """The cost's formula for an instance and the algorithm's options."""
        return self.stated(
            type(problem),
            lambda key: key in options.values() or getattr(problem, f"is_{key}", False),
        )

    def operations(
        self, problem: Problem, options: Mapping[str, str], points: int = 1, question: str = OPTIMUM
    ) -> int:
        """The count for an instance, at an encoded range of ``points``."""
        if count := self.count if question == OPTIMUM else self.counting or self.count:
            return count(problem) * (points if "R" in Formula.parse(self.formula).names else 1)
        sizes = {"n": problem.n, "m": len(problem.slots), "R": points}
        return Formula.parse(self.on(problem, options)).count(
            self.parameters(problem, options) | sizes
        )

    def parameters(self, problem: Problem, options: Mapping[str, str]) -> dict[str, Any]:
        """The value of each parameter that the formula names. A list stands for its length."""
        names = Formula.parse(self.on(problem, options)).names
        return {
            name: len(value) if isinstance(value, tuple) else value
            for name, value in problem.arguments.items()
            if name in names
        }
