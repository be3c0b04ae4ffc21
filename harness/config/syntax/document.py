"""YAML as a tree that remembers its lines.

Scalars stay text until a reader asks for a type, so YAML's own guesses (``010`` is 8, ``no`` is
false, ``1e6`` is a string) never apply.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from doubling.errors import InputError, unknown_name
from harness.model import units

MAX_CHARACTERS = 1_000_000
MAX_VALUES = 200_000
MAX_DEPTH = 20

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NULL = "tag:yaml.org,2002:null"
_MERGE = "tag:yaml.org,2002:merge"
# A no-break space, and the control characters that a comment in an East Asian code page turns into.
_STAND_INS = {0xA0: " "} | dict.fromkeys(range(0x80, 0xA0), "\ufffd")
_UNQUOTED = re.compile(r"[*%@`][^\s,]*(?<![\]}])")
_TAB_INDENT = re.compile(r"^ *\t[ \t]*(?=[^\s#])", re.MULTILINE)
_SPACE_INDENT = re.compile(r"^ [ \t]*[^\s#]", re.MULTILINE)


@dataclass(frozen=True)
class Node:
    """A value of the config. ``name`` is the nearest key above it, and ``key_line`` its line."""

    content: "str | list[Node] | dict[str, Node] | None"
    path: Path
    line: int
    name: str = "the config"
    key_line: int = 1

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.path, self.line)

    @contextmanager
    def blamed(self, prefix: str = "") -> Iterator[None]:
        """Give this line to any complaint that has no place yet."""
        try:
            yield
        except InputError as error:
            if error.path is not None:
                raise
            raise self.error(prefix + error.cause) from None

    def fields(self, known: Collection[str] | None = None) -> "dict[str, Node]":
        """The entries of a mapping, less those left empty. Its keys must be among ``known``."""
        if not isinstance(self.content, dict):
            raise self.error(f"{self.name}: expected `key: value` pairs, not {self._shown()}")
        for key, node in self.content.items():
            if known is not None and key not in known:
                raise InputError(_unknown_key(key, known), self.path, node.key_line)
        return {key: node for key, node in self.content.items() if node.content is not None}

    def entries(self) -> "list[Node]":
        """The entries of a list. Anything else is a list of one."""
        return self.content if isinstance(self.content, list) else [self]

    def text(self) -> str:
        if not isinstance(self.content, str) or not self.content:
            raise self.error(f"{self.name}: expected a single value, not {self._shown()}")
        return self.content

    def flag(self) -> bool:
        if self.text().lower() not in _FLAGS:
            raise self.error(f"{self.name}: expected true or false, not {self._shown()}")
        return _FLAGS[self.text().lower()]

    def integer(self) -> int:
        if type(value := self.value()) is not int:
            raise self.error(f"{self.name}: expected a whole number, not {self._shown()}")
        return value

    def value(self) -> Any:
        """A number or truth value if it reads as one; else text, a list or ``None``."""
        if self.content is None:
            return None
        if isinstance(self.content, list):
            return [entry.value() for entry in self.content]
        with self.blamed(f"{self.name}: "):
            number = units.number(self.text())
        if number is None:
            return _FLAGS.get(self.text().lower(), self.content)
        try:
            return number if isinstance(number, int) else float(number)
        except OverflowError:
            raise self.error(f"{self.name}: a number this large must be whole") from None

    def _shown(self) -> str:
        if isinstance(self.content, list | dict):
            return "a list" if isinstance(self.content, list) else "a mapping"
        return repr(self.content[:40]) if self.content else "nothing"


def _unknown_key(key: str, known: Collection[str]) -> str:
    if key.partition(":")[0] in known:
        return f"unknown key {key!r}; put a space after the colon"
    return unknown_name("key", key, known)


def parse(text: str, path: Path) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"a config may have at most {MAX_CHARACTERS:,} characters", path)
    text = _with_spaces(text, path)
    try:
        _check_depth(text, path)
        documents = [d for d in yaml.compose_all(text, yaml.SafeLoader) if d.tag != _NULL]
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, path) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError("not valid YAML: this line has a control character", path, line) from None
    if not documents:
        raise InputError("the config is empty", path)
    if len(documents) > 1:
        cause = "a config is one YAML document, but `---` starts a second one"
        raise InputError(cause, path, documents[1].start_mark.line + 1)
    return _Builder(path).build(documents[0], "the config", 0)


def _with_spaces(text: str, path: Path) -> str:
    """Replace the blanks that YAML does not take. A tab's width matters only in a mix."""
    text = text.translate(_STAND_INS)
    if (tab := _TAB_INDENT.search(text)) and _SPACE_INDENT.search(text):
        cause = "this line is indented with a tab, and there are spaces too; use spaces only"
        raise InputError(cause, path, text.count("\n", 0, tab.start()) + 1)
    return _TAB_INDENT.sub(lambda indent: indent[0].replace("\t", "  "), text).replace("\t", " ")


def _check_depth(text: str, path: Path) -> None:
    """The parser is iterative, so it can refuse what would overflow the composer's stack."""
    depth = 0
    for event in yaml.parse(text, yaml.SafeLoader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            line = event.start_mark.line + 1 if event.start_mark else None
            raise InputError(f"values are nested more than {MAX_DEPTH} deep", path, line)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, path: Path) -> InputError:
    for mark in filter(None, [error.context_mark, error.problem_mark]):
        line = [*text.split("\n")[mark.line :], ""][0]
        if (word := _UNQUOTED.match(line, mark.column)) and not re.fullmatch(r"\*\w+", word[0]):
            cause = f'YAML gives {word[0][0]} a meaning; quote the pattern: "{word[0]}"'
            return InputError(cause, path, mark.line + 1)
    cause = f"not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    return InputError(cause, path, error.problem_mark.line + 1 if error.problem_mark else None)


class _Builder:
    """Expands aliases, within a budget."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._built = 0

    def build(self, source: yaml.Node, name: str, depth: int) -> Node:
        node = Node(None, self._path, source.start_mark.line + 1, name)
        self._built += 1
        if self._built > MAX_VALUES:
            raise node.error(f"with its aliases, the config has over {MAX_VALUES:,} values")
        if depth > MAX_DEPTH:
            raise node.error(f"aliases are nested in themselves, or more than {MAX_DEPTH} deep")
        if not source.tag.startswith("tag:yaml.org,2002:") or "python" in source.tag:
            raise node.error(f"YAML tags such as {source.tag!r} have no meaning in a config")
        if isinstance(source, yaml.MappingNode):
            return replace(node, content=self._mapping(source, name, depth + 1))
        if isinstance(source, yaml.SequenceNode):
            return replace(node, content=[self.build(e, name, depth + 1) for e in source.value])
        return node if source.tag == _NULL else replace(node, content=source.value)

    def _mapping(self, source: yaml.MappingNode, name: str, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        for key_source, value in source.value:
            key = self.build(key_source, f"a key of {name}", depth)
            if key.text() in own:
                first = own[key.text()].key_line
                raise key.error(f"the key {key.text()!r} is repeated; it is also on line {first}")
            inner = name if key_source.tag == _MERGE else key.text()
            own[key.text()] = replace(self.build(value, inner, depth), key_line=key.line)
        merged: dict[str, Node] = {}
        parents = own.pop("<<").entries() if "<<" in own else []
        for parent in parents:
            merged = parent.fields() | merged
        return merged | own
