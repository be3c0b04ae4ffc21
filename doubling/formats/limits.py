"""How large an instance file may be. A header is held to these before anything is allocated."""

from doubling.errors import InputError
from doubling.exact import brief

MAX_BYTES = 512 * 2**20
MAX_VERTICES = 1_000_000
MAX_EDGES = 5_000_000
# Enough for that many edges in the wordiest format, and in a table or a matrix.
MAX_LINES = 8 * MAX_EDGES
MAX_WORDS = 12 * MAX_EDGES
MAX_ROWS = 2 * MAX_EDGES + 2 * MAX_VERTICES


def check_size(vertices: int, edges: int, line: int | None) -> None:
    """Refuse a graph that is declared to be larger than the limits."""
    for count, limit, kind in (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges"):
        if count > limit:
            raise InputError(f"{brief(count)} {kind} are beyond the limit of {limit:,}", line=line)


def check_content(count: int, limit: int, things: str) -> None:
    """Refuse a file before it is split up, which takes some twenty times its size in memory."""
    if count > limit:
        raise InputError(f"the content is beyond the limit of {limit:,} {things}")
