"""The figures. Each kind looks at what the sweep varies, and yields the drawings that suit it."""

from collections.abc import Callable, Sequence
from pkgutil import resolve_name

from harness.model.figures import FIGURES, FigureKind
from harness.report.figures.canvas import Drawing
from harness.report.runs import Runs


def chosen(
    runs: Runs, names: Sequence[str], remark: Callable[[str], None]
) -> list[tuple[FigureKind, Drawing]]:
    """The figures that one of ``names`` selects, and those always drawn.

    Without names, they are all that have something to show.
    """
    found = [
        (kind, drawing)
        for kind in FIGURES
        for function in kind.drawn_by
        for drawing in resolve_name(function)(runs)
    ]
    if not names:
        return [(kind, drawing) for kind, drawing in found if not drawing.is_dull]
    for name in names:
        if not any(_selects(name, kind, drawing) for kind, drawing in found):
            known = ", ".join(drawing.name for _, drawing in found) or "none"
            remark(f"These runs give no figure {name!r}. They give: {known}")
    return [
        (kind, drawing)
        for kind, drawing in found
        if kind.always or any(_selects(name, kind, drawing) for name in names)
    ]


def _selects(name: str, kind: FigureKind, drawing: Drawing) -> bool:
    """Whether the drawing's name begins with ``name``, under any of the names of its kind."""
    own = next(start for start in kind.names if drawing.name.startswith(start))
    rest = drawing.name.removeprefix(own)
    return any(f"{start}{rest}-".startswith(f"{name}-") for start in kind.names)
