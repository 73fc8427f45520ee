"""The page SAIK-3: control data, the console, and the result beside its cross-plots."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from bokeh.models import Row

from emulator.internal import PROFILES
from saik3 import Result, Variant
from saik3.internal import KEYS, LOGS
from saik3_ui._shared.attendant import Draft
from saik3_ui._shared.style import BLUE, GREEN, MEASURED, RED, SKY
from saik3_ui._verbs.run.chart import CLAY
from saik3_ui._workbench.pages.method import MethodPage
from saik3_ui._workbench.pages.page import Opened, Shared
from saik3_ui._workbench.pages.saik.console import console
from saik3_ui._workbench.pages.saik.cross_plots import CrossPlots
from saik3_ui._workbench.parts.form import Choice, Drop, Entries, Entry, Switches
from saik3_ui._workbench.parts.markup import Scroller
from saik3_ui._workbench.parts.scales import Band, Line, Track
from saik3_ui._workbench.parts.tracks import Tracks
from saik3_ui._workbench.work.job import Words
from tapes.common.arrays import Flags, runs
from tapes.common.neutron import KINDS


def _tracks(variant: Variant) -> list[Track]:
    well, zero = variant.well, np.zeros(variant.well.depth.size)
    clay, porosity, by_resistivity, oil = (well[name].values for name in ("CI", "KPN", "KPR", "KRG"))
    water = porosity * (1 - np.nan_to_num(oil))
    pores = [Band(zero, water, SKY, "water"), Band(water, porosity, GREEN, "hydrocarbons")]
    lines = [Line("KpN", porosity, BLUE, "KpN"), Line("KpR", by_resistivity, RED, "KpR", 0.7)]
    return [
        *(Track(log.mnemonic, log.unit, [Line(log.mnemonic, log.values, MEASURED)]) for log in variant.logs.curves[:3]),
        Track("Clay Ci", "v/v", [Line("Ci", clay, CLAY)], [Band(zero, clay, CLAY + "99")], (0, 1)),
        Track("Porosity", "v/v", lines, pores, (0, 0.4), 1.7),
        Track("Krg", "v/v", [Line("Krg", oil, GREEN)], [Band(zero, oil, GREEN)], (0, 1), 0.7),
    ]


class SaikPage(MethodPage):
    title = "SAIK-3"
    action = "Run SAIK-3"
    folder = "run"
    invitation = (
        "SAIK-3 finds porosity, clay and saturation from resistivity, gamma and neutron logs that need no calibration. "
        "Give Rw if you know it, and choose one formation as the interval."
    )

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._tracks, self._console = Tracks("SAIK-3's result"), Scroller("Console")
        self._cross_plots = CrossPlots(self._light)
        self._plots = Row(children=[self._tracks.model, self._cross_plots.model], sizing_mode="stretch_both")
        self._plots.update(spacing=8, styles={"min-height": "0"})
        self._result: Result | None = None
        self._typed: list[str] = []
        self._finished: Mapping[str, Any] | None = None
        self._build_form()
        self._draw_console()
        self.views.offer(self.views.layouts | {"Console": self._console.model})
        shared.watchers.append(self._well_opened)

    def _build_form(self) -> None:
        form = self.form
        form.pair(Entry("Rw, ohm.m", "--rw", "if known"), Entry("Step", "--step", "the logs'"))
        form.add(Entries("Control data", "--control", "such as m=2 classes=1"))
        methods = {"Remove the bias of the lines": "--refine", "Keep strictly to the published method": "--strict"}
        form.add(Switches(methods))
        form.heading("Console keys")
        self._keys = form.add(Switches({f"Key {key}: {meaning}": f"--key {key}" for key, meaning in KEYS.items()}))
        self._keys.on_change(self._draw_console)
        form.heading("Curves")
        choices = [Choice(log.capitalize(), f"--{log}", {"": "as recognised"}) for log in LOGS]
        self._curves = [*form.pair(*choices[:2]), *form.pair(*choices[2:])]
        form.add(Choice("The neutron records", "--neutron-kind", {"": "as recognised"}, KINDS))
        form.add(Drop(self.store, "Known porosities", "--calibrate", "A table with DEPTH and POROSITY"))
        form.heading("Machine and output")
        form.add(Choice("Core", "--profile", {"": "176K, as in the paper"}, set(PROFILES) - {"paper"}))
        self.end_form()

    def _well_opened(self, opened: Opened) -> None:
        for log, choice in zip(LOGS, self._curves, strict=True):
            choice.offer([*opened.well.mnemonics, *["none"] * (log == "caliper")])

    @property
    def _down(self) -> set[int]:
        return {key for place, key in enumerate(KEYS) if place in self._keys.model.active}

    def _draw_console(self) -> None:
        self._console.set(console(self._down, self._keys.model.id, self._typed, self._finished))

    def command(self) -> Words:
        self._typed, self._keys_at_start = [], self._down
        return ["run", *self.take_well().words]

    def waiting(self, message: str) -> None:
        self._typed += [message, "WAIT"]
        self._finished = None
        self._draw_console()
        self.views.select("Console")
        self.status.waiting("Continue ends this iteration. Lift key 20 first, and the iterations run their course.")

    def resume(self) -> None:
        if self.job:
            if self._down != self._keys_at_start:
                self.note = (
                    "Keys were changed at a WAIT. The command repeats that only at a terminal, with an operator."
                )
            self.job.answer(self._down)
            self.working("Working…")

    def received(self, result: object) -> None:
        if isinstance(result, Result):
            self._result = result
        super().received(result)

    def views_of(self, draft: Draft) -> dict[str, Any]:
        assert self._result
        variant = self._result.variants[0]
        self._depth, self._step = variant.well.depth, self._result.step
        self._tracks.show(self._depth, variant.well.depth_unit, _tracks(variant))
        self._cross_plots.show(variant)
        self._typed, self._finished = list(self._result.console), draft.summary
        self._draw_console()
        name = "Tracks" if len(self._result.variants) == 1 else "Tracks of variant 1"
        return {name: self._plots, "Console": self._console.model}

    def _light(self, selected: Flags) -> None:
        starts, stops = runs(selected)
        self._tracks.light(self._depth[starts] - self._step / 2, self._depth[stops - 1] + self._step / 2)
