"""How many tracks a strip has, and on which side of the sprocket track 1 lies.

Tracks 1 to 3 lie on one side and the others opposite. Tape is 11/16, 7/8 or 1 inch wide, and the sprocket is 0.392
inches from the edge beside track 1. Only the six-track tape of typesetters has it in the middle.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tapes._paper.images.scan.grid import REACH
from tapes._paper.images.scan.holes import ROUND, TRACKS, Flags, Places
from tapes._paper.images.scan.picture import Colours, Indices, Values, length
from tapes._paper.images.scan.sprockets import CELL

WIDTHS = (5, 6, 7, 8)  # in tracks
NEAREST_EDGE = 2.4  # pitches from the sprocket; no tape is so narrow

# Tracks, and the pitches from the sprocket to the edge beside track 1 and to the other. Six tracks with the sprocket
# off centre are punched in the tape of seven, and are read as that.
_STANDARDS = ((5, 3.92, 2.95), (6, 4.37, 4.37), (6, 3.92, 3.92), (7, 3.92, 4.83), (8, 3.92, 6.08))

Edges = tuple[float | None, float | None]


class Layout(NamedTuple):
    """`side` is 1 if track 1 is on the right hand of the way of reading, and -1 if it is on the left."""

    tracks: int
    side: int
    side_is_sure: bool

    @property
    def columns(self) -> Indices:
        """Where tracks 1, 2, ... lie in the grid."""
        return np.array([3, 2, 1, -1, -2, -3, -4, -5][: self.tracks], np.intp) * np.intp(self.side)


def find_edges(tape: Colours, places: Places, frames: slice) -> Edges:
    """The pitches from the sprocket to the left and the right edge of the paper, where they can be seen."""
    between = (tape[::CELL][frames] + tape[CELL - 1 :: CELL][frames]) / 2  # no hole touches these lines
    middle, span = (2 * REACH + 1) * CELL // 2, CELL // 2

    def edge(outwards: Colours) -> float | None:
        change = np.median(length(outwards[:, span:] - outwards[:, :-span]), axis=0)
        found = np.flatnonzero(change > max(0.45 * places.usual_contrast, 4 * places.grain))
        return float(found[0] + span) / CELL if len(found) else None

    return edge(between[:, middle - 1 :: -1]), edge(between[:, middle:])


def widened(layout: Layout, edges: Edges, places: Places) -> Layout:
    """With every further track that there is room for, so that no hole is lost by being faint.

    Where the far edge cannot be seen, a track counts if it has a hole.
    """
    far = edges[layout.side < 0]
    while layout.tracks < WIDTHS[-1]:
        wider = layout._replace(tracks=layout.tracks + 1)
        if not (far > abs(wider.columns[-1]) + 0.7 if far else places.judge(wider.columns).punched[:, -1].any()):
            break
        layout = wider
    return layout


def choose_layout(edges: Edges, roundness: Values, in_view: Flags, tracks: int | None) -> Layout:
    """The standard that agrees best with the edges and with the tracks in which holes are seen.

    `roundness` and `in_view` have a column for each of `TRACKS`. Where the sides cannot be told apart, track 1 is
    taken to be on the right hand, which is the bottom of a tape that runs from the left.
    """
    holes = dict(zip(TRACKS.tolist(), (roundness > ROUND).sum(axis=0).tolist(), strict=True))
    unseen = dict(zip(TRACKS.tolist(), (1 - in_view.mean(axis=0)).tolist(), strict=True))
    busy = min(1.0, sum(holes.values()) / 100)

    def cost(count: int, near: float, far: float, side: int) -> float:
        own = Layout(count, side, True).columns.tolist()
        beyond = (4 * side, own[-1] - side)
        misses = [(seen or wanted) - wanted for seen, wanted in zip(edges, (far, near)[::side], strict=True)]
        return float(
            sum(2 * np.log1p((miss / 0.25) ** 2) for miss in misses)
            + sum(4 * np.log1p(holes.get(track, 0)) for track in beyond)
            + sum(3 * unseen[track] + 0.1 * (holes[track] == 0) for track in own)
            + 2.5 * busy * any(holes[track] == 0 for track in own)
        )

    standards = [one for one in _STANDARDS if tracks in (None, one[0])] + [(6, 3.92, 4.83)] * (tracks == 6)
    right, left = (min((cost(*one, side), one[0]) for one in standards) for side in (1, -1))
    if left[0] < right[0] - 1:
        return Layout(left[1], -1, left[0] < right[0] - 2)
    return Layout(right[1], 1, right[0] < left[0] - 2)
