"""The keys by which an entry of ``solvers`` runs a program."""

import re
import shlex
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Annotated, Any

from pydantic import Field

from doubling.errors import unknown_name
from doubling.formats import FORMATS, writable_format
from harness.config.syntax.axes import as_text, axis, range_fields
from harness.config.syntax.document import Node
from harness.config.syntax.sections import TEXT, Key, Schema, Section, one_or_many
from harness.model.statuses import statuses_with
from harness.programs.program import PLACEHOLDER, PLACEHOLDERS, Program, filled, is_filled

MEANINGS = statuses_with(by_exit_code=True)

_WORKDIRS = ("config", "fresh")
_NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)
_QUOTED = re.compile(r"""\\.|'[^']*'|"(?:\\.|[^"\\])*["]""")
_OPERATOR = re.compile(r"\|\|?|&&?|;|<|\d?>>?|`")
_EXPANSION = re.compile(r"\$\{?\w+\}?|\$\(|\*|(?<![^\s=])~")


def _template(node: Node) -> str:
    if isinstance(node.content, dict):
        raise node.error(f"{node.name}: YAML reads braces as a mapping; put the text in quotes")
    if "\0" in node.text():
        raise node.error(f"{node.name}: the text may not contain a NUL character")
    return node.text()


def _words(node: Node) -> tuple[str, ...]:
    """Text is split as a shell would, and a list is the words themselves."""
    if isinstance(node.content, list):
        words = [_template(entry) for entry in node.content]
    else:
        text = _template(node)
        try:
            words = shlex.split(text)
        except ValueError as error:
            raise node.error(f"command: {str(error).lower()}") from None
    if not words or not words[0]:
        raise node.error("command: give the program, and then its arguments")
    first, no_shell = words[0], "command: no shell runs it, so"
    if not (node.path.parent / first).exists():
        name, is_set, value = first.partition("=")
        if is_set and _NAME.fullmatch(name):
            raise node.error(f"{no_shell} {first} sets nothing; write env: {{{name}: {value}}}")
        if sign := _EXPANSION.search(first):
            raise node.error(f"{no_shell} {sign[0]} is not expanded; write the program's path")
    return tuple(words)


def _format(node: Node) -> str:
    with node.blamed():
        writable_format(node.text())
    return node.text()


def _named(node: Node) -> dict[str, Node]:
    for name, field in node.fields().items():
        if not _NAME.fullmatch(name):
            raise field.error(f"{node.name}: {name!r} is not a name; use letters, digits and _")
    return node.fields()


def _env(node: Node) -> dict[str, str]:
    fields = sorted(_named(node).items())
    return {name: "" if field.content == "" else _template(field) for name, field in fields}


def parameter_axes(node: Node) -> dict[str, list[Any]]:
    """The values of each parameter. What is no number stays as it is written, even ``on``."""

    def values(entry: Node) -> list[Any]:
        is_number = range_fields(entry) or type(entry.value()) in (int, float)
        if re.fullmatch(r"-?[0-9]{1,15}\.0+", str(entry.content)):
            return [float(entry.text())]  # A program may tell 1.0 from 1.
        return axis(entry) if is_number else [_template(entry)]

    return {
        name: [value for entry in field.entries() for value in values(entry)] or axis(field)
        for name, field in _named(node).items()
    }


def _workdir(node: Node) -> str:
    if node.text() not in _WORKDIRS:
        raise node.error(unknown_name("workdir", node.text(), _WORKDIRS))
    return node.text()


def _exit_codes(node: Node) -> dict[int, str]:
    for code, field in node.fields().items():
        if not re.fullmatch(r"[0-9]{1,3}", code) or int(code) > 255:
            raise field.error(f"exit_codes: {code!r} is not an exit code from 0 to 255")
        if field.text() not in MEANINGS:
            raise field.error(unknown_name("status", field.text(), MEANINGS))
    return {int(code): field.text() for code, field in node.fields().items()}


def _metrics(node: Node) -> dict[str, str]:
    for name, field in _named(node).items():
        try:
            groups = re.compile(_template(field).encode()).groups
        except (re.error, OverflowError, RecursionError) as error:
            raise field.error(f"{name}: invalid regular expression: {error}") from None
        if groups != 1:
            example = rf"'{name}: (\d+)'"
            raise field.error(f"{name}: put brackets around the number alone, as in {example}")
    return {name: field.text() for name, field in node.fields().items()}


def _mapping(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


_WRITABLE = {"enum": [name for name, format in FORMATS.items() if format.render]}


class ProgramKeys(Section):
    command: Annotated[tuple[str, ...], Key(_words, one_or_many(TEXT))] = Field(
        (), description="A program to run in place of an algorithm, with its arguments."
    )
    format: Annotated[str | None, Key(_format, _WRITABLE)] = Field(
        None, description="The file format in which the program gets the instance."
    )
    stdin: Annotated[str | None, Key(_template, TEXT)] = Field(
        None, description="The text to send to the program's standard input."
    )
    parameters: Annotated[dict[str, list[Any]], Key(parameter_axes, _mapping({}))] = Field(
        {}, description="The values to try for each `{NAME}` in the command."
    )
    env: Annotated[dict[str, str], Key(_env, _mapping(TEXT))] = Field(
        {}, description="Environment variables for the program."
    )
    workdir: Annotated[str, Key(_workdir, {"enum": [*_WORKDIRS]})] = Field(
        "config",
        description="Where it runs: `config` is the config's folder, `fresh` an empty one.",
    )
    exit_codes: Annotated[dict[int, str], Key(_exit_codes, _mapping({"enum": [*MEANINGS]}))] = (
        Field({}, description="The status that each exit code stands for.")
    )
    metrics: Annotated[dict[str, str], Key(_metrics, _mapping(TEXT))] = Field(
        {}, description="Regular expressions that each pick a number out of the output."
    )

    def check(self, fields: Mapping[str, Node], reserved: Collection[str]) -> list[str]:
        """Raise if the keys do not fit together, and return remarks."""
        if not self.command:
            if misplaced := fields.keys() & ProgramKeys.model_fields.keys():
                key = min(misplaced)
                raise fields[key].error(
                    f"`{key}` belongs to a program; this entry has no `command`"
                )
            return []
        if "algorithm" in fields:
            raise fields["algorithm"].error("give `algorithm` or `command`, not both")
        texts = {"command": self.command, "stdin": [self.stdin or ""], "env": self.env.values()}
        known = [*PLACEHOLDERS, *self.parameters]
        for key, text in texts.items():
            for name in PLACEHOLDER.findall(" ".join(text)):
                near = get_close_matches(name.lower(), known, 1, 0.75)
                if near and name not in known:
                    cause = f"unknown placeholder {{{name}}}; write {{{near[0]}}}"
                    raise fields[key].error(f"{key}: {cause}")
        for name in self.parameters:
            node = fields["parameters"].fields()[name]
            if name in (*PLACEHOLDERS, *reserved):
                raise node.error(f"parameters: `{name}` already has a meaning; choose another name")
            if not any(is_filled(word, [name]) for text in texts.values() for word in text):
                raise node.error(
                    f"parameters: nothing uses `{name}`; put {{{name}}} in the command"
                )
        return _shell_remarks(fields)

    def program(self, node: Node, format: str, values: Mapping[str, Any]) -> Program:
        """The program with one value for each parameter."""
        texts = {name: as_text(value, ()) for name, value in values.items()}
        return Program(
            words=tuple(filled(word, texts) for word in self.command),
            stdin=self.stdin and filled(self.stdin, texts),
            folder=node.path.absolute().parent,
            format=self.format or format,
            written=self.command,
            tuned=tuple(values),
            env=tuple((name, filled(value, texts)) for name, value in self.env.items()),
            fresh=self.workdir == "fresh",
            exit_codes=tuple(sorted(self.exit_codes.items())),
            metrics=tuple(sorted(self.metrics.items())),
        )


def _shell_remarks(fields: Mapping[str, Node]) -> list[str]:
    """What is in quotes is meant as text, or for a shell that the command starts."""
    node, remarks = fields["command"], []
    bare = _QUOTED.sub("", node.content) if isinstance(node.content, str) else ""
    for pattern, effect in (_OPERATOR, "is an argument"), (_EXPANSION, "is not expanded"):
        if sign := pattern.search(bare):
            cure = "for a shell, write sh -c '...'"
            remarks.append(node.error(f"no shell runs this command, so {sign[0]} {effect}; {cure}"))
    variables = fields["env"].fields() if "env" in fields else {}
    for name, field in variables.items():
        if sign := re.search(r"\$\{?\w+\}?|^~", str(field.content)):
            remarks.append(field.error(f"no shell sets {name}, so {sign[0]} is not expanded"))
    return [*map(str, remarks)]
