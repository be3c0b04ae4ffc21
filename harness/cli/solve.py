"""The command that solves one instance."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from harness.cli import options

SETTINGS = None


def command(
    problem: options.ProblemName,
    file: Annotated[Path, Argument(help="The instance; its format is told from the content.")],
    solver: Annotated[
        str | None, Option(help="How the weights are treated; by default naive.")
    ] = None,
    algorithm: Annotated[
        str | None,
        Option(
            help="See `doubling list`. With no --solver either, auto steps in on hard instances."
        ),
    ] = None,
    format: options.Format = None,
    polynomial: Annotated[
        bool, Option("--polynomial", help="Also count the solutions at every value.")
    ] = False,
    seed: Annotated[int, Option(help="The seed of a randomised algorithm.")] = 0,
    option: Annotated[
        list[str] | None, Option(help="An option of the algorithm.", metavar="KEY=VALUE")
    ] = None,
    time_limit: Annotated[
        str | None, Option(help="Stop after so long, such as 10s or 2m.", metavar="TIME")
    ] = None,
    as_json: options.AsJson = False,
    plugin: options.Plugins = None,
    **declared: str | None,
) -> None:
    """Solve one instance, and print the value and an optimal solution."""
    import doubling
    from doubling.algorithms import expected_best
    from doubling.algorithms.auto import AUTO
    from doubling.formats.reading import instance_in
    from doubling.solvers.advice import reason_for_auto
    from doubling.solvers.choice import choose, choose_solver
    from doubling.solvers.outline import check_vertices
    from harness.cli.solution_text import refusal_as_json, solve_and_print

    seconds = None if time_limit is None else _seconds(time_limit)
    free_choice, solver = solver is None and algorithm is None and not option, solver or "naive"
    choose_solver(solver, [problem], "write --solver {} --algorithm {}")
    parameters, given = options.arguments(declared, problem, solver)
    for text in option or []:
        key, equals, given[key] = text.partition("=")
        if not equals:
            raise doubling.InputError(f"--option takes KEY=VALUE, not {text!r}")
    chosen = choose(problem, solver, algorithm, given, polynomial)  # Before a large file is read.
    method = {"solver": solver, "algorithm": chosen.algorithm.name}
    on_size = partial(check_vertices, chosen.algorithm, or_auto=free_choice)
    with refusal_as_json({"problem": problem} | method, as_json):
        instance = instance_in(file, problem, parameters | {"format": format}, on_size)
    options.tell(file, instance.reading)
    if free_choice and (reason := reason_for_auto(instance)):
        method["algorithm"], first = AUTO, expected_best(instance)[0].name
        echo(f"note: {reason}; turning to auto, which expects most of {first}", err=True)
    keywords = given | method | {"polynomial": polynomial, "seed": seed}
    solve_and_print(instance, keywords, as_json, seconds)


def _seconds(text: str) -> float:
    from doubling.errors import InputError
    from harness.config.units import seconds

    try:
        if limit := seconds(text):
            return limit
    except InputError as error:
        raise InputError(f"--time-limit: {error}") from None
    raise InputError("--time-limit: the limit must be more than 0")
