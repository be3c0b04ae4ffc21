"""One look for every figure: the theme, each solver's colour and marker, and saving."""

import io
import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import Any

import matplotlib as mpl
import pandas as pd
import seaborn as sns
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from PIL import Image

from harness.report.runs import BUILT_IN_SOLVERS, ordered_labels
from harness.store.replacing import replacing, write_whole

INK = "#333333"
DPI = 100

# Blue, orange, green, pink, sky, vermilion, black, olive, indigo, brown, grey, wine: from the
# colour-blind-safe sets of Okabe and Ito, and of Tol.
COLOURS = ["#0173b2", "#de8f05", "#029e73", "#cc78bc", "#56b4e9", "#d55e00"]
COLOURS += ["#222222", "#999933", "#332288", "#8c613c", "#949494", "#882255"]
_MARKERS = "osD^vP<>Xph*d"
_PNG_COLOURS = 96
_WIDTH: ContextVar[float | None] = ContextVar("width", default=None)
_THEME = {
    **sns.axes_style("whitegrid"),
    "font.family": "DejaVu Sans",  # It comes with matplotlib, so is the same everywhere.
    "font.size": 8.5,
    "axes.titlesize": 8.5,
    "axes.labelsize": 8.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8.5,
    "axes.linewidth": 0.8,
    "grid.color": "#ebebeb",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "lines.markersize": 5.5,
    "pdf.fonttype": 42,  # Publishers reject Type 3 fonts.
    "pdf.compression": 9,
    "text.parse_math": False,  # A dollar sign in a label is a dollar sign.
    "text.usetex": False,
    "figure.autolayout": False,
    "savefig.bbox": None,
}


@dataclass(frozen=True)
class Look:
    colour: str
    marker: str


def looks(frame: pd.DataFrame) -> dict[str, Look]:
    """A colour-blind-safe colour and a marker for each label in a frame of runs.

    The first label of each solver has that solver's colour, which is the same in every report.
    """
    solver_of = frame.drop_duplicates("label").set_index("label")["solver"]
    if "heuristic" in frame:  # The colour of naive is that of an exact solver.
        solver_of = solver_of.mask(
            solver_of.index.isin(frame["label"][frame["heuristic"].isin([True])]), ""
        )
    own = {name: i for i, name in enumerate(BUILT_IN_SOLVERS) if name in set(solver_of)}
    unused = [i for i in range(len(COLOURS)) if i not in own.values()]
    spare = chain(sorted(unused, key=lambda i: i < len(BUILT_IN_SOLVERS)), count(len(COLOURS)))
    return {
        label: _look(own.pop(solver_of[label]) if solver_of[label] in own else next(spare))
        for label in ordered_labels(frame)
    }


def _look(place: int) -> Look:
    return Look(COLOURS[place % len(COLOURS)], _MARKERS[place % len(_MARKERS)])


def shades(names: Sequence[str]) -> dict[str, Look]:
    """Looks for series that are not solvers, apart from the colours of the first three solvers."""
    places = chain([6, 4, 5, 7, 3], count(8))
    return {name: _look(place) for name, place in zip(names, places, strict=False)}


@contextmanager
def theme(width: float | None = None) -> Iterator[None]:
    """Draw in the report's style, leaving matplotlib's settings as they were.

    Figures that are made meanwhile are ``width`` inches wide, if that is given.
    """
    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)
    token = _WIDTH.set(width or _WIDTH.get())
    try:
        with mpl.rc_context(_THEME), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            yield
    finally:
        _WIDTH.reset(token)


def figure_width() -> float | None:
    return _WIDTH.get()


class ThemedFigure(Figure):
    """Keeps the theme when it is drawn later, and shows itself in a notebook without pyplot."""

    def draw(self, renderer: RendererBase) -> None:
        with theme():
            super().draw(renderer)

    def savefig(self, *args: Any, **keywords: Any) -> None:
        with theme():
            super().savefig(*args, **keywords)

    def _repr_png_(self) -> bytes:
        self.savefig(pixels := io.BytesIO(), format="png", dpi=DPI)
        return pixels.getvalue()


def save_figure(figure: Figure, stem: Path, dpi: int = DPI) -> list[Path]:
    """Write ``stem.png`` and ``stem.pdf``, small and with the same bytes for the same figure."""
    png, pdf = (stem.with_name(f"{stem.name}.{suffix}") for suffix in ("png", "pdf"))
    stem.parent.mkdir(parents=True, exist_ok=True)
    pixels, vectors = io.BytesIO(), io.BytesIO()
    with theme():
        figure.savefig(pixels, format="png", dpi=dpi, pil_kwargs={"compress_level": 0})
        figure.savefig(vectors, format="pdf", dpi=200, metadata={"CreationDate": None})
    write_whole(pdf, vectors.getvalue())
    with Image.open(pixels) as image, replacing(png) as partial:
        _indexed(image).save(partial, "png", optimize=True, dpi=(dpi, dpi))
    return [png, pdf]


def _indexed(image: Image.Image) -> Image.Image:
    """The image in few colours, at under a third of the size, which the published study needs.

    Each colour is an average, so the background's is put back.
    """
    indexed = image.convert("RGB").quantize(_PNG_COLOURS, Image.Quantize.FASTOCTREE)
    colours = indexed.getpalette() or []
    corner = 3 * indexed.tobytes()[0]
    colours[corner : corner + 3] = image.convert("RGB").tobytes()[:3]
    indexed.putpalette(colours)
    return indexed
