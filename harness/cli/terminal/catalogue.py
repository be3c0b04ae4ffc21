"""The text of ``doubling list``, from what problems, algorithms and solvers declare."""

from collections.abc import Iterator

from doubling.additive.finders import FINDERS
from doubling.algorithms import algorithm_names, get_algorithm
from doubling.algorithms.cost import SYMBOLS
from doubling.algorithms.interface import MAX_RANGE, Algorithm
from doubling.algorithms.questions import EXACT, QUESTIONS
from doubling.encoding.sumset import MAX_SUMS
from doubling.formats import FORMATS
from doubling.problems import PROBLEMS, Problem
from doubling.solvers import SOLVERS
from doubling.wording import listed
from generators import SHAPES, WEIGHT_FAMILIES


def catalogue() -> Iterator[str]:
    yield "Solvers"
    for name, solver in SOLVERS.items():
        yield f"  {name:<10} {solver.summary}".rstrip()
        yield f"  {'':<10} Settings: {', '.join(solver.settings)}"
    yield ""
    yield "Questions"
    yield from (f"  {name:<10} {question.asks}" for name, question in QUESTIONS.items())
    yield ""
    legend = ", ".join(f"{symbol}: {meaning}" for symbol, meaning in SYMBOLS.items())
    yield "Problems and their algorithms"
    yield f"  Times are rough counts of operations on machine words. The letters are {legend}."
    for problem, cls in PROBLEMS.items():
        yield f"  {problem}{_parameters(cls)}"
        for name in algorithm_names(problem):
            yield from _describe(get_algorithm(problem, name))
    yield ""
    yield f"Shapes: {', '.join(SHAPES)}"
    yield f"Weight families: {', '.join(WEIGHT_FAMILIES)}"
    yield f"Finders: {', '.join(FINDERS)}, planted (in sweeps)"
    yield f"Formats: {', '.join(FORMATS)}"


def _parameters(cls: type[Problem]) -> str:
    each = [f"{' or '.join(filter(None, [p.name, p.symbol]))}: {p.help}" for p in cls.parameters]
    return f" ({'; '.join(each)})" if each else ""


def _describe(algorithm: Algorithm) -> Iterator[str]:
    questions = [name for name in QUESTIONS if algorithm.answers(name)]
    problem, name = algorithm.problem, algorithm.name
    able = [n for n, s in SOLVERS.items() if name in s.algorithms(problem, questions[0])]
    solvers = listed(able, most=len(able))
    default = algorithm_names(algorithm.problem, algorithm.kind)[0] == algorithm.name
    facts = [f"the default for {solvers}" if default else f"for {solvers}"]
    promise = "Monte Carlo" if algorithm.monte_carlo else "exact"
    facts.append("a heuristic" if algorithm.heuristic is True else promise)
    if isinstance(algorithm.heuristic, tuple):
        facts.append(f"a heuristic under {'='.join(algorithm.heuristic)}")
    if algorithm.counts:
        facts.append("counts solutions")
    elif EXACT in questions:
        facts.append("takes a target")
    facts += [f"option {key}={'|'.join(values)}" for key, values in algorithm.options.items()]
    limits = [limit.text for limit in algorithm.limits]
    if algorithm.max_range != MAX_RANGE:
        limits.append(f"R up to {algorithm.max_range:,}")
    if algorithm.max_sums != MAX_SUMS:
        limits.append(f"up to {algorithm.max_sums:,} sums under sumset")
    yield f"    {algorithm.name}: {'; '.join(facts)}"
    yield f"      time:   {algorithm.cost or algorithm.time}"
    yield f"      memory: {algorithm.memory}"
    if limits:
        yield f"      limits: {'; '.join(limits)}"
    yield f"      source: {algorithm.source}"
