"""Laying out tables and sentences for the terminal. No sentence is cut off."""

import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence

MOST_LISTED = 10

_WIDEST = 100


def table_lines(
    header: Sequence[str], rows: Iterable[Sequence[str]], numbers: Collection[int]
) -> list[str]:
    """The columns whose places are in ``numbers`` are aligned on the right."""
    cells = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligned = [f"{{:{'>' if i in numbers else '<'}{width}}}" for i, width in enumerate(widths)]
    return ["  ".join(aligned).format(*row).rstrip() for row in cells]


def wrapped(text: str) -> str:
    """Break a line between words on a terminal. In a pipe or a log it stays whole, for grep."""
    if not sys.stdout.isatty():
        return text
    width = min(shutil.get_terminal_size().columns, _WIDEST)
    indent = " " * (len(text) - len(text.lstrip()) + 3)
    return textwrap.fill(
        text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def first_few(lines: list[str], things: str) -> list[str]:
    """The start of a long list, and how many ``things`` it has."""
    if len(lines) <= MOST_LISTED:
        return lines
    return [*lines[:MOST_LISTED], f"There are {len(lines):,} {things} in all."]


def say(lines: Iterable[str]) -> None:
    print("\n".join(lines))
