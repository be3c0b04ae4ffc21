"""From a file to an instance, with an account of how it was read."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from doubling.errors import InputError
from doubling.exact import Number, format_number
from doubling.formats.cleaning import settle
from doubling.formats.content import UNWEIGHTED, Content, MissingParameter
from doubling.formats.field import foreign
from doubling.formats.registry import detect, format_named
from doubling.formats.request import OPTIONS, Request
from doubling.formats.tables import kinds, weights
from doubling.formats.tables.table import Table, table_of
from doubling.formats.text.decoding import FilePath, blaming, read_text
from doubling.formats.text.parameters import in_comment
from doubling.formats.text.rows import Row
from doubling.gc_pause import uncollected
from doubling.problems import GraphProblem, PairwiseProblem, Problem, problem_class
from doubling.problems.base import Reading
from doubling.problems.registry import parameter_of, problems_with
from doubling.wording import counted


def instance_in(
    path: FilePath,
    problem: str,
    given: Mapping[str, Any],
    on_size: Callable[[int], None] | None = None,
) -> Problem:
    """Read an instance. ``given`` has the problem's parameters and the reader's `OPTIONS`."""
    cls = problem_class(problem)
    options, parameters = _apart(given, problem)
    fixed_sense = "" if problem in problems_with("sense") else cls.sense
    if parameters.get("sense") in ("", fixed_sense):
        del parameters["sense"]  # It is empty, or repeats the fixed sense of the problem.
    parameters = {key: parameter_of(problem, key).check(v) for key, v in parameters.items()}
    request = Request(problem, options, on_size)
    with _opened(path, request) as text:
        content = _content(text, request)
        content.parameters |= parameters
        return _built(content, problem, request)


def weights_in(
    path: FilePath, problem: str | None, given: Mapping[str, Any]
) -> tuple[Problem | list[Number], Reading | None]:
    """An instance if the problem is given or can be told, and else the weights."""
    options, parameters = _apart(given, problem)
    owners = [name for key in parameters for name in problems_with(key)]
    if problem is not None or owners:
        instance = instance_in(path, problem or owners[0], given)
        return instance, instance.reading
    request = Request(None, options)
    with _opened(path, request) as text:
        if _is_list(text, request):
            content = weights.parse(text, request)
            summary = f"list: {counted(len(content.operands[0]), 'number')}{content.weights}"
            return content.operands[0], _reading(summary, request)
        content = _content(text, request)
        with suppress(MissingParameter):
            if content.problem is not None:
                instance = _built(content, content.problem, request)
                return instance, instance.reading
        edges = content.graph.edges if content.graph else ()
        numbers = [weight for u, v, weight in edges if u != v]
        summary = f"{content.format}: {counted(len(numbers), 'edge')}; {content.weights}"
        return numbers, _reading(summary, request)


@contextmanager
def table_in(path: FilePath) -> Iterator[Table]:
    """The rows of a text or of JSON, whatever they mean. Errors of the block name the file."""
    request = Request(options={"format": "list"})
    with _opened(path, request) as text:
        yield weights.unpack(text, request)


def _apart(given: Mapping[str, Any], problem: str | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options, checked, and the parameters."""
    parameters = {key: value for key, value in given.items() if value is not None}
    if type(parameters.get("weight")) is int and problem not in problems_with("weight"):
        parameters["weight"] = str(parameters["weight"])
    if isinstance(parameters.get("ends"), list | tuple) and problem not in problems_with("ends"):
        parameters["ends"] = ",".join(map(str, parameters["ends"]))
    names = [key for key in parameters if key in OPTIONS and problem not in problems_with(key)]
    return {key: OPTIONS[key].check(parameters.pop(key)) for key in names}, parameters


@contextmanager
def _opened(path: FilePath, request: Request) -> Iterator[str]:
    text = read_text(path)
    if not text.strip():
        raise InputError("the file is empty", path)
    with blaming(path), uncollected():
        try:
            yield text
        except InputError as error:
            if request.unit == "line" or error.line is None:
                raise
            place = f"{request.unit} {error.line}: " if error.line else ""
            raise InputError(place + error.cause) from None
        finally:
            table_of.cache_clear()


def _is_list(text: str, request: Request) -> bool:
    if asked := request.option("format"):
        return bool(asked == "list")
    if request.options.keys() - {"weight", "header"} or detect(text, request):
        return False
    found = kinds.unpack(text, Request(None, request.options))
    return isinstance(found, Table) and weights.is_list(found)


def _content(text: str, request: Request) -> Content:
    name = request.option("format") or detect(text, request)
    chosen = None if name is None else format_named(name)
    try:
        content = (kinds.parse if chosen is None else chosen.read)(text, request)
    except InputError:
        if chosen is None:
            foreign.refuse_code(text)
        raise
    content.format = content.format or name
    if chosen is None or chosen.plain:
        stated = {key: value for key, value in content.parameters.items() if value is not None}
        content.parameters = in_comment(text, request.problem) | request.stated | stated
    settle(content, request)
    return content


def _built(content: Content, problem: str, request: Request) -> Problem:
    instance = content.build(problem)
    if isinstance(instance, GraphProblem):
        _doubt_reading(content, instance, request)
        kind, items = ("directed", "arc") if instance.directed else ("undirected", "edge")
        sizes = counted(instance.n, "vertex", "vertices"), counted(len(instance.ends), items)
        held = f"{kind}, {', '.join(sizes)}; {content.weights}"
    elif isinstance(instance, PairwiseProblem):
        a, b = (" × ".join(map(str, s)) for s in (instance.left_shape, instance.right_shape))
        held = f"a of size {a}, and b of size {b}"
    else:
        held = counted(instance.n, "weight") + (content.weights if content.format == "list" else "")
    target = _target(content, instance)
    held += "" if target is None else f"; the target is {target}"
    guessed = content.format in kinds.KINDS and "format" not in request.options
    reading = _reading(f"{content.format}: {held}", request)
    instance.reading = replace(reading, guessed=guessed, target=target)
    return instance


def _target(content: Content, instance: Problem) -> str | None:
    """The value to look for, unless the problem has a parameter of that name."""
    written = content.parameters.get("target")
    if written is None or "target" in instance.arguments or not instance.single_valued:
        return None
    return format_number(Row(written.line, []).number(written.text))


def _doubt_reading(content: Content, instance: GraphProblem, request: Request) -> None:
    """Refuse a table of points that was read as edges, which gives no or only one solution."""
    if not content.other_reading or instance.name not in ("tsp", "spanning-tree"):
        return
    cure = f"{content.other_reading}; if they are edges, give --format edges"
    cycle = content.weights == UNWEIGHTED and len(instance.ends) == instance.n
    if reason := instance.obstacle() or (cycle and "the graph would be one unweighted cycle"):
        raise InputError(f"the rows are probably not edges, since {reason}; {cure}")
    if not content.other_reading_noted:
        request.note(f"the rows are read as edges; {content.other_reading}")


def _reading(summary: str, request: Request) -> Reading:
    for name in sorted(request.options.keys() - request.heeded):
        request.note(f"{OPTIONS[name].flag} has no meaning for this file, and is not used")
    return Reading(summary, tuple(request.notes))
