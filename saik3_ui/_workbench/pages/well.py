"""The page Well: open a file, look at its logs, put roles and units right, and choose the interval."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from saik3_ui._shared.style import BLUE, GREEN, MEASURED, PURPLE, RED
from saik3_ui._workbench.pages.page import Opened, Page, Shared
from saik3_ui._workbench.parts.form import Choice, Drop, Entry, Further, Ticks, button, with_value
from saik3_ui._workbench.parts.markup import Scroller, tag
from saik3_ui._workbench.parts.scales import Line, Track
from saik3_ui._workbench.parts.tracks import Tracks
from saik3_ui._workbench.parts.views import plain_text
from saik3_ui._workbench.work.job import Job, Words
from tapes import InputError, Well
from tapes.common.roles import Role, role_of
from tapes.common.roles.vocabulary import KINDS, NO_LOG

WELL_FILE = "well file"  # the key in the store's memory
_FIRST_TRACKS = 10
_COLOURS = {Role.GAMMA: GREEN, Role.NEUTRON: BLUE, Role.DENSITY: RED, Role.SONIC: PURPLE}
_EXAMPLES: dict[str, tuple[Words, str, str]] = {
    "Old example": (["demo"], "example.ptp", "example.ptp"),
    "Modern example": (["synth", "--beds", "14", "--top", "1500"], "result.las", "example.las"),
}


def _vocabulary(roles: dict[str, str]) -> str:
    """The text of a vocabulary that gives these curves these kinds."""
    lines = ["format_version = 1"]
    for kind in dict.fromkeys(roles.values()):
        names = [name for name in roles if roles[name] == kind]
        lines.append(f'"{kind}".mnemonics = {json.dumps(names, ensure_ascii=False)}')
    return "\n".join(lines) + "\n"


class WellPage(Page):
    title = "Well"
    action = "Read the file again"
    invitation = "Drop in a well: LAS, CSV, xlsx, DLIS, LIS or a data tape. Or take one of the synthetic examples."

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._tracks = Tracks("The well's logs", "Scroll to zoom. Drag to choose the interval.")
        self._tracks.on_interval(self._dragged)
        self._table = Scroller("Curves")
        self._read: Well | None = None
        self._inherited: Sequence[str] = ()
        self._is_filling = False
        self._build_form()
        self._interval_changed()
        self._well_file, self._given = self.store.memory.get(WELL_FILE, (None, []))
        if self._well_file:
            self._drop.hold([self._well_file])
            self.attempt(self.run)
        self._drop.on_change(self._dropped)

    def _build_form(self) -> None:
        form = self.form
        self._drop = Drop(self.store, "Well file", needed=True)
        form.put(self._drop.model)
        form.put(*(button(name, partial(self._make_example, name)) for name in _EXAMPLES))
        form.heading("Interval, for all the methods")
        self._ends = form.part().pair(Entry("Top", "--top", "first depth"), Entry("Base", "--base", "last depth"))
        for end in self._ends:
            end.on_change(self._interval_changed)
        form.put(button("Take the whole well", self._whole))
        form.heading("Curves")
        self._shown = form.add(Ticks("Shown"))
        self._shown.on_change(self._draw)
        self._curve = Choice("Curve to change", "", {})
        self._role = Choice("Its role", "", {"": "as recognised", NO_LOG: "none"}, sorted(KINDS))
        self._unit = Entry("Its unit", hint="as in the file")
        form.put(self._curve.model)
        form.put(self._role.model, self._unit.model)
        self._curve.on_change(self._curve_chosen)
        self._role.on_change(lambda: self._relabel("roles", self._role.value))
        self._unit.on_change(lambda: self._relabel("units", self._unit.value))
        form.heading("Reading, where the file leaves it open")
        self._reading = reading = form.part()
        reading.pair(Entry("Depth column", "--depth-column"), Entry("Depth unit", "--depth-unit", "m or ft"))
        reading.pair(Entry("Frame or well", "--frame"), Entry("Sheet", "--sheet"))
        reading.add(Further("such as --null -1 --encoding cp1250"))

    def _make_example(self, name: str) -> None:
        words, made, called = _EXAMPLES[name]

        def done(job: Job) -> None:
            if not self.failed(job):
                self.open((job.folder / "example" / made).replace(self.store.new_file(called)), [])

        self.start("Making the example…", [[*words, "--no-chart", "--out", "example"]], done)

    def _dropped(self) -> None:
        if not self._is_filling:
            self.open(self._drop.files[0], [])

    def open(self, file: Path, words: Words, warnings: Sequence[str] = ()) -> None:
        """Read a new file. The well before it stays in use unless that succeeds. `warnings` are from its making."""
        self._well_file, self._given, self._inherited = file, words, warnings
        self._is_filling = True
        self._drop.hold([file])
        self._is_filling = False
        self.attempt(self.run)

    def _changes(self, kind: str) -> dict[str, str]:
        """The roles or the units that were set for this file's curves."""
        changes: dict[str, str] = self.store.memory.setdefault(f"{kind} of {self._well_file}", {})
        return changes

    def _curve_chosen(self) -> None:
        self._is_filling = True
        self._role.value = self._changes("roles").get(self._curve.value, "")
        self._unit.value = self._changes("units").get(self._curve.value, "")
        self._is_filling = False

    def _relabel(self, kind: str, value: str) -> None:
        if self._is_filling or not self._curve.value:
            return
        self._changes(kind)[self._curve.value] = value
        if not value:
            del self._changes(kind)[self._curve.value]
        self.attempt(self.run)

    def run(self) -> None:
        if self._well_file is None:
            raise InputError("there is no file yet; drop one in, or take an example")
        words: Words = [self._well_file, *self._given, *self._reading.words()]
        for name, unit in self._changes("units").items():
            words += with_value("--unit", f"{name}={unit}")
        if roles := self._changes("roles"):
            words += ["--vocabulary", self.store.written("roles.toml", _vocabulary(roles))]
        self._read = None
        self.start(f"Reading {self._well_file.name}…", [["info", *words]], partial(self._done, words))

    def received(self, result: object) -> None:
        if isinstance(result, Well):
            self._read = result

    def _done(self, words: Words, job: Job) -> None:
        outcome, well = job.outcomes[0], self._read
        if self.failed(job):
            return
        if well is None:  # the file has several frames, sheets or wells, and the command has listed them
            self.status.fail(outcome.out.strip())
            return
        is_new = self.store.memory.get("file read") != self._well_file
        self.store.memory.update({"file read": self._well_file, WELL_FILE: (self._well_file, self._given)})
        self.shared.opened = Opened(well, words)
        self._offer_curves(well, is_new)
        if is_new:
            self._whole()
        self._draw()
        self._table.set(plain_text(outcome.out))
        self.views.offer({"Tracks": self._tracks.model, "Curves": self._table.model})
        extent = f"{well.depth[0]:.8g} to {well.depth[-1]:.8g} {well.depth_unit}"
        facts = f": {len(well.curves)} curves at {well.depth.size:,} depths, from {extent}"
        self.status.verdict(tag("span", tag("b", well.name), facts), [], [*self._inherited, *outcome.warnings])
        self.keep(job)

    def _offer_curves(self, well: Well, is_new: bool) -> None:
        self._curve.offer(well.mnemonics)
        self._curve_chosen()
        self._is_filling = True
        self._shown.offer(well.mnemonics)
        if is_new or not self._shown.chosen:
            filled = [curve for curve in well.curves if np.isfinite(curve.values).any()]
            first = sorted(filled, key=lambda curve: role_of(curve) is None)[:_FIRST_TRACKS]
            self._shown.choose([curve.mnemonic for curve in first])
        self._is_filling = False

    def _draw(self) -> None:
        if self._is_filling or self.shared.opened is None:
            return
        well, tracks = self.shared.opened.well, []
        for curve in well.curves:
            if curve.mnemonic in self._shown.chosen:
                role = role_of(curve, well)
                line = Line(curve.mnemonic, curve.values, _COLOURS.get(role, MEASURED) if role else MEASURED)
                tracks.append(Track(curve.mnemonic, curve.unit, [line], note=role or ""))
        self._tracks.show(well.depth, well.depth_unit, tracks)
        self._interval_changed()

    def _whole(self) -> None:
        for end in self._ends:
            end.value = ""

    def _dragged(self, top: float, base: float) -> None:
        for end, depth in zip(self._ends, (top, base), strict=True):
            end.value = f"{depth:.10g}"

    def _interval_changed(self) -> None:
        self.shared.interval = [word for end in self._ends for word in end.words()]
        self._tracks.dim_outside(*(end.number for end in self._ends))
        self.shared.announce()
