"""What ``doubling solve`` prints."""

import json
import sys
import time
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import doubling
from doubling.errors import InputError, Refused, TimedOut
from doubling.exact import Number, brief, format_number, format_value
from doubling.formats import write_text
from doubling.problems import Problem
from doubling.solvers.solution import Solution
from doubling.wording import counted
from harness.cli.systems import is_unix, require_unix
from harness.model.statuses import MEMOUT, REFUSED, TIMEOUT

_ENDS = 10
"""The number of terms that are shown at each end of a long polynomial."""
_QUIET_SECONDS = 10


@dataclass(frozen=True)
class Output:
    """How the answer is given. Unless the polynomial is to be ``whole``, text shows its ends."""

    as_json: bool
    whole: bool
    csv: Path | None
    plot: Path | None

    def __post_init__(self) -> None:
        if self.plot and self.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
            raise InputError("--plot: the file's name must end in .png, .pdf or .svg")
        for path in filter(None, (self.csv, self.plot)):
            if not path.parent.is_dir() or path.is_dir():
                raise InputError("cannot write: this is a folder, or its folder is missing", path)

    def save(self, terms: Mapping[Number, int]) -> None:
        if self.csv:
            rows = (f"{format_number(v)},{format_number(count)}\n" for v, count in terms.items())
            write_text(self.csv, "value,solutions\n" + "".join(rows))
        if self.plot:
            from harness.report.polynomial import draw_polynomial

            draw_polynomial(terms, self.plot)


def solve_and_print(
    problem: Problem, keywords: dict[str, Any], output: Output, seconds: float | None
) -> None:
    method = {"problem": problem.name} | {key: keywords[key] for key in ("solver", "algorithm")}
    as_json = output.as_json
    reading = {"reading": problem.reading and asdict(problem.reading)}

    def answer() -> tuple[str, Mapping[Number, int] | None]:
        solution = doubling.solve(problem, on_progress=_progress(), **keywords)
        terms = solution.polynomial if output.csv or output.plot else None
        if as_json:
            facts = {"status": solution.status, **method, **_facts(solution), **reading}
            return json.dumps(facts), terms
        return "\n".join(_lines(problem, solution, output.whole)), terms

    with refusal_as_json(method | reading, as_json):
        if seconds:
            require_unix("--time-limit")
        if is_unix():
            from harness.cli.stoppable import stoppable

            text, terms = stoppable(answer, seconds)
        else:
            text, terms = answer()
    print(text)
    if terms is not None:
        output.save(terms)


def _progress() -> Callable[[float], None]:
    """What tells the user, now and then, how far a long run is."""
    told = time.monotonic()

    def tell(share: float) -> None:
        nonlocal told
        if time.monotonic() - told >= _QUIET_SECONDS:
            told = time.monotonic()
            print(f"note: about {share:.0%} done", file=sys.stderr, flush=True)

    return tell


@contextmanager
def refusal_as_json(facts: dict[str, Any], as_json: bool) -> Iterator[None]:
    """Print the JSON object of a refusal, if one is asked for, and raise it all the same."""
    try:
        yield
    except (Refused, MemoryError, TimedOut) as error:
        if as_json:
            status = {MemoryError: MEMOUT, TimedOut: TIMEOUT}.get(type(error), REFUSED)
            print(json.dumps({"status": status, "value": None, **facts, "message": str(error)}))
        raise


def _facts(solution: Solution) -> dict[str, Any]:
    facts = {
        "value": format_value(solution.value),
        "witness": solution.witness,
        "error_bound": solution.error_bound,
        "encoded_range": format_value(solution.encoded_range),
        "gap_dimension": solution.gap_dimension,
        "gap_volume": format_value(solution.gap_volume),
        "message": solution.message,
    }
    if solution.target is not None:
        facts["target"] = format_number(solution.target)
    if solution.polynomial is not None:
        terms = solution.polynomial.items()
        facts["polynomial"] = {format_number(v): format_number(count) for v, count in terms}
    return facts


def _lines(problem: Problem, solution: Solution, whole: bool) -> Iterator[str]:
    yield f"status: {solution.status}"
    if solution.value is not None:
        yield f"value:{_laid_out(format_value(solution.value), 'inf')}"
    if solution.witness is not None:
        name, in_rows = problem.witness.name, problem.witness.form == "edges"
        yield f"{name}:{_laid_out(solution.witness, '-', in_rows)}"
    yield f"method: {solution.solver} with {solution.algorithm}"
    if solution.gap_dimension is not None and solution.gap_volume is not None:
        yield f"GAP: dimension {solution.gap_dimension}, volume {brief(solution.gap_volume)}"
    if solution.encoded_range is not None:
        yield f"encoded range: {brief(solution.encoded_range)}"
    if solution.error_bound:
        yield f"error bound: {solution.error_bound:.2g}"
    if solution.message:
        yield f"note: {solution.message}"
    if solution.target is not None and solution.value is None:
        yield f"note: no solution has the value {format_number(solution.target)}"
    if (terms := solution.polynomial) is not None:
        total, best = sum(terms.values()), terms.get(solution.value, 0)
        yield f"solutions: {format_number(total)} at {counted(len(terms), 'value')}"
        yield f"optimal solutions: {format_number(best)}"
        yield "polynomial (value, number of solutions):"
        pairs = list(terms.items())
        hidden = 0 if whole or len(pairs) <= 3 * _ENDS else len(pairs) - 2 * _ENDS
        for at, (value, count) in enumerate(pairs[:_ENDS] + pairs[_ENDS + hidden :]):
            if hidden and at == _ENDS:
                yield f"  ... {hidden:,} more values; --polynomial or --csv gives them all"
            yield f"  {format_number(value)} {format_number(count)}"


def _laid_out(entries: Any, missing: str, rows: bool = False) -> str:
    """What follows a colon: an entry or a list on the same line, and a matrix a row a line."""
    if not isinstance(entries, list | tuple):
        return f" {_word(entries, missing)}"
    if entries and (rows or isinstance(entries[0], list)):
        return "".join(f"\n {_laid_out(list(row), missing)}" for row in entries)
    return "".join(f" {_word(entry, missing)}" for entry in entries)


def _word(entry: Hashable, missing: str) -> str:
    if entry is None:
        return missing
    text = format_number(entry) if isinstance(entry, int) else str(entry)
    plain = text.isprintable() and text.split() == [text]
    return text if plain else json.dumps(text, ensure_ascii=False)
