"""The places of the data holes beside a row of sprocket holes.

On a flatbed the tracks lie at right angles to the row, a pitch apart. A photograph shears and shortens them, and
some punches set the sprocket hole a little ahead. So the grid is fitted to the holes that are plain to see.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage

from tapes._paper.images.scan.picture import Colours, Indices, Picture, Points, Values, colours_of, factor_for, length
from tapes._paper.images.scan.sprockets import CELL, HOLE_RADIUS, SPROCKET_RADIUS, Row, disc_template

REACH = 7  # tracks looked at on each side of the sprocket; the far edge of the widest tape is 6.08 away
MOST_TRACKS_A_SIDE = 5

_COARSE_CELL = 8
_BLOCK = 8  # frames that share one fit
_FAR = 0.03  # the weight of far holes, which guide the grid through blank tape
_SLANTS = (np.arange(-0.45, 0.46, 0.05)[:, None] + 1j * np.exp(np.arange(-0.385, 0.4, 0.035))).ravel()


class Grid(NamedTuple):
    """For each frame: its middle, the step to the next, and the step from track to track on each side.

    Tracks are numbered from the sprocket: 1, 2, ... on the right hand of the steps, and -1, -2, ... on the left.
    """

    middles: Points
    steps: Points
    left: Points
    right: Points

    def places(self, tracks: Values | Indices) -> Points:
        """The point of each frame in each of `tracks`."""
        places: Points = self.middles[:, None] + tracks * np.where(tracks < 0, self.left[:, None], self.right[:, None])
        return places


def square_grid(row: Row) -> Grid:
    """Tracks at right angles. Where the tape lifts, its frames look closer but its tracks do not."""
    steps = row.steps
    across = 1j * steps / np.abs(steps) * ndimage.gaussian_filter1d(np.abs(steps), _BLOCK, mode="nearest")
    return Grid(row.points, steps, across, across)


def straighten(picture: Picture, grid: Grid, cell: int = CELL) -> Colours:
    """The tape as if it ran straight down: `cell` rows for each frame, and as many columns for each track.

    What lies outside the picture is given the colour of the paper.
    """
    factor = factor_for(float(np.median(np.abs(grid.steps))), CELL)
    image = picture.reduced(factor)
    half = (2 * REACH + 1) * cell // 2
    mesh = []
    for frame, (middle, step, left, right) in enumerate((np.array(grid).T / factor).tolist()):
        edges = (middle - (REACH + 0.5) * left, middle, middle + (REACH + 0.5) * right)
        for side in (0, 1):
            one, other = edges[side : side + 2]
            corners = (one - step / 2, one + step / 2, other + step / 2, other - step / 2)
            box = (side * half, frame * cell, (side + 1) * half, (frame + 1) * cell)
            mesh.append((box, [part for corner in corners for part in (corner.real, corner.imag)]))
    size = (2 * half, len(grid.middles) * cell)
    between = ((grid.middles + grid.steps / 2) / factor)[:: len(grid.middles) // 15 + 1]
    x, y = between.real.clip(0, image.width - 1), between.imag.clip(0, image.height - 1)
    paper = np.median(picture.samples(factor)[y.astype(np.intp), x.astype(np.intp)], axis=0)
    sampling = Image.Resampling.NEAREST if cell < CELL else Image.Resampling.BILINEAR
    return colours_of(image.transform(size, Image.Transform.MESH, mesh, sampling, fillcolor=tuple(map(int, paper))))


def plain_holes(picture: Picture, row: Row) -> Points:
    """The spots that look like data holes, each as frame + i track in the square grid."""
    cell = _COARSE_CELL
    tape = straighten(picture, square_grid(row), cell)
    middle = tape.shape[1] // 2
    between = tape[::cell, middle - cell // 2 : middle + cell // 2]
    paper = np.repeat(np.median(between, axis=1), cell, axis=0)
    paper = ndimage.uniform_filter1d(paper, cell, axis=0)
    unlike = np.sqrt(length(tape - paper[:, None]) + 2)
    disc, window = disc_template(HOLE_RADIUS, cell)
    response = ndimage.correlate(unlike, disc * np.sqrt(window.max()))
    least = 0.1 * (np.median(unlike[cell // 2 :: cell, middle]) - np.median(unlike[::cell, middle]))
    y, x = np.nonzero((response == ndimage.maximum_filter(response, 5)) & (response > least))
    half = cell // 2
    near = np.lib.stride_tricks.sliding_window_view(np.pad(unlike, half, "edge"), window.shape)[y, x]
    spread = np.sqrt(np.maximum((near**2 * window).sum((1, 2)) - (near * window).sum((1, 2)) ** 2, 0) + 0.01)
    as_a_dot = (near * disc_template(SPROCKET_RADIUS, cell)[0]).sum((1, 2)) * np.sqrt(window.max())
    plain = (response[y, x] > np.maximum(0.7 * spread, 1.05 * as_a_dot)) & (np.abs(x + 0.5 - middle) > cell / 2)
    # The gap between two strips is as wide as a hole, but has no ends.
    plain &= near[:, half, half] - near[:, [0, -1], half].mean(axis=1) > 0.5 * spread
    y, x = y[plain], x[plain]
    weights = np.lib.stride_tricks.sliding_window_view(np.pad(response, 1, "edge"), (3, 3))[y, x]
    weights = weights - weights.min((1, 2), keepdims=True) + 1e-6
    shifts = (weights * (np.arange(-1, 2)[:, None] + 1j * np.arange(-1, 2))).sum((1, 2)) / weights.sum((1, 2))
    return np.asarray((y + 0.5 - half + 1j * (x + 0.5 - middle) + shifts) / cell, np.complex128)


def fit_grid(row: Row, holes: Points) -> tuple[Grid, Points]:
    """The grid that suits `holes`, and those holes as frame + i track in it."""
    holes, frames = np.sort(holes), np.arange(len(row.points))
    blocks = np.arange(0, len(frames) + _BLOCK, _BLOCK, dtype=np.float64)
    rough = np.c_[np.zeros(len(blocks)), _rough_slants(holes, blocks), np.zeros(len(blocks))]
    fit = rough
    for tolerance in (0.3, 0.3, 0.3, 0.25, 0.2):
        fit = _refined(holes, blocks, fit, rough, tolerance)
    lead, slant, bend = (np.interp(frames, blocks, column) for column in fit.T)
    _, steps, _, across = square_grid(row)
    sides = (steps * side.real + across * side.imag for side in (slant - bend, slant + bend))
    return Grid(row.points + steps * lead.real, steps, *sides), _in_grid(holes, blocks, fit)


def _in_grid(holes: Points, blocks: Values, fit: Points) -> Points:
    """`fit` has, for each block, the holes' lead on the sprocket, the slant, and how far the sides differ from that."""
    lead, slant, bend = (np.interp(holes.real, blocks, column) for column in fit.T)
    slant = slant + bend * np.sign(holes.imag)
    tracks = holes.imag / slant.imag
    seen: Points = holes.real - lead.real - tracks * slant.real + 1j * tracks
    return seen


def _sums_near(blocks: int, frames: Values, values: Values, far: float = 0.0) -> Values:
    """For each block, the sum of the holes' `values`. Near holes count most, and the farthest with weight `far`."""
    sums = np.zeros((blocks, *values.shape[1:]), values.dtype)
    own = np.round(frames / _BLOCK).astype(np.intp).clip(0, blocks - 1)  # in ascending order
    filled, firsts = np.unique(own, return_index=True)
    sums[filled] = np.add.reduceat(values, firsts)
    nearness = (1 + np.arange(-16.0, 17) ** 2) ** -1.5
    near: Values = ndimage.correlate1d(sums, nearness, axis=0, mode="constant") + far * sums.sum(axis=0)
    return near


def _rough_slants(holes: Points, blocks: Values) -> Points:
    """For each block, the step between tracks that puts the most holes on the grid.

    Where holes are few, a block keeps the step of the whole strip, and the strip a square grid.
    """
    along, across = holes.real.astype(np.float32)[:, None], holes.imag.astype(np.float32)[:, None]
    tracks = across / _SLANTS.imag.astype(np.float32)
    frames = along - tracks * _SLANTS.real.astype(np.float32)
    miss = (tracks - np.round(tracks)) ** 2 + (frames - np.round(frames)) ** 2
    hits = np.maximum(1 - miss / 0.3**2, 0) * (np.abs(tracks) < MOST_TRACKS_A_SIDE + 0.5)
    shares = _sums_near(len(blocks), holes.real, hits, _FAR)
    shares /= _sums_near(len(blocks), holes.real, np.ones_like(along), _FAR) + 4
    caution = 0.5 + 8 / (len(hits) + 1)
    overall = _SLANTS[np.argmax(hits.sum(axis=0) / (len(hits) + 4) - caution * np.abs(_SLANTS - 1j))]
    slants: Points = _SLANTS[np.argmax(shares - 0.8 * np.abs(_SLANTS - overall), axis=1)]
    return slants


def _refined(holes: Points, blocks: Values, fit: Points, rough: Points, tolerance: float) -> Points:
    """One step of least squares on the holes that are near their places. A few stray ones move `rough` but little."""
    seen = _in_grid(holes, blocks, fit)
    misses, tracks = seen - np.round(seen), np.round(seen.imag)
    near = (np.abs(misses) < tolerance) & (np.abs(tracks) <= MOST_TRACKS_A_SIDE) & (tracks != 0)
    terms = np.c_[np.ones_like(tracks), tracks, np.abs(tracks)][near]
    stiffness = np.array([4.0, 25.0, 25.0])
    normal = _sums_near(len(blocks), holes.real[near], terms[:, :, None] * terms[:, None]) + np.diag(stiffness)
    sums = _sums_near(len(blocks), holes.real[near], terms * misses[near, None]) + stiffness * (rough - fit)
    step = np.linalg.solve(normal, sums.real[..., None])[..., 0].astype(np.complex128)
    step[:, 1:] += 1j * np.linalg.solve(normal[:, 1:, 1:], sums.imag[:, 1:, None])[..., 0]
    refined: Points = fit + step
    return refined
