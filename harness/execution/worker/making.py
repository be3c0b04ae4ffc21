"""Making an instance and describing it, inside a child."""

import contextlib
import pickle
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import generators
from doubling import Answer, formats, solve
from doubling.additive.sumsets import doubling_constant
from doubling.errors import InputError, Refused
from doubling.formats import Exchange, instance_in
from doubling.problems import Problem
from harness.execution.isolation.fork import Watch
from harness.execution.worker.tasks import Generated, PickledInstance, Stored, Task
from harness.model.limits import Limits
from harness.model.records import Record
from harness.model.values import digest, identity

# The doubling constant is measured if the |A|² sums have at most this many words: about a second.
_MOST_SUM_WORDS = 30_000_000


def local_copy(path: Path, files: Mapping[str, bytes], scratch: Path) -> Path:
    """The path itself if this machine has the ``files`` of its folder, else its place in a copy."""
    with contextlib.suppress(OSError):
        if all((path.parent / name).read_bytes() == data for name, data in files.items()):
            return path
    folder = scratch / identity({name: digest(data) for name, data in files.items()})
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder / path.name


def make(task: Task, scratch: Path, watch: Watch) -> PickledInstance | str:
    """Return the instance, or the reason why there is none."""
    source, limits = task.source, task.limits
    generated = isinstance(source, Generated)
    stage = "generating the instance" if generated else "reading the instance"
    watch.stage(stage, limits.setup, limits.setup_memory)
    try:
        if isinstance(source, Generated):
            instance = generators.generate(source.problem, source.weights, source.seed)
            problem = instance.problem
            planted = pickle.dumps(instance.planted) if task.needs_planted else None
        else:
            problem, planted = _read(source, scratch), None
    except (InputError, Refused) as error:
        return str(error)
    return PickledInstance(
        pickle.dumps(problem, pickle.HIGHEST_PROTOCOL), planted, _describe(problem)
    )


def _read(source: Stored, scratch: Path) -> Problem:
    original = Path(source.file.path)
    path = local_copy(original, {original.name: source.file.data}, scratch)
    try:
        return instance_in(path, source.problem, source.parameters)
    except InputError as error:
        raise InputError(error.cause, source.file.path, error.line) from None
    finally:
        if path.is_relative_to(scratch):
            path.unlink()


def _describe(problem: Problem) -> Record:
    content = [
        ",".join(map(hex, [*problem.values, problem.scale])).encode(),
        problem.slots.astype("<i8").tobytes(),
        repr(problem.structure()).encode(),
    ]
    said = problem.reading
    reading = {"reading": said.summary, "reading_notes": "\n".join(said.notes)} if said else {}
    return {
        **reading,
        "n": problem.n,
        "sense": problem.sense,
        "item_count": len(problem.slots),
        "distinct_weights": len(problem.values),
        "max_weight_bits": _bits(problem),
        "terms": problem.sums().most,
        "instance_digest": digest(b"\n".join(content)),
    }


def _bits(problem: Problem) -> int:
    return max((w.bit_length() for w in problem.values[:1] + problem.values[-1:]), default=0)


def quick_to_measure(made: PickledInstance) -> bool:
    count, bits = made.columns["distinct_weights"], made.columns["max_weight_bits"]
    return bool(count**2 * (1 + bits // 1024) <= _MOST_SUM_WORDS)


def doubling_of(made: PickledInstance, limits: Limits, watch: Watch) -> float:
    watch.stage("measuring the doubling", min(limits.setup, 30), limits.setup_memory)
    return float(doubling_constant(pickle.loads(made.problem).values))


def dump(made: PickledInstance, task: Task, watch: Watch) -> str:
    """The instance as JSON; or if the task's method gets a file, as its solver writes that file."""
    watch.stage("writing the instance", task.limits.setup, task.limits.setup_memory)
    problem, method, texts = pickle.loads(made.problem), task.method, []
    if not (method and (format := method.format)):
        return formats.dumps(problem)

    def keep(instance: Problem, _: object) -> Answer:
        texts.append(Exchange.of(instance, format).text())
        return Answer(None)

    planted = pickle.loads(made.planted) if made.planted else None
    algorithm = replace(method.declared, run=keep)
    solve(problem, method.solver, algorithm, planted=planted, verify=False, **method.keywords)
    return texts[0]
