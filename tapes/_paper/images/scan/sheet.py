"""Every strip of tape in one picture."""

from __future__ import annotations

import io
from dataclasses import dataclass

import numpy as np

from tapes._paper.images.scan.picture import Picture, Points, factor_for
from tapes._paper.images.scan.sprockets import CELL, LEAST_PITCH, RUN, Row, find_starts, follow
from tapes._paper.images.scan.strip import Strip, read_strip
from tapes.common.errors import MethodError

_GOOD_PITCH = 7  # in pixels; up to twice as much, a search finds sprocket holes best
_FIRST_SEARCHED, _MOST_SEARCHED = 1_000_000, 40_000_000  # pixels
_MOST_FAILURES = 150  # starts in one copy that lead to no row
_MOST_REFUSALS = 25  # rows in one copy that are no tape
_LONG_ROW = 15  # frames; data holes that pass for sprocket holes, as along a diagonal, make no row so long


@dataclass(frozen=True, eq=False)
class Sheet:
    """The strips of a picture in the order of reading, and a small copy of it to show them on."""

    name: str
    strips: tuple[Strip, ...]
    unread: tuple[Points, ...]  # long rows of holes outside the strips, which could not be read as tape
    preview: bytes  # a JPEG file
    reduction: int  # pixels of the picture to one of the preview


def read_sheet(picture: Picture, tracks: int | None = None) -> Sheet:
    """Find and read the strips. They run from the left and follow from the top, or run down and follow from the left.

    Copies of several sizes are searched until one shows tape. The search is then repeated in the copy that shows that
    tape's sprocket holes best.
    """
    search = _Search(picture, tracks)
    for factor in _factors(picture):
        search.look(factor)
        if any(len(strip.frames) >= _LONG_ROW for strip in search.strips):
            break
    if not search.strips:
        raise MethodError(
            f"no tape was found in {picture.name}; it takes {RUN} sprocket holes in a row, at 75 dpi or more, on a "
            "backing that differs from the paper"
        )
    best = factor_for(max(search.strips, key=lambda strip: len(strip.frames)).pitch, _GOOD_PITCH)
    if best not in search.factors:
        search.look(best)
    longest = max(search.strips, key=lambda strip: len(strip.frames))
    strips = [one for one in search.strips if len(one.frames) >= _LONG_ROW or 0.75 < one.pitch / longest.pitch < 1.3]
    reduction = factor_for(longest.pitch, CELL)
    preview = io.BytesIO()
    picture.reduced(reduction).save(preview, "JPEG", quality=90)
    return Sheet(picture.name, _in_order(strips, longest), search.unread(longest.pitch), preview.getvalue(), reduction)


def _factors(picture: Picture) -> list[int]:
    """The powers of two by which to reduce a picture: first those that are quickly searched, then the others."""
    short, long = sorted((picture.width, picture.height))
    most = min(short / 5, long / RUN) / LEAST_PITCH
    factors = [2**power for power in range(int(most).bit_length()) if short * long / 4**power <= _MOST_SEARCHED]
    quick = [factor for factor in factors if short * long / factor**2 <= _FIRST_SEARCHED]
    if quick and quick[0] > 2:
        picture.reduced(quick[0] // 2)  # mostly needed later, and the smaller ones are made from it
    return quick + [factor for factor in reversed(factors) if factor not in quick]


class _Search:
    """The rows of holes that were followed so far, and the strips among them."""

    def __init__(self, picture: Picture, tracks: int | None) -> None:
        self.picture, self.tracks = picture, tracks
        self.factors: set[int] = set()
        self.strips: list[Strip] = []
        self.refused: list[Row] = []

    def look(self, factor: int) -> None:
        self.factors.add(factor)
        starts = find_starts(self.picture, factor)
        points, pitches = np.array([one.point for one in starts]), np.array([abs(one.step) for one in starts])
        waiting = np.ones(len(starts), np.bool_)

        def pass_over(others: Points, distance: float) -> None:
            for first in range(0, len(others), 256):
                left = np.flatnonzero(waiting)
                waiting[left] = np.abs(points[left, None] - others[first : first + 256]).min(axis=1) > distance

        for strip in self.strips:
            if len(strip.frames) >= _LONG_ROW:
                pass_over(_area(strip), strip.pitch)
        short: list[Row] = []
        failures = refusals = 0
        for index, start in enumerate(starts):
            if not waiting[index] or failures > _MOST_FAILURES or refusals > _MOST_REFUSALS:
                continue
            row = follow(self.picture, start)
            if row is None:
                failures += 1
                continue
            pass_over(row.points, 0.3 * pitches[index])
            if len(row.points) < _LONG_ROW:
                short.append(row)
                failures += 1
            elif found := self._take(row):
                pass_over(_area(found), found.pitch)
            else:
                refusals += 1
        for row in sorted(short, key=lambda one: -len(one.points))[:_MOST_REFUSALS]:
            self._take(row)

    def _take(self, row: Row) -> Strip | None:
        """Read a row, unless a longer strip lies there. Shorter ones that lie there give way."""
        rivals = [strip for strip in self.strips if _covers(strip, row.points)]
        if any(len(strip.frames) >= len(row.points) - 2 for strip in rivals):
            return None
        heading = row.points[-1] - row.points[0]
        strip = read_strip(self.picture, row.turned() if heading.real + heading.imag < 0 else row, self.tracks)
        if strip is None:
            self.refused.append(row)
        else:
            kept = [one for one in self.strips if one not in rivals and not _covers(strip, one.sprockets)]
            self.strips = [*kept, strip]
        return strip

    def unread(self, pitch: float) -> tuple[Points, ...]:
        return tuple(
            row.points
            for row in self.refused
            if len(row.points) >= _LONG_ROW
            and 0.8 < row.pitch / pitch < 1.25
            and not any(_covers(strip, row.points) for strip in self.strips)
        )


def _area(strip: Strip) -> Points:
    return np.concatenate([strip.sprockets, strip.places.ravel()])


def _covers(strip: Strip, points: Points) -> bool:
    """Whether a good part of `points` lies on the strip."""
    some = points[:: len(points) // 30 + 1]
    return bool(np.mean(np.abs(some[:, None] - _area(strip)).min(axis=1) < 0.8 * strip.pitch) > 0.25)


def _in_order(strips: list[Strip], longest: Strip) -> tuple[Strip, ...]:
    """All running the way of the longest, line after line, and within a line from its start."""
    heading = longest.sprockets[-1] - longest.sprockets[0]
    across = 1j if abs(heading.real) >= abs(heading.imag) else -1j
    strips = [one if ((one.sprockets[-1] - one.sprockets[0]) / heading).real >= 0 else one.turned() for one in strips]

    def place(points: Points) -> Points:
        """Along and across the longest strip, which may be bent."""
        along, aside = (longest.sprockets / heading).real, (longest.sprockets / heading / across).real
        order = np.argsort(along)
        at = (points / heading).real
        bend = np.interp(at, along[order], aside[order])
        return np.asarray((at + 1j * ((points / heading / across).real - bend)) * abs(heading) / longest.pitch)

    middles = {strip: complex(place(strip.sprockets).mean()) for strip in strips}
    lines: list[list[Strip]] = []
    for strip in sorted(strips, key=lambda one: middles[one].imag):
        if lines and middles[strip].imag - middles[lines[-1][0]].imag < 4:
            lines[-1].append(strip)
        else:
            lines.append([strip])
    return tuple(strip for line in lines for strip in sorted(line, key=lambda one: middles[one].real))
