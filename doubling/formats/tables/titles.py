"""What the title of a column, or the name of an attribute, says of it."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product

from doubling.errors import InputError, unknown_name
from doubling.formats.request import Request, quoted_names
from doubling.formats.text.columns import column
from doubling.formats.text.rows import Row, is_number

_VERTEX = re.compile(r"(?:node|vertex|city|name|label|index|id|v|n){0,2}")
# What the titles of two ends look like, the clearest first. The group is what they have alike.
_ENDS = [
    (re.compile(tail), re.compile(head))
    for tail, head in (
        ("(?:source|src)(.*)", "(?:target|dst|dest|destination)(.*)"),
        ("from(.*)", "to(.*)"),
        ("origin(.*)", "(?:destination|dest)(.*)"),
        ("tail(.*)", "head(.*)"),
        ("u()", "v()"),
        ("i()", "j()"),
        ("(.+)1", "(.+)2"),
        ("(.+)a", "(.+)b"),
        ("start(.*)", "end(.*)"),
        (
            "(?:source|src|from|tail|origin|start)(.*)",
            "(?:target|dst|dest|destination|to|head|end)(.*)",
        ),
    )
]
_MEASURES = ("weight", "cost", "distance", "dist", "length", "value")
_MEASURE = re.compile(rf"(?:edge)?(?:{'|'.join(_MEASURES)})s?|w|d|km")
_WEIGHT = re.compile(r"(?:edge)?weights?")
_NO_WEIGHT = re.compile(
    r"(?:id|idx|index|key|no|nr|row|line|label|name|type|kind|class|category|group|layer|colou?r"
    r"|date|datetime|timestamp|timeset|since|note|comment|remark|code|unnamed|directed|direction"
    r"|oneway|osmid|edgeid|rowid|suid|uuid|lat|lon|latitude|longitude)s?|year|month|day|unit"
)
_QUANTITY = re.compile(r"\W{0,2}\d")
SAMPLE = 1000
"""So many cells of a column tell whether it holds numbers."""


class UnclearWeight(InputError):
    """Several columns or attributes could hold the weights."""


def bare(title: str) -> str:
    """In lower case, without a unit in brackets or punctuation."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", title.lower())


def find(role: re.Pattern[str], titles: Sequence[str]) -> int | None:
    return next((at for at, title in enumerate(titles) if role.fullmatch(bare(title))), None)


def pairs_of_ends(titles: Sequence[str], any_noun: bool = False) -> list[tuple[int, int]]:
    """The pairs of columns that are named as the ends of an edge are, the likeliest first.

    With ``any_noun``, also such as ``station1`` and ``station2``.
    """
    bares = list(map(bare, titles))
    ranks: dict[tuple[int, int], int] = {}
    for roles in _ENDS:
        tails, heads = (
            {match[1]: at for at, title in enumerate(bares) if (match := role.fullmatch(title))}
            for role in roles
        )
        for (one, tail), (other, head) in product(tails.items(), heads.items()):
            if _VERTEX.fullmatch(one) and _VERTEX.fullmatch(other):
                ranks.setdefault((tail, head), 0 if one == other else 1)
            elif any_noun and one == other and len(one) > 2 and not _is_quantity(one):
                ranks.setdefault((tail, head), 2)
    return sorted(ranks, key=ranks.__getitem__)


def _is_quantity(noun: str) -> bool:
    return is_other(noun) or noun == "time" or named_weight([noun]) is not None


def named_weight(titles: Sequence[str]) -> int | None:
    """The column ``weight``, or else the first that has another name for it."""
    return next(
        (at for role in (_WEIGHT, _MEASURE) if (at := find(role, titles)) is not None), None
    )


def reverse_of(weight: str, titles: Iterable[str]) -> str | None:
    """The column with the weight of the way back, such as ``reverse_cost`` for ``cost``."""
    back, own = "(?:reverse|rev|backward|back|return)", re.escape(bare(weight))
    return next((t for t in titles if re.fullmatch(f"{back}{own}|{own}{back}", bare(t))), None)


def is_other(title: str) -> bool:
    """Whether a column is plainly no weight."""
    words = _words(title)
    if "per" in words:
        return False
    return not words or any(map(_NO_WEIGHT.fullmatch, [words[-1], "".join(words)]))


def _words(title: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"\(.*\)|(?<=[a-z])(?=[A-Z])", " ", title).lower())


def by_preference(names: Iterable[str]) -> list[str]:
    """Sort attributes so that the likeliest names of a weight come first."""
    places = {name: at for at, name in enumerate(_MEASURES)}
    return sorted(names, key=lambda name: places.get(bare(name), len(places)))


def weight_column(
    header: Row, rows: Sequence[Row], taken: Collection[int], request: Request
) -> tuple[str | None, dict[str, int]]:
    """The title of the weights, if there are any, and the place of each column not ``taken``."""
    names, rows = header.cells, rows[:SAMPLE]
    others: dict[str, int] = {}
    for at, title in enumerate(names):
        if at not in taken and (title or (at and any(column(rows, at)))):
            unique = title and title not in others and not is_number(title)
            others[title if unique else f"{title} column {at + 1}".lstrip()] = at
    if not names[0] and rows and rows[0].cells[0]:
        request.note("the first column has no title, and is skipped as an index")
    asked = request.option("weight") or ""
    places = {str(at + 1): title for title, at in others.items()}
    places |= {names[at]: title for title, at in others.items() if is_number(names[at])}
    samples = {title: column(rows, at) for title, at in others.items()}
    by_place = places.get(asked) if asked not in others else None
    return choose_weight(samples, "column", request, header.line, by_place), others


def choose_weight(
    samples: Mapping[str, Sequence[str]],
    kind: str,
    request: Request,
    line: int | None,
    asked: str | None = None,
) -> str | None:
    """The column or attribute that has the weights, if any has; the others are noted.

    ``samples`` holds some cells of each. A table's only column of numbers may have any name.
    ``asked`` is the title that the option ``weight`` stands for, if that is a number.
    """
    titles, asked = list(samples), asked or request.option("weight")
    if asked is None:
        chosen = _likeliest(samples, kind, line)
    else:
        found = [t for t in titles if t == asked] or [t for t in titles if bare(t) == bare(asked)]
        if not found and asked.lower() != "none":
            raise InputError(f"--weight: {unknown_name(kind, asked, [*titles, 'none'])}", line=line)
        chosen = found[0] if found else None
    back = chosen and kind == "column" and reverse_of(chosen, titles)
    if unused := [title for title in titles if title not in (chosen, back)]:
        which = (
            f"{kind}s {quoted_names(unused)} are"
            if unused[1:]
            else f"{kind} {quoted_names(unused)} is"
        )
        hint = "; --weight NAME chooses the weights" if (asked is None) else ""
        request.note(f"the {which} not used{hint}")
    return chosen


def _likeliest(samples: Mapping[str, Sequence[str]], kind: str, line: int | None) -> str | None:
    titles = list(samples)
    at = named_weight(titles)
    if at is not None and (kind == "column" or titles[at] != "d"):  # In GraphML, d means data.
        return titles[at]
    numeric = [t for t in titles if not is_other(t) and any(map(_QUANTITY.match, samples[t]))]
    measures = [title for title in numeric if not set(_words(title)).isdisjoint(_MEASURES)]
    if len(measures) == 1 or (len(numeric) == 1 and kind == "column"):
        return (measures or numeric)[0]
    if not numeric:
        return None
    raise UnclearWeight(
        f"it is not clear which {kind} has the weights: there are numbers in "
        f"{quoted_names(numeric)} but no 'weight'; give --weight NAME, or --weight none",
        line=line,
    )
