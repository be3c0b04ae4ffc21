"""Output that holds one solution after another, as that of a local search does."""

import re
from collections.abc import Iterator
from itertools import pairwise

from doubling.problems import Problem

_COMMENT = re.compile(r"^[ \t]*(?:#|%|//).*\n?", re.MULTILINE)
_VALUE_LINE = r"^[ \t]*VALUE\b.*\n"
# Where one solution may end and the next begin.
_BOUNDARIES = [
    re.compile(pattern, re.MULTILINE | re.IGNORECASE)
    for pattern in (rf"(?={_VALUE_LINE})", _VALUE_LINE, r"^[ \t]*\n", r"^(?:EOF|[}\]])[ \t]*\n")
]


def splittings(text: str, problem: Problem) -> Iterator[list[str]]:
    """Each way to cut the text into two solutions or more; the caller tries which is right.

    Solutions may begin or end with their ``VALUE``, or be parted by empty lines or ``EOF``. Without
    such marks, each is a line; or for a tour, as many lines as there are cities.
    """
    text = _COMMENT.sub("", text)
    marked = False
    for boundary in _BOUNDARIES:
        cuts = [0, *(match.end() for match in boundary.finditer(text)), len(text)]
        pieces = [text[start:end] for start, end in pairwise(cuts)]
        pieces = [piece for piece in pieces if piece.strip()]
        if len(pieces) > 1 and all(_has_data(piece) for piece in pieces[:-1]):
            marked = True
            yield pieces
    lines = text.strip().splitlines(keepends=True)
    if marked or len(lines) < 2 or problem.witness.form == "edges":
        return
    if any(len(re.split(r"[\s,;]+", line.strip())) > 1 for line in lines[-2:]):
        yield lines
    if problem.witness.form == "tour" and len(lines) > problem.n:
        yield ["".join(lines[at : at + problem.n]) for at in range(0, len(lines), problem.n)]


def _has_data(piece: str) -> bool:
    return bool(re.sub(_VALUE_LINE, "", piece, flags=re.MULTILINE | re.IGNORECASE).strip())
