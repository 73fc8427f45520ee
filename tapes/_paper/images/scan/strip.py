"""One unbroken piece of tape in a picture, read from its row of sprocket holes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tapes._paper.images.scan.grid import MOST_TRACKS_A_SIDE, fit_grid, plain_holes, straighten
from tapes._paper.images.scan.holes import ROUND, TRACKS, Flags, Places
from tapes._paper.images.scan.picture import Picture, Points, length
from tapes._paper.images.scan.sprockets import RUN, Row
from tapes._paper.images.scan.width import NEAREST_EDGE, WIDTHS, Layout, choose_layout, find_edges, widened

_BEYOND = 3  # frames looked at past each end of the sprocket holes
_MOST_DOUBTFUL = 0.6  # with a larger share of doubtful frames, the grid itself is in doubt
_MOST_CUT = 6  # frames at an end that the picture's edge may cut at a slant


@dataclass(frozen=True, eq=False)
class Strip:
    """What was read, and where. Points are x + iy in the pixels of the picture."""

    frames: bytes  # the best reading
    doubts: bytes  # for each frame, the bits that may be wrong
    sprockets: Points  # one for each frame
    places: Points  # a row for each frame and a column for each track, punched or not
    pitch: float  # in pixels
    side: int  # 1 if track 1 is on the right hand of the way of reading, -1 on the left, 0 if that is not known
    cut_side: bool  # whether the edge of the picture may hide further tracks
    cut_ends: tuple[bool, bool]  # whether frames that could not be read lie before the first, and after the last

    @property
    def tracks(self) -> int:
        return int(self.places.shape[1])

    def turned(self) -> Strip:
        """The strip read from its other end."""
        return replace(
            self,
            frames=self.frames[::-1],
            doubts=self.doubts[::-1],
            sprockets=self.sprockets[::-1],
            places=self.places[::-1],
            side=-self.side,
            cut_ends=self.cut_ends[::-1],
        )


def read_strip(picture: Picture, row: Row, tracks: int | None) -> Strip | None:
    """The strip along `row`, or None if what lies there is not built as a tape is."""
    row, seen = row.extended(_BEYOND), np.s_[_BEYOND:-_BEYOND]
    grid, spots = fit_grid(row, plain_holes(picture, row))
    tape = straighten(picture, grid)
    places = Places(tape, row.likeness > 0)
    edges = find_edges(tape, places, seen)
    if places.clean_share(seen) < 0.75 or any(edge and edge < NEAREST_EDGE for edge in edges):
        return None
    points = grid.places(TRACKS)
    in_view = picture.margin(points) > 0.3 * np.abs(grid.steps)[:, None]
    layout = choose_layout(edges, places.roundness[seen], in_view[seen], tracks)
    layout = layout if tracks else widened(layout, edges, places)
    columns = layout.columns + MOST_TRACKS_A_SIDE
    punched, doubtful = places.judge(layout.columns)
    if not all(edges) and (punched & ~doubtful)[seen].sum() < 3:
        return None

    doubtful |= ~in_view[:, columns] | (row.likeness == 0)[:, None] | _off_the_grid(spots, layout, len(points))
    whole = np.asarray(in_view[:, columns].all(axis=1))
    kept = _whole_frames(row, places, whole)
    if kept.stop - kept.start < RUN - 2:
        return None
    if doubtful[kept].any(axis=1).mean() > _MOST_DOUBTFUL:
        doubtful[:] = True
    parts, on_paper = places.signs_of_tape(layout.columns)
    on_paper &= whole & any(edges)
    holes = parts | (places.roundness[:, columns] > ROUND).any(axis=1)
    kept = _grown(kept, on_paper & punched.any(axis=1))
    before, after = np.s_[: kept.start], np.s_[kept.stop :]
    cut_ends = (
        bool(kept.start == 0 or on_paper[kept.start - 1] or holes[before].any()),
        bool(kept.stop == len(points) or on_paper[kept.stop] or holes[after].any()),
    )
    rim = grid.places(layout.columns[[0, -1]] + 0.6 * np.sign(layout.columns[[0, -1]]))[kept]
    cut_side = layout.tracks < max(WIDTHS) and not all(edges) and np.median(picture.margin(rim), axis=0).min() < 0
    return Strip(
        _packed(punched[kept]),
        _packed(doubtful[kept]),
        row.points[kept],
        points[kept][:, columns],
        row.pitch,
        layout.side * layout.side_is_sure,
        bool(cut_side),
        cut_ends,
    )


def _packed(bits: Flags) -> bytes:
    return np.packbits(bits, axis=1, bitorder="little").tobytes()


def _off_the_grid(spots: Points, layout: Layout, frames: int) -> Flags:
    """The places next to a hole that is punched between places."""
    astray = spots[np.abs(spots - np.round(spots)) > 0.25]
    astray = astray[(astray.imag > layout.columns.min() - 0.5) & (astray.imag < layout.columns.max() + 0.5)]
    near = np.zeros((frames, layout.tracks), np.bool_)
    for spot in astray:
        near |= np.abs(np.arange(frames)[:, None] + 1j * layout.columns - spot) < 0.75
    return near


def _grown(kept: slice, punched: Flags) -> slice:
    """With the punched frames next to its ends, whose sprocket holes were missed."""
    start, stop = kept.start, kept.stop
    while start > 0 and punched[start - 1]:
        start -= 1
    while stop < len(punched) and punched[stop]:
        stop += 1
    return slice(start, stop)


def _whole_frames(row: Row, places: Places, in_view: Flags) -> slice:
    """The frames with a sprocket hole, less those at the ends that the picture cuts or that lie on the backing."""

    def first(frames: range) -> int:
        inner = frames[min(_MOST_CUT, len(frames) // 2)]
        for frame in frames[: _MOST_CUT + 1]:
            change = length(places.paper[frame] - places.paper[inner])
            on_paper = places.contrast[frame] > 0.3 * places.contrast[inner] or change < 0.3 * places.usual_contrast
            if in_view[frame] and row.likeness[frame] and on_paper:
                return frame
        return frames[0]

    frames = range(_BEYOND, len(in_view) - _BEYOND)
    return slice(first(frames), first(frames[::-1]) + 1)
