"""Rewrite the manual's generated tables from the code: ``python docs/generate.py``.

A page marks the place of a table with ``<!-- generated: NAME ARGUMENTS -->`` and ``<!-- end -->``.
NAME is a key of `BLOCKS`.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from typer.main import get_command

from doubling.formats import OPTIONS, format_parameter
from doubling.solvers import SOLVERS
from doubling.solvers.registry import solvers_with
from harness.cli import COMMANDS, build_app
from harness.config import asking, files, solvers, sweep_keys
from harness.model import units
from harness.model.columns import COLUMNS
from harness.model.statuses import STATUSES
from harness.programs import program_keys

PAGES = sorted(Path(__file__).parent.glob("*.md"))
_BLOCK = re.compile(r"(<!-- generated: ([\w -]+?) -->\n).*?(<!-- end -->)", re.DOTALL)
_READING = OPTIONS.keys() - {"format"}
_SECTIONS = {
    "sweep": sweep_keys.Sweep,
    "limits": sweep_keys._Limits,
    "solvers": solvers._Keys,
    "files": files._Keys,
}
_KEYS_WITH_A_HEADING = ("limits", "solvers", "files", "exclude", "prune")
_EXPLAINED_IN = {
    "init": "configs.md",
    "run": "running.md",
    "report": "reports.md#choosing-what-it-shows",
    "compare": "reports.md#doubling-compare",
    "merge": "results.md#merging-folders",
    "solve": "#doubling-solve",
    "check": "formats.md#solution-files",
    "analyze": "finders.md#doubling-analyze",
    "shrink": "shrinking.md",
    "generate": "configs.md#instances-as-files",
    "schema": "configs.md#editors",
    "list": "algorithms.md",
}


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    lines = [head, ["---"] * len(head), *([*map(cell, row)] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def cell(text: str) -> str:
    """Help text as Markdown: a flag becomes code, and a mention of a page becomes a link."""
    text = re.sub(r"(`.*?`)|(?<![\w-])(--[a-z][\w-]*)", lambda m: m[1] or f"`{m[2]}`", text)
    text = re.sub(r"\bdocs/(([\w-]+)\.md[#\w-]*)", r"[\2](\1)", text)
    return " ".join(text.split()).replace("|", r"\|")


def commands() -> str:
    """Each command with its options, but for those on reading a file, which formats.md lists."""

    def row(name: str) -> list[str]:
        app: Any = get_command(build_app([name]))
        command = app.commands[name]
        own = [parameter for parameter in command.params if parameter.name not in _READING]
        usage = " ".join([name, *(_written(each) for each in own if _in_usage(each))])
        options = (each for each in own if not _in_usage(each))
        flags = (f"`{(each.secondary_opts or each.opts)[0]}`" for each in options)
        summary = command.help.partition("\n\n")[0]
        return [f"[`{usage}`]({_EXPLAINED_IN[name]})", summary, ", ".join(flags)]

    return table(["command", "what it does", "options"], map(row, COMMANDS))


def _in_usage(parameter: Any) -> bool:
    return parameter.required or parameter.param_type_name == "argument"


def _written(parameter: Any) -> str:
    value = parameter.metavar or parameter.name.upper()
    if parameter.param_type_name != "argument":
        return f"{parameter.opts[0]} {value}"
    return value if parameter.required else f"[{value}]"


def keys(section: str) -> str:
    """The keys of one mapping of a config. programs.md has a solver's keys for programs."""
    links = {name: f"[`{name}`](#{name})" for name in _KEYS_WITH_A_HEADING}
    links["report"] = f"[`report`]({_EXPLAINED_IN['report']})"
    rows = [
        [links.get(name, f"`{name}`"), _default(field.default), field.description]
        for name, field in _SECTIONS[section].model_fields.items()
        if section != "solvers" or name not in program_keys.ProgramKeys.model_fields
    ]
    if section == "files":
        rows += [[f"`{name}`", "", key["description"]] for name, key in asking.SCHEMA.items()]
    if not any(default for _, default, _ in rows):
        return table(["key", "meaning"], ([key, meaning] for key, _, meaning in rows))
    return table(["key", "default", "meaning"], rows)


def _default(value: object) -> str:
    """As a config would write it. Every float is a time, and every large integer a size."""
    if isinstance(value, float):
        return f"`{units.show_seconds(value)}`"
    if isinstance(value, int) and value >= 2**20:
        return f"`{units.show_size(value)}`"
    if isinstance(value, int | str):
        return f"`{format_parameter(value)}`"
    return f"`{value}`" if value and isinstance(value, list) else ""


def settings() -> str:
    def rows() -> Iterator[list[str]]:
        declared = {name: each for s in SOLVERS.values() for name, each in s.settings.items()}
        for name, setting in declared.items():
            owners = [f"`{owner}`" for owner in solvers_with(name)]
            choices = ", ".join(f"`{choice}`" for choice in setting.choices)
            meaning = setting.help[0].upper() + setting.help[1:]
            yield [
                f"`{name}`",
                "all" if len(owners) == len(SOLVERS) else ", ".join(owners),
                f"`{format_parameter(setting.default)}`",
                f"{meaning}: {choices}." if choices else f"{meaning}.",
            ]

    return table(["key", "solvers", "default", "meaning"], rows())


def columns(*groups: str) -> str:
    """Columns that have the same description share a row."""
    names = defaultdict(list)
    for column in COLUMNS:
        if column.belongs_to in groups:
            names[column.meaning].append(f"`{re.sub('[.]$', '.*', column.name)}`")
    return table(["column", "meaning"], ([", ".join(names[meaning]), meaning] for meaning in names))


def statuses() -> str:
    rows = ([f"`{each.name}`", each.meaning] for each in STATUSES.values() if each.stored)
    return table(["status", "meaning"], rows)


def ratios(*names: str) -> str:
    """The figures that ``python -m benchmarks.ratios --save`` has kept."""
    saved = json.loads((Path(__file__).parents[1] / "results/ratios.json").read_text("utf-8"))
    rows = ([f"`{name}`", *row] for name in names for row in saved[name].items())
    return table(["name", "what", "measured"], rows)


BLOCKS = {f.__name__: f for f in (commands, keys, settings, columns, statuses, ratios)}


def current(text: str) -> str:
    """A page's text, with each generated table brought up to date."""

    def filled(block: re.Match[str]) -> str:
        name, *arguments = block[2].split()
        return "\n".join([block[1], BLOCKS[name](*arguments), block[3]])

    return _BLOCK.sub(filled, text)


def stale_pages() -> list[Path]:
    return [page for page in PAGES if current(text := page.read_text("utf-8")) != text]


if __name__ == "__main__":
    for page in stale_pages():
        page.write_text(current(page.read_text("utf-8")), "utf-8")
