"""The places of the data holes beside a row of sprocket holes.

On a flatbed the tracks lie at right angles to the row, a pitch apart. A photograph shears and shortens them, and
some punches set the sprocket hole a little ahead. So the grid is fitted to the holes that are plain to see.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage
from scipy.linalg import solveh_banded

from tapes._paper.images.scan.picture import Colours, Indices, Picture, Points, Values, colours_of, factor_for, length
from tapes._paper.images.scan.sprockets import CELL, HOLE_RADIUS, SPROCKET_RADIUS, Row, disc_template

REACH = 7  # tracks looked at on each side of the sprocket; the far edge of the widest tape is 6.08 away
MOST_TRACKS_A_SIDE = 5

_COARSE_CELL = 8
_BLOCK = 4  # frames that share one fit
_SHEARS = np.arange(-0.45, 0.46, 0.05, dtype=np.float32)  # frames that the grid moves along from one track to the next
_SPACINGS = np.exp(np.arange(-0.385, 0.4, 0.035, dtype=np.float32))  # of the tracks, in pitches
_SHEAR_DRIFT, _SPACING_DRIFT = 0.04, 0.02  # by how much they may differ from block to block
# For the lead, the slant and the difference between the sides: how firmly a block is tied to its neighbours, and to a
# square grid. A hole in track 1 weighs 1. The real parts hold along the tape, and the imaginary ones across it.
_STIFFNESS = np.array([100 + 100j, 7 + 40j, 100 + 100j])
_PULL = np.array([2 + 1000j, 0.02 + 0.02j, 5 + 5j])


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
    across = 1j * steps / np.abs(steps) * ndimage.gaussian_filter1d(np.abs(steps), 8, mode="nearest")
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
    on_sprockets, on_paper = np.median(unlike[cell // 2 :: cell, middle]), np.median(unlike[::cell, middle])
    peaks = (response == ndimage.maximum_filter(response, 5)) & (response > 0.1 * (on_sprockets - on_paper))
    y, x = np.nonzero(peaks & ~_beyond_the_edges(unlike > on_paper + 0.6 * (on_sprockets - on_paper)))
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


def _beyond_the_edges(backing: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Where holes belong to the next strip: past a band of backing that is four frames long, as no hole is."""
    bands = ndimage.minimum_filter1d(backing, 4 * _COARSE_CELL, axis=0, mode="reflect")
    bands = ndimage.maximum_filter1d(bands, 4 * _COARSE_CELL, axis=0)
    left, right = np.hsplit(bands, 2)
    return np.hstack(
        [np.logical_or.accumulate(left[:, ::-1], axis=1)[:, ::-1], np.logical_or.accumulate(right, axis=1)]
    )


def fit_grid(row: Row, holes: Points) -> tuple[Grid, Points]:
    """The grid that suits `holes`, and those holes as frame + i track in it."""
    holes, frames = np.sort(holes), np.arange(len(row.points))
    blocks = np.arange(0, len(frames) + _BLOCK, _BLOCK, dtype=np.float64)
    fit = np.c_[np.zeros(len(blocks)), _rough_slants(holes, blocks), np.zeros(len(blocks))]
    for tolerance in (0.35, 0.3, 0.25, 0.2):
        fit = _refined(holes, blocks, fit, tolerance)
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


def _sums(blocks: Values, holes: Points, values: Values) -> Values:
    """For each block, the sum of the `values` of the holes that are nearest to it."""
    sums = np.zeros((len(blocks), *values.shape[1:]), values.dtype)
    own = np.round(holes.real / _BLOCK).astype(np.intp).clip(0, len(blocks) - 1)  # in ascending order
    filled, firsts = np.unique(own, return_index=True)
    sums[filled] = np.add.reduceat(values, firsts)
    return sums


def _rough_slants(holes: Points, blocks: Values) -> Points:
    """For each block, the step between tracks: the likeliest course of it along the whole strip (Viterbi's method).

    A few holes also fit a grid that is sheared by a whole frame. So a sudden change costs more than they can gain,
    and so does any departure from a square grid.
    """
    along, across = (part.astype(np.float32)[:, None, None] for part in (holes.real, holes.imag))
    tracks = across / _SPACINGS
    frames = along - tracks * _SHEARS[:, None]
    miss = (tracks - np.round(tracks)) ** 2 + (frames - np.round(frames)) ** 2
    on_tape = (np.abs(tracks) < MOST_TRACKS_A_SIDE + 0.5) & (np.abs(tracks) > 0.5)
    costs = _sums(blocks, holes, -3 * np.maximum(1 - miss / 0.3**2, 0) * on_tape)
    slants = _SHEARS[:, None] + 1j * _SPACINGS
    costs += 0.5 * np.abs(slants - 1j)
    costs[[0, -1]] += 10 * np.abs(slants - 1j)
    shearing, stretching = (
        ((one[:, None] - one) / drift) ** 2 / 2 for one, drift in ((_SHEARS, _SHEAR_DRIFT), (_SPACINGS, _SPACING_DRIFT))
    )
    for before, own in pairwise(costs):
        own += ((before[:, None] + shearing[:, :, None]).min(axis=0)[:, :, None] + stretching).min(axis=1)
    course = [np.unravel_index(costs[-1].argmin(), slants.shape)]
    for own in costs[-2::-1]:
        shear, spacing = course[-1]
        course.append(np.unravel_index((own + shearing[shear][:, None] + stretching[spacing]).argmin(), slants.shape))
    return np.array([slants[one] for one in reversed(course)], np.complex128)


def _refined(holes: Points, blocks: Values, fit: Points, tolerance: float) -> Points:
    """One step of least squares on the holes that are near their places, for a fit that changes slowly."""
    seen = _in_grid(holes, blocks, fit)
    misses, tracks = seen - np.round(seen), np.round(seen.imag)
    near = (np.abs(misses) < tolerance) & (np.abs(tracks) <= MOST_TRACKS_A_SIDE) & (tracks != 0)
    terms = np.c_[np.ones_like(tracks), tracks, np.abs(tracks)][near]
    normal = _sums(blocks, holes[near], terms[:, :, None] * terms[:, None])
    sums = _sums(blocks, holes[near], terms * misses[near, None])
    away = fit - [0, 1j, 0]
    along = _smooth_step(normal, sums.real, away.real, _STIFFNESS.real, _PULL.real)
    across = _smooth_step(normal, sums.imag, away.imag, _STIFFNESS.imag, _PULL.imag)
    refined: Points = fit + along + 1j * across
    return refined


def _smooth_step(normal: Values, sums: Values, now: Values, stiffness: Values, pull: Values) -> Values:
    """Solve the blocks' normal equations together. Each term is tied to its neighbours, and weakly drawn to zero."""
    blocks, terms = sums.shape
    ties = np.r_[1, np.full(blocks - 2, 2), 1][:, None] * stiffness
    bands = np.zeros((terms + 1, blocks, terms))
    for band in range(terms):
        bands[band, :, : terms - band] = np.diagonal(normal, band, 1, 2)
    bands[0] += ties + pull
    bands[terms] = -stiffness
    right = sums + stiffness * np.diff(np.pad(now, ((1, 1), (0, 0)), "edge"), 2, axis=0) - pull * now
    step: Values = solveh_banded(bands.reshape(terms + 1, -1), right.ravel(), lower=True).reshape(blocks, terms)
    return step
