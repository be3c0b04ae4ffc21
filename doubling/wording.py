"""Small pieces of English that messages and reports share."""

from collections.abc import Iterable


def counted(count: int, one: str, many: str | None = None) -> str:
    """A number with its noun, as in "1 run" or "2,000 runs"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(names: Iterable[str], word: str = "and", most: int = 4) -> str:
    """Join names as in "a, b and c". A long list names the first ``most``, and counts the rest."""
    names = list(dict.fromkeys(names))
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
