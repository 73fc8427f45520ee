"""Whether each place of a straightened tape is a hole.

Brightness alone cannot say. A hole in shadow may be darker than the paper, lighter, or striped, and a pencil stroke
may be as light as a hole. So shapes are measured, in colour, each from 0 to 1:

    roundness   how much of the circle where the rim would be is an edge that runs along that circle
    outline     how much of the rim has something other than paper just inside, while all is clean paper outside
    filling     how much of the inside differs from the paper

The weights of `suspicion` are those of a logistic regression on hard synthetic sheets and changed copies of real scans.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from tapes._paper.images.scan.grid import MOST_TRACKS_A_SIDE, REACH
from tapes._paper.images.scan.picture import Colours, Indices, Values, length
from tapes._paper.images.scan.sprockets import CELL, HOLE_RADIUS

Flags = NDArray[np.bool_]

TRACKS = np.arange(-MOST_TRACKS_A_SIDE, MOST_TRACKS_A_SIDE + 1)  # the columns of every table here; 0 is the sprocket
ROUND = 0.55  # from this roundness on, a place has the rim of a hole

# Of the merit, a sum of roundness and outline, which is about 1.8 for a clear hole and 0.2 for paper.
_MORE_LIKE_A_HOLE, _SURE_HOLE = 0.8, 1.2
# Of the suspicion that a place of little merit is a hole all the same. It is about 0.3 for paper.
_SUSPECT, _LIKELY = 0.85, 1.3
_NEIGHBOURS = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], np.bool_)
_FAINT = 3  # a hole that differs from the paper by fewer grains than this could as well have been missed

_SECTORS = 12
_SPROCKET = MOST_TRACKS_A_SIDE
_OFFSETS = ((np.mgrid[:CELL, :CELL] + 0.5) / CELL - 0.5).reshape(2, -1)
_DISTANCE, _ANGLE = np.hypot(*_OFFSETS), np.arctan2(*_OFFSETS)
_CORE, _INSIDE, _OUTSIDE = map(np.flatnonzero, (_DISTANCE < 0.15, _DISTANCE < 0.27, _DISTANCE > 0.5))
_NEAR_RIM = np.flatnonzero(np.abs(_DISTANCE - 0.31) < 0.04)


class Judgement(NamedTuple):
    """A row for each frame, and a column for each of the tracks that were asked for."""

    punched: Flags
    doubtful: Flags


class Places:
    """The square of one pitch round every place of a straightened tape."""

    def __init__(self, tape: Colours, seen: Flags) -> None:
        """`seen` marks the frames whose sprocket hole was seen."""
        spare = (REACH - MOST_TRACKS_A_SIDE) * CELL
        smooth = np.pad(tape[:, spare - 2 : 2 - spare], ((2, 2), (0, 0), (0, 0)), "edge")
        # The tape may be cut off close to its end holes. The paper on their other side stands in for what is missing.
        start, stop = np.flatnonzero(seen)[[0, -1]] * CELL + (2, 2 + CELL)
        hidden = length(smooth[[start, stop - 1]] - smooth[[start + CELL - 1, stop - CELL]])[:, 2:-2]
        self._past_the_ends = hidden.reshape(2, -1, CELL)[..., CELL // 2 - 1 : CELL // 2 + 1].mean(axis=2)
        smooth[start - 2 : start + 1], smooth[stop - 1 : stop + 2] = smooth[start + CELL - 1], smooth[stop - CELL]
        smooth = np.asarray((smooth[:-2] + smooth[2:] + 4 * smooth[1:-1]) / 6, np.float32)
        smooth = np.asarray((smooth[:, :-2] + smooth[:, 2:] + 4 * smooth[:, 1:-1]) / 6, np.float32)
        self._seen = seen
        self._colours = _cells(smooth[1:-1, 1:-1])
        # No hole reaches the corners of the squares, so they show the paper.
        self._corners = np.mean([smooth[y::CELL, x::CELL] for y in (0, 1) for x in (0, 1)], axis=0)
        beside = self._corners[:, _SPROCKET - 1 : _SPROCKET + 3]
        self.grain = float(np.median(length(beside[1:] - beside[:-1])[seen])) / 2**0.5 + 0.3
        self.paper: Colours = np.median(np.concatenate([beside[:-1], beside[1:]], axis=1), axis=1)  # of each frame
        self._sprockets = (self._colours[:, _SPROCKET, _CORE] - self.paper[:, None])[seen]
        contrast = length(self._sprockets).mean(axis=1)  # of each sprocket hole with the paper
        self.contrast = np.interp(np.arange(len(seen)), np.flatnonzero(seen), contrast)
        self.usual_contrast = float(np.median(self.contrast))
        self.roundness = _roundness(smooth, seen)

    def clean_share(self, frames: slice) -> float:
        """How many of the corners near the sprocket show paper. On a true grid, all do."""
        corners = self._corners[:-1, _SPROCKET - 2 : _SPROCKET + 4]
        return float(np.mean(length(corners - self.paper[:, None])[frames] < 0.5 * self.usual_contrast))

    def judge(self, tracks: Indices) -> Judgement:
        columns = tracks + _SPROCKET
        colours, paper = self._colours[:, columns], self._paper_round(columns)
        inside = colours[:, :, _INSIDE] - paper[:, :, None]
        # Pencil on the corners must not make the paper between them look like a hole.
        unlike = np.minimum(length(inside), length(colours[:, :, _INSIDE] - self.paper[:, None, None]))
        strength = unlike.mean(axis=2)
        nearby = np.maximum(ndimage.maximum_filter(strength, 3), self.contrast[:, None])
        filling = (unlike > np.maximum(2.5 * self.grain, 0.1 * nearby)[..., None]).mean(axis=2)

        roundness = self.roundness[:, columns]
        outline = np.maximum(_outline(colours, self.grain), roundness / 2)  # a stroke across a hole spoils only this
        shape = 0.8 * roundness + 1.2 * outline
        # Loops and dots of pencil are round too, but hollow or small, and dimmer than the frame's sprocket hole.
        size = length(colours[:, :, _NEAR_RIM] - paper[:, :, None]).mean(axis=2) / (strength + 1e-3)
        dimness = np.clip((0.75 * self.contrast[:, None] - strength) / (0.4 * self.usual_contrast), 0, 1)
        merit = shape * np.clip(filling / 0.8, 0, 1) * np.clip(size / 0.5 - 0.2, 0, 1) - 0.3 * dimness
        sure_hole = (merit > _SURE_HOLE) & self._shows_backing(inside.mean(axis=2))
        # At an end, that stand-in also rounds off a stroke of pencil that runs on over the paper.
        ends, past = np.flatnonzero(self._seen)[[0, -1]], self._past_the_ends[:, columns]
        sure_hole[ends] &= past - np.median(past, axis=1, keepdims=True) < 0.6 * strength[ends]

        # A shadow covers several holes. So little is needed to suspect one where others are dim or half formed.
        of_holes = np.minimum(np.where(merit > _MORE_LIKE_A_HOLE, strength, np.inf), self.contrast[:, None])
        shadow = -np.log(ndimage.minimum_filter(of_holes, 5) / self.usual_contrast + 0.05)
        half_formed = ndimage.maximum_filter(shape * (merit < _SURE_HOLE), footprint=_NEIGHBOURS)
        suspicion = roundness + 0.7 * outline + 0.35 * filling + 0.4 * half_formed + 0.15 * shadow
        punched = (merit > _MORE_LIKE_A_HOLE) | ((suspicion > _LIKELY) & (filling > 0.7))

        as_the_backing = 0.7 * np.maximum(self.contrast, self.usual_contrast)[:, None]
        torn = (filling > 0.5) & (strength > as_the_backing)
        hidden = length(paper - self._usual_paper()[:, None]) > as_the_backing
        too_faint = ndimage.minimum_filter(of_holes, 3) < _FAINT * self.grain
        sure_paper = (suspicion < _SUSPECT) & ~torn & ~hidden & ~too_faint
        return Judgement(punched, ~np.where(punched, sure_hole, sure_paper))

    def signs_of_tape(self, tracks: Indices) -> tuple[Flags, Flags]:
        """For each frame, whether it has a part of a hole with paper beside it, and whether it is paper throughout.

        Two lines across the tape tell, a quarter of a pitch before the frame's middle and after it.
        """
        lines = self._colours[:, tracks + _SPROCKET].reshape(-1, len(tracks), CELL, CELL, self.paper.shape[1])
        lines = lines[:, :, [CELL // 4, -1 - CELL // 4]]
        unlike = length(lines - self._usual_paper()[:, None, None, None]) / self.usual_contrast
        between = np.maximum(unlike[..., 0], unlike[..., -1])
        parts = (unlike[..., CELL // 2] > 0.4) & (between < 0.15)
        return np.asarray(parts.any(axis=(1, 2))), np.median(between, axis=1).max(axis=1) < 0.5

    def _paper_round(self, columns: Indices) -> Colours:
        """The median of each square's corners, leaving out those near the edges of the tape."""
        corners = self._corners[:, np.clip(np.arange(len(TRACKS) + 1), columns.min() + 1, columns.max())]
        four = [corners[rows, columns + side] for rows in (np.s_[:-1], np.s_[1:]) for side in (0, 1)]
        paper: Colours = (np.sum(four, axis=0) - np.max(four, axis=0) - np.min(four, axis=0)) / 2
        return paper

    def _usual_paper(self) -> Colours:
        """The paper of the frames round about. A place that differs much from it is torn off or covered."""
        paper: Colours = ndimage.median_filter(self.paper[self._seen], (7, 1), mode="mirror")
        return paper.take(np.cumsum(self._seen) - 1, axis=0, mode="clip")

    def _shows_backing(self, insides: Colours) -> Flags:
        """Whether some sprocket hole differs from the paper in the same way. A round blot of ink does not."""
        known = self._sprockets.mean(axis=1)[:: len(self._sprockets) // 200 + 1]
        agreement = insides @ (known / (length(known)[:, None] + 1e-3)).T / known.shape[1]
        shows: Flags = agreement.max(axis=2) > 0.5 * length(insides) - self.grain
        return shows


def _cells(values: Values) -> Values:
    """Frame, track and sample within the square, in place of row and column."""
    rest = values.shape[2:]
    return values.reshape(-1, CELL, len(TRACKS), CELL, *rest).swapaxes(1, 2).reshape(-1, len(TRACKS), CELL**2, *rest)


@cache
def _sectors(radius: float, half_width: float) -> Values:
    """The weight of each sample of a square in each sector of a ring."""
    apart = np.angle(np.exp(1j * (_ANGLE[:, None] - 2 * np.pi * np.arange(_SECTORS) / _SECTORS)))
    weights = np.maximum(1 - np.abs(apart) * _SECTORS / (2 * np.pi), 0)
    weights *= np.maximum(1 - ((_DISTANCE[:, None] - radius) / half_width) ** 2, 0)
    return np.asarray(weights / weights.sum(axis=0), np.float32)


def _roundness(smooth: Colours, seen: Flags) -> Values:
    """The mean over the rim's sectors of (R - T) / (R + T + N): 1 for a hole, and about 0 for anything else.

    R and T are the squares of the colour's gradient across the rim and along it. N stands for the paper's grain and
    for the blur of the holes next door.
    """
    weights = _sectors(HOLE_RADIUS - 0.01, 0.12)
    near = np.flatnonzero(weights.any(axis=1))
    weights, doubled = weights[near], 2 * _ANGLE[near].astype(np.float32)
    down = _cells(smooth[2:, 1:-1] - smooth[:-2, 1:-1])[:, :, near]
    right = _cells(smooth[1:-1, 2:] - smooth[1:-1, :-2])[:, :, near]
    yy, xx, xy = (np.einsum("...c,...c->...", *pair) for pair in ((down, down), (right, right), (down, right)))
    total = (xx + yy) @ weights
    radial = ((xx - yy) * np.cos(doubled) + 2 * xy * np.sin(doubled)) @ weights
    inner = np.s_[(_SPROCKET - 2) * CELL : (_SPROCKET + 4) * CELL : CELL]
    on_paper = (smooth[2::CELL, inner] - smooth[:-2:CELL, inner])[seen]
    grain = 2 * np.median(np.square(on_paper).sum(axis=2)) + smooth.shape[2]
    blur = 0.02 * ndimage.maximum_filter(total.mean(axis=2), 3)
    roundness: Values = (radial / (total + grain + blur[..., None])).mean(axis=2)
    return roundness


def _outline(colours: Colours, grain: float) -> Values:
    """The mean over the rim's sectors of I / (I + 10 O + N).

    I and O are the squared differences from evenly lit paper, just inside the rim in that sector and anywhere outside
    it. N stands for the grain.
    """
    slope = np.c_[np.ones(CELL**2), _OFFSETS.T].astype(np.float32)
    samples = colours.swapaxes(2, 3).reshape(-1, CELL**2)
    paper = samples[:, _OUTSIDE] @ np.linalg.pinv(slope[_OUTSIDE]).T @ slope.T
    squares = np.square(samples - paper).reshape(-1, colours.shape[3], CELL**2).mean(axis=1)
    inner = squares @ _sectors(0.25, 0.08)
    floor = 10 * squares[:, _OUTSIDE].mean(axis=1) + 2 * grain**2 + 0.05 * inner.mean(axis=1)
    outline: Values = (inner / (inner + floor[:, None])).mean(axis=1).reshape(colours.shape[:2])
    return outline
