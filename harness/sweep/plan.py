"""From a config to its runs.

``run_id`` names a place in the sweep: parameters, seed and method. It leaves out labels, limits,
code and all that has its default value, so that a newer result supersedes an older one.
``instance_id`` also covers the generators' code and what they declare that they read, or the
file's content.
"""

import os
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from doubling.errors import InputError
from doubling.gc_pause import uncollected
from doubling.wording import counted
from generators import WEIGHT_FAMILIES
from harness.config.asking import Ask
from harness.config.cells import Cell
from harness.config.files import COLUMN_OPTIONS, InstanceFile, short_names
from harness.config.reader import Config
from harness.config.report_keys import Choices
from harness.execution.worker.tasks import Action, Generated, Outcome, Shipped, Stored, Task
from harness.model.methods import Method, task_name
from harness.model.records import Record, prefixed
from harness.model.values import digest, identity
from harness.model.watched import Watched
from harness.plugins.digests import generator_code
from harness.plugins.loading import SHAPE, WEIGHTS, origin


@dataclass(frozen=True, eq=False, slots=True)
class Instance:
    """An instance with one seed. ``columns`` are its share of each run's record.

    It ``may_vary`` under one id if a plug-in makes it that does not say which files it reads.
    """

    key: str
    instance_id: str
    columns: Record
    recipe: Generated | InstanceFile
    line: int
    ask: Ask
    may_vary: bool = False

    def source(self) -> Generated | Stored:
        """What a worker needs to make the instance."""
        recipe = self.recipe
        if isinstance(recipe, Generated):
            return recipe
        try:
            data = recipe.path.read_bytes()
        except OSError as error:
            raise InputError(str(error.strerror), recipe.path) from None
        if _file_id(recipe, digest(data)) != self.instance_id:
            raise InputError("the file changed during the sweep", recipe.path)
        return Stored(recipe.problem, Shipped(str(recipe.path), data), recipe.parameters)

    def __str__(self) -> str:
        columns = self.columns
        asked = [
            f"{key.removeprefix('problem.')}={_short(str(v))}"
            for key, v in self.ask.columns.items()
        ]
        asked = [] if self.ask == Ask() else asked
        if "file" in columns:
            return " ".join(
                [columns["problem"], columns["file"], *self._values("problem."), *asked]
            )
        size = [f"n={columns['n']}"] if "n" in columns else []
        shape = [
            columns.get("problem.shape") or columns["problem"],
            *size,
            *self._values("problem."),
            *asked,
        ]
        weights = [columns["weights"], *self._values("weights.")]
        return f"{' '.join(shape)}, weights {' '.join(weights)}, seed {columns['seed']}"

    def _values(self, prefix: str) -> list[str]:
        """The parameters that the config states."""
        recipe = self.recipe
        if isinstance(recipe, Generated):
            given = recipe.problem if prefix == "problem." else recipe.weights
        else:
            given = recipe.parameters
        names = [key for key in given if prefix + key in self.columns]
        return [f"{key}={_short(str(self.columns[prefix + key]))}" for key in names]


def _short(text: str) -> str:
    return text if len(text) <= 24 else f"{text[:10]}...{text[-10:]}"


@dataclass(frozen=True, eq=False, slots=True)
class Run:
    run_id: str
    instance: Instance
    method: Method
    method_columns: Record

    @property
    def columns(self) -> Record:
        """The columns that are known beforehand."""
        return self.instance.columns | self.method_columns

    def task(self, action: Action, config: Config) -> Task:
        instance, limits = self.instance, config.limits
        source, seed, counts = instance.source(), instance.columns["seed"], bool(config.keys.count)
        task = Task(action, instance.instance_id, source, limits, self.method, seed, counts=counts)
        keep = config.keys.keep if action == "run" else frozenset()
        return replace(task, keep=keep, target=instance.ask.target)

    def stop_if_missing(self, config: Config, outcome: Outcome) -> None:
        """Raise if the machine that got this run lacks something that its method needs."""
        if outcome.missing:
            cause = f"on {outcome.machine['host']}, {outcome.missing}"
            raise InputError(cause, config.path, self.method.line)

    def __str__(self) -> str:
        return f"{self.method.label} on {self.instance}"


@dataclass(frozen=True)
class Plan:
    """The runs in the order of the config, and remarks. ``--where`` has ``postponed`` others."""

    runs: list[Run]
    excluded: int
    notes: list[str]
    postponed: list[Run]

    def outside(self, records: Iterable[str]) -> list[str]:
        """The ids of those stored runs that the config no longer has."""
        planned = {run.run_id for run in (*self.runs, *self.postponed)}
        return [run_id for run_id in records if run_id not in planned]


@uncollected()
def make_plan(config: Config, where: Sequence[Mapping[str, Any]] = ()) -> Plan:
    described = {
        problem: [(method, _method_key(method), _method_columns(method)) for method in methods]
        for problem, methods in config.methods.items()
    }
    runs, excluded, idle = [], 0, set(config.exclusions)
    unanswered: dict[str, None] = {}
    for instance in [*generated_instances(config), *_file_instances(config)]:
        problem, question = instance.columns["problem"], instance.ask.question
        able = [each for each in described[problem] if each[0].question == question]
        if not able:
            unanswered[task_name(problem, question)] = None
        for method, key, columns in able:
            run = Run(digest(f"{instance.key} {key}".encode()), instance, method, columns)
            hits = [rule for rule in config.exclusions if rule.matches(run.columns)]
            if hits:
                excluded += 1
                idle.difference_update(hits)
            else:
                runs.append(run)
    if not runs:
        raise InputError("the exclusions leave no run", config.path, config.exclusions[0].line)
    lines = sorted(rule.line for rule in idle)
    notes = [f"{config.path}:{line}: this exclusion matches no run" for line in lines]
    notes += [f"no entry under `solvers` applies to {name}" for name in unanswered]
    choices, postponed = Choices(where=where), list[Run]()
    if where:
        wanted = choices.filter(config.columns)
        postponed = [run for run in runs if not wanted(run.columns)]
        if not (runs := [run for run in runs if wanted(run.columns)]):
            by_size = config.files and "n" in where[0]
            hint = "; a file's size is known only once it is read, so name files by file=NAME"
            cause = f"--where: no run has {choices.subset}{hint if by_size else ''}"
            raise InputError(cause, config.path)
        notes.append(f"--where leaves {counted(len(postponed), 'run')} of the config for later")
    return Plan(runs, excluded, config.notes + notes, postponed)


def generated_instances(config: Config) -> list[Instance]:
    cells = product(config.problems, config.weights)
    return _distinct(i for shape, family in cells for i in _generated(shape, family, config))


def _file_instances(config: Config) -> list[Instance]:
    contents = {path: _content(path) for path in {file.path for file in config.files}}
    names, spellings = short_names(contents), _spellings(config.files)
    return _distinct(
        instance
        for file, parameters in zip(config.files, spellings, strict=True)
        for instance in _stored(file, names[file.path], contents[file.path], parameters)
    )


def _spellings(files: Sequence[InstanceFile]) -> list[Record]:
    """Each file's parameters for its ``run_id``. As in version 0.1.0, the names of columns are in
    lower case there, unless the config tells two of them apart by their case alone.
    """
    names = {str(v) for file in files for k, v in file.parameters.items() if k in COLUMN_OPTIONS}
    folded = Counter(name.lower() for name in names)
    return [
        {
            key: value.lower()
            if key in COLUMN_OPTIONS and folded[str(value).lower()] == 1
            else value
            for key, value in file.parameters.items()
        }
        for file in files
    ]


def _distinct(instances: Iterable[Instance]) -> list[Instance]:
    first: dict[str, Instance] = {}
    for instance in instances:
        first.setdefault(instance.key, instance)
    return list(first.values())


def _generated(shape: Cell, family: Cell, config: Config) -> Iterator[Instance]:
    cell = identity(shape.type, shape.departures, family.type, family.departures)
    plugins = origin(WEIGHTS, family.type), origin(SHAPE, shape.type)
    depends = WEIGHT_FAMILIES[family.type].depends
    data = [Watched.of(path) for path in depends or ()]
    if missing := [os.path.relpath(file.place) for file in data if file.digest is None]:
        cause = f"the weight family {family.type} depends on {missing[0]}, which cannot be read"
        raise InputError(cause, config.path, family.line)
    code = identity(generator_code(), *plugins, *(file.digest for file in data))
    may_vary = bool(origin(SHAPE, shape.type) or (origin(WEIGHTS, family.type) and depends is None))
    parameters = dict(shape.shape_parameters)
    columns = {
        "problem": shape.problem,
        **({"n": parameters.pop("n")} if "n" in parameters else {}),
        **prefixed("problem", parameters),
        **shape.ask.columns,
        "weights": family.type,
        **prefixed("weights", family.parameters),
    }
    for seed in config.keys.seeds:
        key = f"{cell} {seed}"
        recipe = Generated(shape.given, family.given, seed)
        instance_id = digest(f"{key} {code}".encode())
        seeded, asked = columns | {"seed": seed}, _asked(key, shape.ask)
        yield Instance(asked, instance_id, seeded, recipe, family.line, shape.ask, may_vary)


def _stored(file: InstanceFile, name: str, content: str, parameters: Record) -> Iterator[Instance]:
    columns = {"problem": file.problem, **prefixed("problem", file.parameters)}
    columns |= {"weights": "file", "file": name, **file.known, **file.ask.columns}
    cell = identity(file.problem, parameters, file.key)
    for seed in file.seeds:
        seeded = columns | {"seed": seed}
        key = _asked(f"{cell} {seed}", file.ask)
        yield Instance(key, _file_id(file, content), seeded, file, file.line, file.ask)


def _asked(key: str, ask: Ask) -> str:
    return key if ask == Ask() else f"{key} {identity(ask.columns)}"


def _content(path: Path) -> str:
    try:
        return digest(path.read_bytes())
    except OSError:
        return "unreadable"  # The check of the files will say why.


def _file_id(file: InstanceFile, content: str) -> str:
    return identity(file.problem, file.parameters, file.path.name, content)


def _method_key(method: Method) -> str:
    return identity(method.solver, method.algorithm, method.departures)


def _method_columns(method: Method) -> Record:
    names = {"solver": method.solver, "algorithm": method.algorithm, "label": method.label}
    return names | prefixed("solver", method.parameters) | {"heuristic": method.heuristic}


def shuffled(runs: Sequence[Run], seed: int | str) -> list[list[Run]]:
    """The runs of each instance, kept together so that it is made once; both levels shuffled."""
    groups: dict[str, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.run_id):
        groups.setdefault(run.instance.key, []).append(run)
    rng = random.Random(seed)
    order = list(groups.values())
    rng.shuffle(order)
    for group in order:
        rng.shuffle(group)
    return order
