"""The page Layers."""

from __future__ import annotations

from typing import Any

import numpy as np

from saik3_ui._shared.attendant import Draft
from saik3_ui._shared.style import BLUE, COMPUTED, MEASURED
from saik3_ui._workbench.pages.method import MethodPage
from saik3_ui._workbench.pages.page import Shared
from saik3_ui._workbench.parts.form import Choice, Drop, Entry, Switches, Ticks
from saik3_ui._workbench.parts.scales import Line, Track
from saik3_ui._workbench.parts.tracks import Tracks
from saik3_ui._workbench.work.job import Words
from tapes import Well, read_well


def _tracks(blocked: Well, measured: Well) -> list[Track]:
    tracks = []
    for curve in blocked.curves:
        name = curve.mnemonic
        if curve.description.endswith(", blocked") and name in measured:
            recorded = np.interp(blocked.depth, measured.depth, measured[name].values)
            steps = Line(f"{name} blocked", curve.values, COMPUTED, "blocked")
            tracks.append(Track(name, curve.unit, [Line(name, recorded, MEASURED, "measured", 0.7), steps]))
        elif name != "LAYER":
            tracks.append(Track(name, curve.unit, [Line(name, curve.values, BLUE)], width=0.6))
    return tracks


class LayersPage(MethodPage):
    title = "Layers"
    action = "Find the layers"
    folder = "layers"
    invitation = "Layer modelling cuts the well into beds, with boundaries that all the chosen logs share."

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._tracks, form = Tracks("The layers"), self.form
        curves = form.add(Ticks("Curves (none ticked: the usual logs)", "--curves"))
        shared.watchers.append(lambda opened: curves.offer(opened.well.mnemonics))
        form.heading("Resolution")
        ways = {"": "estimated from the logs", "thickness": "a mean thickness", "layers": "a number of layers"}
        way = form.add(Choice("Set by", "", ways))
        form.part(way, "thickness").add(Entry("Mean thickness", "--thickness", "in the well's unit"))
        form.part(way, "layers").add(Entry("Number of layers", "--layers"))
        form.add(Entry("Least thickness", "--min-thickness", "chosen from the step"))
        form.add(Switches({"A spike makes no layer": "--heavy-tails", "Layers may slope": "--trend"}))
        form.heading("Rock column")
        form.add(Drop(self.store, "Table of rocks", "--rocks", "Such as the rocks.csv of an earlier run"))
        form.add(Drop(self.store, "Labelled wells", "--learn", "To learn the rocks from", several=True))
        form.add(Entry("Their curve of rock codes", "--label"))
        form.heading("Output")
        self.end_form()

    def command(self) -> Words:
        return ["block", *self.take_well().words]

    def views_of(self, draft: Draft) -> dict[str, Any]:
        assert self.taken
        blocked = read_well(draft.folder / "result.las")
        self._tracks.show(blocked.depth, blocked.depth_unit, _tracks(blocked, self.taken.well))
        return {"Tracks": self._tracks.model}
