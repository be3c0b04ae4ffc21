"""A config that is given as a dict. It becomes YAML, which is how it is checked and stored."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Rational
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from doubling.errors import InputError, shown
from doubling.exact import exact, format_number
from harness.config.syntax.axes import MAX_AXIS
from harness.config.syntax.document import MAX_DEPTH, Node, parse

PLACE = Path("sweep")
"""A dict is read as if it were this file: paths start at the working folder."""


def as_yaml(config: Mapping[str, Any]) -> str:
    return yaml.safe_dump(_plain(config, "config", 0), sort_keys=False, allow_unicode=True)


def as_texts(conditions: Mapping[str, Any]) -> dict[str, Any]:
    """The same mapping with each value as a config would have it written."""
    return dict(yaml.load(as_yaml(conditions), yaml.BaseLoader))


def _plain(value: Any, where: str, depth: int) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if value is None or isinstance(value, bool | float):
        return value
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, Rational):
        return (
            int(value)
            if isinstance(value, int) and abs(value) < 2**63
            else format_number(exact(value))
        )
    if depth < MAX_DEPTH and isinstance(value, Mapping):
        return {str(k): _plain(v, f"{where}[{k!r}]", depth + 1) for k, v in value.items()}
    if depth < MAX_DEPTH and isinstance(value, Iterable) and not isinstance(value, bytes):
        entries = zip(range(MAX_AXIS + 1), value, strict=False)
        return [_plain(entry, f"{where}[{i}]", depth + 1) for i, entry in entries]
    raise InputError(f"{where}: a config holds text, numbers, lists and dicts, not {shown(value)}")


@contextmanager
def blaming_keys(text: str) -> Iterator[None]:
    """Name the place of a mistake by its keys, since the user has seen no lines."""
    try:
        yield
    except InputError as error:
        if error.path != PLACE:
            raise
        places = dict(_places(parse(text, PLACE), "config")) if error.line else {}
        raise InputError(error.cause, places.get(error.line or 0, "config")) from None


def _places(node: Node, where: str) -> Iterator[tuple[int, str]]:
    """Of the places on one line, the innermost comes last."""
    yield node.line, where
    if isinstance(node.content, list):
        for index, entry in enumerate(node.content):
            yield from _places(entry, f"{where}[{index}]")
    elif isinstance(node.content, dict):
        for key, entry in node.content.items():
            yield entry.key_line, f"{where}[{key!r}]"
            yield from _places(entry, f"{where}[{key!r}]")
