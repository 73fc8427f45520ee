"""Rows of sprocket holes: where one may begin, and where it leads.

A sprocket hole is 0.46 pitches wide and a data hole 0.72 (ECMA-10). Neither the pitch, nor the direction of the
tape, nor the colours are known beforehand.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.linalg import solveh_banded
from scipy.spatial import KDTree

from tapes._paper.images.scan.picture import Indices, Picture, Points, Values, factor_for, length

SPROCKET_RADIUS, HOLE_RADIUS = 0.23, 0.36
LEAST_PITCH, MOST_PITCH = 5.5, 15.0  # in pixels of the copy that is searched
RUN = 5  # so many evenly spaced spots are tried as the start of a row
CELL = 12  # samples a pitch, wherever holes are looked at closely

_MOST_SPOTS = 30_000
_LONGEST_GAP = 12  # frames without a sprocket hole that a row is followed across
_LIKENESS = 0.6  # the correlation with a disc from which a spot counts as a hole
_SHIFTS = 4  # samples by which a hole may miss its expected place
_PATCH = CELL + 1 + 2 * _SHIFTS
_PATCH_POINTS = ((np.arange(_PATCH) + 1j * np.arange(_PATCH)[:, None]).ravel() - _PATCH // 2 * (1 + 1j)) / CELL


class Start(NamedTuple):
    """What may be a sprocket hole, and the step to the next."""

    point: complex
    step: complex


class Row(NamedTuple):
    """A sprocket hole for each frame. `likeness` is its correlation with a disc, or 0 where none was seen."""

    points: Points
    likeness: Values

    @property
    def steps(self) -> Points:
        """The direction and pitch of the tape at each frame."""
        steps: Points = ndimage.gaussian_filter1d(np.gradient(self.points), 1.5, mode="reflect")
        return steps

    @property
    def pitch(self) -> float:
        return float(np.median(np.abs(np.diff(self.points))))

    def turned(self) -> Row:
        return Row(self.points[::-1], self.likeness[::-1])

    def extended(self, frames: int) -> Row:
        """With so many frames more at each end, in which no sprocket hole was seen."""
        steps, more = self.steps, np.arange(1, frames + 1)
        points = np.r_[self.points[0] - steps[0] * more[::-1], self.points, self.points[-1] + steps[-1] * more]
        return Row(points, np.pad(self.likeness, frames))


def find_starts(picture: Picture, factor: int) -> list[Start]:
    """The runs of small round spots in the copy reduced by `factor`, the best first."""
    grey = _most_telling_grey(picture.samples(factor))
    fine = ndimage.gaussian_filter(grey, 1.3)
    spots = fine - ndimage.uniform_filter(fine, 7)
    floor = float(np.clip(4 * np.median(np.abs(spots[::3, ::3])), 0.5, 4))  # above the noise, in grey levels
    found: list[tuple[float, Start]] = []
    for sign in (1, -1):
        runs = _even_runs(_peaks(sign * spots, floor))
        steps = (runs[:, -1] - runs[:, 0]) / (RUN - 1)
        merits = _smallness(grey, runs, steps, sign)
        found += [
            (merit, Start(complex(run[RUN // 2]) * factor, complex(step) * factor))
            for merit, run, step in zip(merits[merits > 0], runs[merits > 0], steps[merits > 0], strict=True)
        ]
    return [start for _, start in sorted(found, key=lambda one: -one[0])]


def _most_telling_grey(samples: NDArray[np.uint8]) -> Values:
    """The mix of colours in which near pixels differ most: yellow tape on white shows only in blue."""
    colours = samples.astype(np.float32)
    changes = (colours[:-2:3, :-2:3] - colours[2::3, 2::3]).reshape(-1, colours.shape[2])
    mix = np.linalg.eigh(changes.T @ changes)[1][:, -1]
    grey: Values = colours @ (mix / np.abs(mix).sum())
    return grey


def _peaks(values: Values, floor: float) -> Points:
    """The highest local maxima above `floor`, to a fraction of a pixel."""
    y, x = np.nonzero(values[1:-1, 1:-1] > floor)
    y, x = y + 1, x + 1
    for down, right in ((0, 1), (1, 0), (1, 1), (1, -1)):
        top = (values[y, x] > values[y + down, x + right]) & (values[y, x] >= values[y - down, x - right])
        y, x = y[top], x[top]
    highest = np.argsort(-values[y, x])[:_MOST_SPOTS]
    y, x = y[highest], x[highest]
    x_shift = _vertex(values[y, x - 1], values[y, x], values[y, x + 1])
    y_shift = _vertex(values[y - 1, x], values[y, x], values[y + 1, x])
    return np.asarray(x + 0.5 + x_shift + 1j * (y + 0.5 + y_shift), np.complex128)


def _vertex(before: Values, top: Values, after: Values) -> Values:
    """How far from the middle one of three samples their parabola has its top."""
    return (after - before) / (2 * (2 * top - before - after) + 1e-9)


def _even_runs(spots: Points) -> Points:
    """Every `RUN` spots that lie on a line at even steps, a run to a row."""
    if len(spots) < RUN:
        return np.empty((0, RUN), np.complex128)
    tree = KDTree(np.c_[spots.real, spots.imag])
    pairs = spots[tree.query_pairs(MOST_PITCH, output_type="ndarray")]
    pairs = pairs[np.abs(pairs[:, 1] - pairs[:, 0]) >= LEAST_PITCH]
    runs: Points = np.where(pairs[:, :1].real < pairs[:, 1:].real, pairs, pairs[:, ::-1])
    for count in range(2, RUN):
        steps = (runs[:, -1] - runs[:, 0]) / (count - 1)
        expected = runs[:, -1] + steps
        miss, nearest = tree.query(np.c_[expected.real, expected.imag], distance_upper_bound=0.15 * MOST_PITCH)
        goes_on = miss < 0.15 * np.abs(steps)
        runs = np.c_[runs[goes_on], spots[nearest[goes_on]]]
    return runs


def _smallness(grey: Values, runs: Points, steps: Points, sign: int) -> Values:
    """Positive for a run whose spots are round and end before a data hole would; the more so, the clearer."""
    rings = np.outer([0.08, 0.33, 0.5], np.exp(2j * np.pi * np.arange(8) / 8))
    at = runs[:, :, None, None] + steps[:, None, None, None] * rings - (0.5 + 0.5j)
    levels = sign * ndimage.map_coordinates(grey, [at.imag, at.real], order=1, mode="nearest").mean(axis=1)
    middle, rim, paper = levels.mean(axis=2).T
    height = np.maximum(middle - paper, 1e-6)
    merit: Values = np.minimum(0.45 - (rim - paper) / height, 0.6 - np.ptp(levels[:, 2], axis=1) / height)
    return np.asarray(merit * np.sqrt(height))


@cache
def disc_template(radius: float, cell: int) -> tuple[Values, Values]:
    """A disc less its mean, of unit norm, and the round window of half a pitch in which it is compared."""
    half = cell // 2
    distance = np.hypot(*np.mgrid[-half : half + 1, -half : half + 1])
    window = distance <= half + 0.3
    disc = np.clip(radius * cell - distance + 0.5, 0, 1)
    disc = (disc - disc[window].mean()) * window
    return (disc / np.linalg.norm(disc)).astype(np.float32), (window / window.sum()).astype(np.float32)


@cache
def _shifted_templates() -> tuple[Values, Values, Indices]:
    """The sprocket's template and window at each shift in a patch, and which samples of a patch are always paper."""
    span = range(2 * _SHIFTS + 1)
    discs, windows = (
        np.array([np.pad(one, ((y, span[-1] - y), (x, span[-1] - x))).ravel() for y in span for x in span])
        for one in disc_template(SPROCKET_RADIUS, CELL)
    )
    distance = np.abs(_PATCH_POINTS)
    return discs * np.sqrt(windows.max()), windows, np.flatnonzero((distance > 0.42) & (distance < 0.58))


def _look(image: NDArray[np.uint8], point: complex, step: complex) -> tuple[complex, float]:
    """The place near `point` that is most like a sprocket hole, and how like.

    A hole is whatever differs from the paper round it, for a shadow can make it darker, lighter or both.
    """
    discs, windows, ring = _shifted_templates()
    height, width, colours = image.shape
    at = point + step * _PATCH_POINTS
    y, x = at.imag.astype(np.intp), at.real.astype(np.intp)
    if min(point.real, point.imag, width - point.real, height - point.imag) < 1.3 * abs(step):
        y, x = y.clip(0, height - 1), x.clip(0, width - 1)
    patch = image.reshape(-1, colours).take(y * width + x, axis=0).astype(np.float32)
    unlike = length(patch - np.sort(patch[ring], axis=0)[len(ring) // 2])
    unlike = np.sqrt(unlike + 2)  # so that the dim half of a hole counts beside its bright half
    spread = np.sqrt(np.maximum(windows @ unlike**2 - (windows @ unlike) ** 2, 0) + 0.01)
    likeness = (discs @ unlike / spread).reshape(2 * _SHIFTS + 1, -1)
    row, column = divmod(int(likeness.argmax()), len(likeness))
    if not (0 < row < 2 * _SHIFTS and 0 < column < 2 * _SHIFTS):
        return point, 0.0
    right = column - _SHIFTS + _vertex(*likeness[row, column - 1 : column + 2].tolist())
    down = row - _SHIFTS + _vertex(*likeness[row - 1 : row + 2, column].tolist())
    return point + step * complex(right, down) / CELL, float(likeness[row, column])


def _walk(image: NDArray[np.uint8], start: Start) -> list[tuple[complex, float]]:
    """The holes from `start` on, until they end or leave the image. A gap counts if three holes in a row follow it."""
    point, step = start
    holes: list[tuple[complex, float]] = []
    confirmed = streak = gap = 0
    height, width, _ = image.shape
    while len(holes) - confirmed <= _LONGEST_GAP + 2 and 0 < point.real < width and 0 < point.imag < height:
        seen, likeness = _look(image, point, step)
        if likeness > _LIKENESS:
            holes.append((seen, likeness))
            trust = min(1.0, (likeness - _LIKENESS) / 0.25 + 0.2)
            step += 0.3 * trust * (seen - point) / (gap + 1) * (len(holes) > 1)
            point += 0.9 * trust * (seen - point)
            streak, gap = streak + 1, 0
            if streak >= 3 or len(holes) - confirmed <= streak + 1:
                confirmed = len(holes)
        else:
            holes.append((point, 0.0))
            streak, gap = 0, gap + 1
        point += step
        in_a_ring = len(holes) > RUN and abs(point - start.point) < abs(step) / 2
        if in_a_ring or not 0.25 < abs(step / start.step) < 4 or len(holes) > width * height / CELL**2:
            break
    return holes[:confirmed]


def follow(picture: Picture, start: Start) -> Row | None:
    """The whole row that `start` belongs to, or None if it is no row of sprocket holes."""
    factor = factor_for(abs(start.step), CELL)
    image, point, step = picture.samples(factor), start.point / factor, start.step / factor
    if min(_look(image, point + side * step, step)[1] for side in (-1, 0, 1)) < _LIKENESS:
        return None
    ahead = _walk(image, Start(point, step))
    in_a_ring = len(ahead) > 2 * RUN and abs(ahead[-1][0] - point) < 1.5 * abs(step)
    holes = ahead if in_a_ring else _walk(image, Start(point - step, -step))[::-1] + ahead
    likeness = np.array([like for _, like in holes])
    seen = np.flatnonzero(likeness)
    if len(seen) < max(RUN, len(holes) / 2):
        return None
    points = np.array([place for place, _ in holes]) * factor
    frames = np.arange(seen[0], seen[-1] + 1)
    return Row(_steadied(np.interp(frames, seen, points[seen]), likeness[frames]), likeness[frames])


def _steadied(points: Points, likeness: Values) -> Points:
    """Clear holes keep their places. Dim ones are drawn to the line through their neighbours (Whittaker's smoother)."""
    bands = np.zeros((3, len(points)))
    for first, weight in enumerate((1, -2, 1)):
        for second, other in enumerate((1, -2, 1)[first:]):
            bands[second, first : len(points) - 2 + first] += weight * other
    weights = 2 * np.clip((likeness - _LIKENESS) / 0.3, 0, 1) ** 2 + 1e-3
    bands[0] += weights
    steadied: Points = solveh_banded(bands, weights * points, lower=True)
    return steadied
