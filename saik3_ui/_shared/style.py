"""The look that all charts share, and their depth tracks."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import NullLocator

from saik3_ui._shared.track import DepthGrid, Track

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#F0E442",
)
MEASURED, COMPUTED, MUTED = "#333333", RED, "#AAAAAA"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, YELLOW)


_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.use_mathtext": False,
    "grid.color": "#E4E4E4",
    "lines.linewidth": 0.8,
    "legend.fontsize": 8,
    "text.parse_math": False,  # a $ in a well's name is text
}


@contextmanager
def _styled() -> Iterator[None]:
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


class Chart(Figure):
    """A figure that keeps the shared style whenever it is drawn, and that a notebook shows without pyplot."""

    def draw(self, renderer: RendererBase) -> None:
        for axes in self.axes:
            for spine in axes.spines.values():
                spine.set_in_layout(False)  # the axis counts already, and each spine would work out its ticks again
        with _styled():
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def new_figure(title: str, width: float, height: float = 10.0) -> Figure:
    """A titled figure, sized in inches."""
    figure = Chart(figsize=(width, height), dpi=110, layout="constrained")
    figure.suptitle("".join(c for c in title if c.isprintable() or c == "\n"), fontsize=12, fontweight="bold")
    return figure


def depth_tracks(
    figure: Figure | SubFigure, labels: Sequence[str], top: float, base: float, unit: str, widths: Sequence[float] = ()
) -> list[Axes]:
    """Tracks side by side on one depth scale, deepest at the bottom, each with its label and scale on top.

    Only the first has a depth axis. Their ``plot`` and ``fill_betweenx`` take no longer for a long well.
    """
    grid = figure.add_gridspec(1, len(labels), width_ratios=widths or None)
    tracks: list[Axes] = []
    for place, label in enumerate(labels):
        track = figure.add_subplot(grid[place], sharey=tracks[0] if tracks else None, axes_class=Track)
        track.xaxis.tick_top()
        track.xaxis.set_label_position("top")
        track.set_xlabel(label)
        if tracks:
            track.yaxis.set_visible(False)
            track.add_artist(DepthGrid(tracks[0], track))
        tracks.append(track)
    tracks[0].set_ylim(base if base > top else top + 1, top)
    tracks[0].set_ylabel(f"Depth, {unit}")
    tracks[0].ticklabel_format(axis="y", useOffset=False)
    return tracks


def log_scale(track: Axes) -> None:
    """Give a track a logarithmic scale with plain numbers."""
    track.set_xscale("log")
    track.xaxis.set_major_formatter("{x:g}")
    track.xaxis.set_minor_locator(NullLocator())  # eight more ticks a decade would take as long as a track


def drawn(draw: Callable[[], Figure]) -> Figure:
    """The figure that `draw` makes, in the shared style."""
    with _styled():
        return draw()


def save(draw: Callable[[], Figure], path: Path) -> None:
    """Draw a figure in the shared style and write it."""
    # `savefig` would draw it twice.
    FigureCanvasAgg(drawn(draw)).print_png(path, pil_kwargs={"compress_level": 2})  # type: ignore[no-untyped-call]
