"""Axes for logs against depth, which draw no more samples than a picture can show."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from tapes.common.arrays import Floats

ROWS = 1500  # more than a chart has pixels from top to bottom
MOST_SAMPLES = 4 * ROWS  # up to this many are drawn as they are


def _in_rows(values: Floats, most: int = ROWS) -> Floats:
    """The values in at most so many rows of equal length. The last value fills up the last row."""
    length = -(-values.size // most)
    return np.pad(values, (0, -values.size % length), mode="edge").reshape(-1, length)


def outline(values: Floats, most: int = ROWS) -> NDArray[np.intp]:
    """The samples that look like all of a long log: its two ends, and the least and greatest in each row of pixels.

    A gap is kept where it takes a whole row.
    """
    rows = _in_rows(values, most)
    gaps = np.isnan(rows)
    least, greatest = np.where(gaps, np.inf, rows).argmin(axis=1), np.where(gaps, -np.inf, rows).argmax(axis=1)
    starts = np.arange(0, rows.size, rows.shape[1])
    return np.unique(np.concatenate([starts + least, starts + greatest, [0, rows.size]]).clip(max=values.size - 1))


def _is_long_scale(depth: Any) -> bool:
    return np.ndim(depth) == 1 and len(depth) > MOST_SAMPLES and bool((np.diff(depth) >= 0).all())


def _plain(values: Any, size: int) -> Floats:
    return np.broadcast_to(np.ma.filled(np.ma.asarray(values, float), np.nan), size)


class Track(Axes):
    """A long log is thinned to its outline, and a long band to a sample for each row of pixels."""

    def plot(self, *args: Any, **options: Any) -> list[Line2D]:
        is_log = len(args) == 2 and not {"marker", "drawstyle"} & options.keys() and _is_long_scale(args[1])
        if is_log and np.shape(args[0]) == np.shape(args[1]):
            values = _plain(args[0], len(args[1]))
            kept = outline(values)
            args = values[kept], np.asarray(args[1])[kept]
        return super().plot(*args, **options)

    def fill_betweenx(self, y: Any, x1: Any, x2: Any = 0, where: Any = None, *args: Any, **options: Any) -> Any:
        if _is_long_scale(y):
            # Each row of pixels shows one of its samples, and one that `where` marks if there is any.
            size = len(y)
            marked = _in_rows(_plain(True if where is None else where, size))
            starts = np.arange(0, marked.size, marked.shape[1])
            kept = np.repeat(starts + marked.argmax(axis=1), 2)
            y = np.repeat(np.asarray(y)[[*starts, -1]], 2)[1:-1]
            x1, x2, where = _plain(x1, size)[kept], _plain(x2, size)[kept], marked.ravel()[kept] > 0
        return super().fill_betweenx(y, x1, x2, where, *args, **options)


class DepthGrid(Artist):
    """The depth lines of the first track, continued across another. An axis of its own would take far longer."""

    zorder = 0.5

    def __init__(self, first: Axes, track: Axes) -> None:
        super().__init__()
        self._first, self._track = first, track
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        if self._track.yaxis.get_tick_params().get("gridOn"):
            depths = np.repeat(self._first.yaxis.get_majorticklocs(), 3)
            lines = Line2D(np.resize([0, 1, np.nan], depths.size), depths, color=rcParams["grid.color"])
            lines.set(transform=self._track.get_yaxis_transform(), clip_box=self._track.bbox, snap=True)
            lines.draw(renderer)
