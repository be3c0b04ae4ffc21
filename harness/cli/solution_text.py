"""What ``doubling solve`` prints."""

import json
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

import doubling
from doubling.errors import Refused, TimedOut
from doubling.exact import brief, format_number, format_value
from doubling.problems import Problem
from doubling.solvers.solution import Solution
from harness.cli.systems import is_unix, require_unix


def solve_and_print(
    problem: Problem, keywords: dict[str, Any], as_json: bool, seconds: float | None
) -> None:
    method = {"problem": problem.name} | {key: keywords[key] for key in ("solver", "algorithm")}
    reading = {"reading": problem.reading and asdict(problem.reading)}

    def text() -> str:
        solution = doubling.solve(problem, **keywords)
        if as_json:
            return json.dumps({"status": solution.status, **method, **_facts(solution), **reading})
        return "\n".join(_lines(problem, solution))

    with refusal_as_json(method | reading, as_json):
        if seconds:
            require_unix("--time-limit")
        if is_unix():
            from harness.cli.stoppable import stoppable

            print(stoppable(text, seconds))
        else:
            print(text())


@contextmanager
def refusal_as_json(facts: dict[str, Any], as_json: bool) -> Iterator[None]:
    """Print the JSON object of a refusal, if one is asked for, and raise it all the same."""
    try:
        yield
    except (Refused, MemoryError, TimedOut) as error:
        if as_json:
            status = {MemoryError: "memout", TimedOut: "timeout"}.get(type(error), "refused")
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
    if solution.polynomial is not None:
        terms = solution.polynomial.items()
        facts["polynomial"] = {format_number(v): format_number(count) for v, count in terms}
    return facts


def _lines(problem: Problem, solution: Solution) -> Iterator[str]:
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
    if solution.polynomial is not None:
        yield "polynomial (value, number of solutions):"
        for value, count in solution.polynomial.items():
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
