"""The command that solves one instance."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from harness.cli import arguments

SETTINGS = None


def command(
    problem: arguments.ProblemName,
    file: Annotated[
        Path, Argument(help="The instance file. Its format is recognised from its content.")
    ],
    solver: Annotated[
        str | None,
        Option(
            help="How to treat the weights, such as naive, gap or shrink. The default is naive."
        ),
    ] = None,
    algorithm: Annotated[
        str | None,
        Option(
            help="The algorithm, as named by `doubling list`. If you give neither this nor "
            "--solver, one is chosen to suit the instance."
        ),
    ] = None,
    format: arguments.Format = None,
    question: Annotated[
        str | None,
        Option(
            help="What to find: an optimal solution, the number of solutions of each value, or a "
            "solution whose value is --target.",
            metavar="optimum|count|exact",
        ),
    ] = None,
    target: arguments.Target = None,
    polynomial: Annotated[
        bool,
        Option("--polynomial", help="Count the solutions of each value, and print all the counts."),
    ] = False,
    csv: Annotated[
        Path | None,
        Option(
            help="Count the solutions of each value, and write the counts to this file.",
            metavar="FILE",
        ),
    ] = None,
    plot: Annotated[
        Path | None,
        Option(
            help="Count the solutions of each value, and plot them as PNG, PDF or SVG.",
            metavar="FILE",
        ),
    ] = None,
    seed: Annotated[int, Option(help="The seed of a randomised algorithm.")] = 0,
    option: Annotated[
        list[str] | None,
        Option(
            help="Set an option of the algorithm. `doubling list` shows the options.",
            metavar="KEY=VALUE",
        ),
    ] = None,
    time_limit: Annotated[
        str | None, Option(help="Stop after this time, such as 10s or 2m.", metavar="TIME")
    ] = None,
    as_json: arguments.AsJson = False,
    plugin: arguments.Plugins = None,
    **declared: str | None,
) -> None:
    """Solve one instance, and print the value and a solution."""
    import doubling
    from doubling.algorithms.questions import EXACT, OPTIMUM, question_of
    from doubling.analysis.suggestion import suggestion
    from doubling.formats import instance_in
    from doubling.problems.registry import problems_with
    from doubling.solvers.choice import choose, choose_solver
    from doubling.solvers.outline import check_vertices
    from doubling.solvers.registry import solvers_with
    from harness.cli.terminal.solution_text import Output, refusal_as_json, solve_and_print

    seconds = None if time_limit is None else _seconds(time_limit)
    free_choice, solver = solver is None and algorithm is None and not option, solver or "naive"
    choose_solver(solver, [problem], "write --solver {} --algorithm {}")
    asked = {"question": question, "target": target}
    for key in asked:  # A plug-in may have a parameter or a setting of this name.
        if problem in problems_with(key) or solver in solvers_with(key):
            declared[key], asked[key] = asked[key], None
    goal, counts = arguments.target_of(asked["target"]), polynomial or bool(csv or plot)
    question = question_of(
        asked["question"], counts, goal is not None or asked["question"] == EXACT
    )
    output = Output(as_json, polynomial, csv, plot)
    parameters, given = arguments.arguments(declared, problem, solver)
    for text in option or []:
        key, equals, given[key] = text.partition("=")
        if not equals:
            raise doubling.InputError(f"--option takes KEY=VALUE, not {text!r}")
    chosen = choose(problem, solver, algorithm, given, question)  # Before a large file is read.
    method = {"solver": solver, "algorithm": chosen.algorithm.name}
    on_size = partial(check_vertices, chosen.algorithm, or_auto=free_choice)
    with refusal_as_json({"problem": problem} | method, as_json):
        instance = instance_in(file, problem, parameters | {"format": format}, on_size)
    arguments.tell(file, instance.reading)
    stated = instance.reading and instance.reading.target
    if goal is None and not counts and asked["question"] in (None, EXACT):
        goal, question = stated, question_of(asked["question"], False, stated is not None)
        method["algorithm"] = choose(problem, solver, algorithm, given, question).algorithm.name
    if free_choice:
        changes, notes = suggestion(instance, question)
        method |= changes
        for note in notes:
            echo(f"note: {note}", err=True)
    keywords = given | method | {"seed": seed}
    keywords |= {} if question == OPTIMUM else {"question": question, "target": goal}
    solve_and_print(instance, keywords, output, seconds)


def _seconds(text: str) -> float:
    from doubling.errors import InputError
    from harness.model.units import seconds

    try:
        if limit := seconds(text):
            return limit
    except InputError as error:
        raise InputError(f"--time-limit: {error}") from None
    raise InputError("--time-limit: the limit must be more than 0")
