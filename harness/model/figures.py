"""The kinds of figure in a report, each declared once.

The report, its page and the check of a config's ``figures`` all follow from `FIGURES`. The drawing
functions are only named here, so that reading a config needs neither pandas nor Matplotlib.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class FigureKind:
    """Some figures whose names begin alike.

    Attributes:
        names: how their names begin. Where there are several, each selects all of the figures.
        drawn_by: functions from `Runs` to `Drawing`s, each as ``module:function``.
        always: it is drawn whichever figures are asked for.
        headline: of the figures that have such a rank, the first stands beside the main findings.
        folded: the page shows only its title, until the reader opens it.
    """

    names: tuple[str, ...]
    drawn_by: tuple[str, ...]
    always: bool = False
    headline: int | None = None
    folded: bool = False


def _drawn_by(*functions: str) -> tuple[str, ...]:
    return tuple(f"harness.report.figures.{function}" for function in functions)


FIGURES = [
    FigureKind(("structure",), _drawn_by("clouds:structure"), headline=1),
    FigureKind(("answer",), _drawn_by("answer:draw"), always=True, headline=2),
    FigureKind(("winners",), _drawn_by("winners:draw")),
    FigureKind(
        ("time", "instructions"), _drawn_by("curves:time_curves", "clouds:time_clouds"), headline=4
    ),
    FigureKind(("quality",), _drawn_by("quality:draw"), headline=3),
    FigureKind(("tuning",), _drawn_by("tuning:draw")),
    FigureKind(("cactus",), _drawn_by("profiles:cactus"), headline=5),
    FigureKind(("performance-profile",), _drawn_by("profiles:performance_profile")),
    FigureKind(("scatter",), _drawn_by("scatter:draw")),
    FigureKind(("phases",), _drawn_by("phases:draw")),
    FigureKind(("memory",), _drawn_by("curves:memory_curves", "clouds:memory_clouds"), folded=True),
]
"""In the order of the page."""
