"""The page Matching."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from saik3_ui._shared.attendant import Draft
from saik3_ui._shared.style import BLUE, COMPUTED, MEASURED, MUTED
from saik3_ui._workbench.pages.method import MethodPage
from saik3_ui._workbench.pages.page import Opened, Shared
from saik3_ui._workbench.parts.form import Choice, Drop, Entry, Switches, Ticks
from saik3_ui._workbench.parts.scales import Band, Line, Track
from saik3_ui._workbench.parts.tracks import Tracks
from saik3_ui._workbench.work.job import Words
from tapes import InputError, Well, read_well
from tapes.common.arrays import Floats
from tapes.internal.tables import read_table


def _tracks(draft: Draft, matched: Well, recorded: Well, fixed: Sequence[str]) -> list[Track]:
    shifts, errors = (read_table(draft.folder / name) for name in ("shifts.csv", "errors.csv"))

    def at_depths(depth: Floats, values: Floats) -> Floats:
        return np.interp(matched.depth, depth, values, np.nan, np.nan)

    tracks = [Track(name, matched[name].unit, [Line(name, matched[name].values, MEASURED)]) for name in fixed]
    for name in draft.summary["shifts"]:
        before = Line(f"{name} recorded", at_depths(recorded.depth, recorded[name].values), MUTED, "as recorded")
        tracks.append(Track(name, matched[name].unit, [before, Line(name, matched[name].values, COMPUTED, "matched")]))
        shift, error = (at_depths(own.numbers("DEPTH"), own.numbers(name)) for own in (shifts, errors))
        band = Band(shift - 2 * error, shift + 2 * error, BLUE + "33", "two standard errors")
        reach = float(f"{1.2 * np.nanmax(np.abs(shift)) + 2 * np.nanmedian(error) + matched.step:.2g}")
        line = Line(f"shift of {name}", shift, BLUE)
        tracks.append(Track(f"Shift of {name}", matched.depth_unit, [line], [band], (-reach, reach)))
    return tracks


class MatchingPage(MethodPage):
    title = "Matching"
    action = "Match the depths"
    folder = "matched"
    invitation = "Depth matching moves logs, core plugs or a rock column until they agree with logs that you trust."

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._tracks, form = Tracks("The matched logs"), self.form
        self._kind = form.add(Choice("Move", "", {"logs": "logs", "core": "core plugs", "column": "a rock column"}))
        self._moved = form.part(self._kind, "logs").add(Ticks("Curves to move", "--move"))
        self._table = form.part(self._kind, "core", "column").add(Drop(self.store, "Table of plugs or layers"))
        core = form.part(self._kind, "core")
        core.pair(Entry("Column of depths", "--depth", "DEPTH"), Entry("Column of values", "--value"))
        core.add(Entry("Column of core runs", "--by", "none"))
        core.add(Switches({"Match the values' logarithms": "--logarithmic"}))
        form.part(self._kind, "column").add(Entry("Column of rock types", "--rock", "as recognised"))
        self._fixed = form.add(Ticks("Curves whose depths are right", "--to"))
        self._carried = form.part(self._kind, "logs").add(Ticks("Curves that go along with the moved one", "--carry"))
        form.heading("Shift")
        way = form.add(Choice("Form", "", {"": "chosen from the data", "degree": "a polynomial", "spline": "a spline"}))
        form.part(way, "degree").add(Entry("Degree", "--degree", "0 is a constant"))
        form.part(way, "spline").add(Entry("Distance between knots", "--spline"))
        form.add(Entry("Largest shift", "--max-shift", "in the well's unit"))
        form.heading("Output")
        self.end_form()
        shared.watchers.append(self._well_opened)

    def _well_opened(self, opened: Opened) -> None:
        for curves in (self._moved, self._fixed, self._carried):
            curves.offer(opened.well.mnemonics)

    def command(self) -> Words:
        opened = self.take_well()
        self._references = self._fixed.chosen
        tables = [] if self._kind.value == "logs" else self._table.files
        if self._kind.value != "logs" and not tables:
            raise InputError("there is no table of plugs or layers yet; drop one in")
        return ["match", self._kind.value, opened.words[0], *tables, *opened.words[1:]]

    def views_of(self, draft: Draft) -> dict[str, Any]:
        if draft.summary["kind"] != "logs":
            return {}
        assert self.taken
        matched = read_well(draft.folder / "result.las")
        fixed = [name for name in self._references if name in matched]
        self._tracks.show(matched.depth, matched.depth_unit, _tracks(draft, matched, self.taken.well, fixed))
        return {"Tracks": self._tracks.model}
