"""Read a config."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from doubling.formats import read_text
from generators import SHAPES, WEIGHT_FAMILIES
from harness.config.cells import Cell, cells
from harness.config.files import InstanceFile
from harness.config.report_keys import Choices
from harness.config.selection import Conditions, pruning_axes
from harness.config.solvers import methods
from harness.config.spelling import in_lower_case
from harness.config.sweep_keys import Sweep, plugin_path
from harness.config.syntax.axes import Grid, check_size
from harness.config.syntax.document import Node, parse
from harness.model.columns import column_names
from harness.model.limits import Limits
from harness.model.methods import Method
from harness.plugins.loading import load_plugins
from harness.plugins.neighbours import PluginFile


@dataclass(frozen=True)
class Config:
    """A checked config, with its axes expanded. ``methods`` has a list for each problem.

    ``keys`` has the keys as they were read, and the other fields what is worked out from them.
    ``columns`` are those known before a run. Relative paths start beside the ``origin``, which is
    the ``path`` unless that is a copy.
    """

    path: Path
    origin: Path
    text: str
    keys: Sweep
    problems: list[Cell]
    weights: list[Cell]
    files: list[InstanceFile]
    methods: dict[str, list[Method]]
    limits: Limits
    exclusions: list[Conditions]
    prune: list[str]
    plugins: list[PluginFile]
    notes: list[str]
    report: Choices
    columns: set[str]

    @property
    def name(self) -> str:
        return self.keys.name or self.origin.stem

    @property
    def folder(self) -> Path:
        """Where the results go, unless another place is given."""
        return Path("results", re.sub(r"[^\w.+-]+", "-", self.name).strip("-.") or "sweep")


def read_config(path: Path, *, needs_solvers: bool = True) -> Config:
    """Read and check a config, and load its plug-ins."""
    return config_of(read_text(path), path, needs_solvers=needs_solvers)


def config_of(
    text: str, path: Path, *, needs_solvers: bool = True, code_beside: Path | None = None
) -> Config:
    """Read a config as if the file held this text. Its code may lie beside another file."""
    root = parse(text, path)
    if code_beside:
        moved = parse(text, code_beside).fields()
        code = {key: moved[key] for key in moved if key.lower() in ("plugins", "solvers")}
        root = replace(root, content=root.fields() | code)
    # The plug-ins come first: they add names, whose letter case is their own.
    listed = [node for key, node in root.fields().items() if key.lower() == "plugins"]
    plugins = load_plugins(plugin_path(entry) for node in listed for entry in node.entries())
    root = in_lower_case(root)
    sweep = Sweep.read(root)
    _check_sections(root, sweep, needs_solvers)
    generated = _size(sweep.problems) * _size(sweep.weights) * len(sweep.seeds)
    check_size(root, (generated + sum(e.size for e in sweep.files)) * max(_size(sweep.solvers), 1))

    problems = [cell for grid in sweep.problems for cell in cells(grid, "problem", SHAPES)]
    weights = [c for grid in sweep.weights for c in cells(grid, "weight family", WEIGHT_FAMILIES)]
    files = [file for entry in sweep.files for file in entry.files()]
    questions: dict[str, dict[str, None]] = {}
    sources: list[Cell | InstanceFile] = [*problems, *files]
    for source in sources:
        questions.setdefault(source.problem, {})[source.ask.question] = None
    chosen, notes = methods(sweep.solvers, questions)
    columns = _columns(problems, weights, files, chosen)
    exact = dict.fromkeys(m.label for listed in chosen.values() for m in listed if not m.heuristic)
    return Config(
        path=path,
        origin=path,
        text=text,
        keys=sweep,
        problems=problems,
        weights=weights,
        files=files,
        methods=chosen,
        limits=sweep.limits.limits(sweep.min_time),
        exclusions=[Conditions(node, columns) for node in sweep.exclude],
        prune=pruning_axes(sweep.prune, columns) if sweep.prune else [],
        plugins=plugins,
        notes=[*(note for entry in sweep.files for note in entry.notes), *notes],
        report=sweep.report.choices(columns, exact, sweep.count is not None),
        columns=columns,
    )


def _size(grids: Sequence[Grid]) -> int:
    return sum(grid.size for grid in grids)


def _check_sections(root: Node, sweep: Sweep, needs_solvers: bool) -> None:
    has = {key for key, value in sweep if value}
    if not has & {"problems", "files"}:
        raise root.error("the config has no instances: give `problems` and `weights`, or `files`")
    for key, other in [("problems", "weights"), ("weights", "problems")]:
        if key in has and other not in has:
            raise root.fields()[key].error(f"`{key}` needs `{other}` too, to make instances")
    if needs_solvers and "solvers" not in has:
        raise root.error("the config has no `solvers`; try solvers: [naive, embedding, gap]")


def _columns(
    problems: list[Cell],
    weights: list[Cell],
    files: list[InstanceFile],
    chosen: Mapping[str, list[Method]],
) -> set[str]:
    """The names of the columns that are known before a run."""
    names = set(column_names(planned=True))
    names |= {f"problem.{key}" for cell in problems for key in cell.shape_parameters if key != "n"}
    names |= {f"problem.{key}" for file in files for key in file.parameters}
    names |= {key for each in (problems, files) for source in each for key in source.ask.columns}
    names |= {f"weights.{key}" for cell in weights for key in cell.parameters}
    return names | {
        f"solver.{key}" for listed in chosen.values() for m in listed for key in m.parameters
    }
