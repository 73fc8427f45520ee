"""The page Inversion, with the five steps of the program that Dobróka's report describes. Their look is ours."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import cycle
from typing import Any

import numpy as np
from bokeh.models import TextAreaInput

from algol_ports.inversion import Model, parse_model
from algol_ports.inversion.internal import EQUATIONS, ERROR_KINDS, LOGS, OPTIMISERS, PRESETS, component_title
from saik3_ui._shared.attendant import Draft
from saik3_ui._shared.style import BLUE, COMPUTED, MEASURED, RED
from saik3_ui._verbs.invert.chart import MOVABLE, OTHER_SOLIDS, SOLIDS, WATER
from saik3_ui._verbs.invert.model_input import MODEL_FILE
from saik3_ui._workbench.pages.method import MethodPage
from saik3_ui._workbench.pages.page import Shared
from saik3_ui._workbench.parts.form import Choice, Drop, Entries, Entry, Passage, Switches, Ticks
from saik3_ui._workbench.parts.scales import Band, Line, Track
from saik3_ui._workbench.parts.tracks import Tracks
from saik3_ui._workbench.work.job import Words
from tapes import InputError, Well, read_well
from tapes.common.neutron import KINDS
from tapes.internal.tables import read_table

_HINT = "Scroll to zoom until the boundaries show. Drag one to move it; double-click to add or remove one."
_MOST_TOPS = 5000  # more are neither drawn nor listed


def _volumes(well: Well, model: Model) -> Track:
    """The solids from the left, and the pores from the right."""
    bands, others, left = [], cycle(OTHER_SOLIDS), np.zeros(well.depth.size)
    for name in model.volumes:
        volume = well[name].values
        bands.append(Band(left, left + volume, SOLIDS.get(name[1:]) or next(others), component_title(name[1:])))
        left = left + np.nan_to_num(volume)
    pores, water = well["POR"].values, well["SW"].values
    bands.append(Band(1 - pores, 1 - pores * water, MOVABLE, "hydrocarbons"))
    bands.append(Band(1 - pores * water, np.ones(pores.size), WATER, "water"))
    read_out = [Line("VSH", well["VSH"].values)]
    return Track("Volumes", "v/v", read_out, bands, (0, 1), 1.4)


def _with_errors(well: Well, name: str, limit: float, *others: Line) -> Track:
    values, error = well[name].values, well[f"{name}_SD"].values
    bands = [
        Band(values - width * error, values + width * error, BLUE + shade, meaning)
        for width, shade, meaning in ((1.96, "22", "95 %"), (1.0, "44", "68 %"))
    ]
    return Track(name, "v/v", [Line(name, values, BLUE), *others], bands, (0, limit), 1.2)


def _tracks(well: Well, model: Model) -> list[Track]:
    logs = [
        Track(
            log,
            well[log].unit,
            [
                Line(log, well[log].values, MEASURED, "measured", 0.7),
                Line(f"{log} computed", well[f"{log}_CALC"].values, COMPUTED, "computed"),
            ],
        )
        for log in model.logs
        if log in well and f"{log}_CALC" in well
    ]
    total = Line("PORT", well["PORT"].values, "#00466E", "total porosity", 0.7)
    flags, zero = well["FLAG"].values, np.zeros(well.depth.size)
    flagged = Band(zero, (flags > 0).astype(float), RED, "flagged")
    return [
        *logs,
        _volumes(well, model),
        _with_errors(well, "POR", 0.4 if np.nan_to_num(total.values).max() <= 0.4 else 0.6, total),
        _with_errors(well, "SW", 1),
        Track("Flag", "", [Line("", flags)], [flagged], (0, 1), 0.4),
    ]


class InversionPage(MethodPage):
    title = "Inversion"
    action = "Fit the model"
    folder = "inversion"
    invitation = (
        "Interval inversion fits all the logs at once, and gives volumes and saturations with their errors. "
        "Every step has a default, so you can fit first and change the settings afterwards."
    )

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._tracks = Tracks("The inversion's result", _HINT)
        self._tracks.on_boundaries(self._boundaries_moved)
        self._is_filling = False
        self._first_top = 0.0
        self._editor = TextAreaInput(title="The model that was used. Edit it, and fit again.", max_length=None)
        self._editor.update(sizing_mode="stretch_both", margin=0, value=self.store.memory.get(MODEL_FILE, ""))
        self._editor.on_change("value", lambda attr, old, new: self._model_edited())
        self._build_form()

    def _build_form(self) -> None:
        form, usual = self.form, {"": "usual"}
        form.heading("1. Logs")
        form.add(Ticks("To fit (none ticked: all that the well has)", "--logs", list(LOGS)))
        form.pair(
            Entries("Curves", "--curve", "DEN=RHOZ"),
            Choice("The neutron records", "--neutron-kind", {"": "as recognised"}, KINDS),
        )
        form.heading("2. Model and equations")
        models = {"": "estimated from the logs", "edited": "as edited in the view Model", "file": "from a file"}
        self._model = form.add(Choice("Model", "", models, PRESETS))
        self._model_file = form.part(self._model, "file").add(Drop(self.store, "Model file", "--model"))
        minerals = {"": "found from the logs", "SD": "sand", "LM": "limestone", "DO": "dolomite"}
        mixtures = {"LM,DO": "limestone and dolomite", "SD,LM": "sand and limestone"}
        form.part(self._model, "").add(Choice("Minerals", "--minerals", minerals | mixtures))
        labels = {"resistivity": "Resistivity", "sonic": "Sonic", "sp": "SP"}
        form.pair(*(Choice(labels[name], "--equation", usual, own, prefix=name) for name, own in EQUATIONS.items()))
        form.pair(Entry("Rw, ohm.m", "--set", "if known", prefix="RW"), Entries("Constants", "--set", "such as BM=1.8"))
        form.add(Drop(self.store, "Known porosities", "--calibrate", "A table with DEPTH and POROSITY"))
        form.heading("3. Unknowns")
        ways = {"": "as many as the logs support", "count": "a given number", "tops": "at given tops"}
        self._layering = form.add(Choice("Layers", "", ways | {"pointwise": "none: each depth by itself"}))
        form.part(self._layering, "count").add(Entry("Number of layers", "--layers"))
        self._tops = form.part(self._layering, "tops").add(Passage("Tops", "depths, with spaces between them"))
        self._tops.on_change(self._draw_boundaries)
        exponents = {"BM": "the cementation exponent", "BN": "the saturation exponent", "BA": "the tortuosity factor"}
        form.add(Switches({f"Seek {meaning}": f"--unknown {name}" for name, meaning in exponents.items()}))
        form.add(Entries("Variation within layers", "--basis", "none, or such as legendre:2:POR"))
        form.heading("4. Method")
        optimiser = form.add(Choice("Optimiser", "--optimiser", {"": OPTIMISERS[0]}, OPTIMISERS[1:]))
        random = form.part(optimiser, *OPTIMISERS[1:])
        random.pair(Entry("Iterations", "--iterations", "the report's"), Entry("Seed", "--seed", "0"))
        form.add(Choice("Errors", "--errors", {"": "total"}, set(ERROR_KINDS) - {"total"}))
        form.heading("5. Results")
        self.end_form()

    def _top_texts(self) -> list[str]:
        return [text.rstrip(",") for text in re.split(r"[\s;]+", self._tops.value) if text]

    def command(self) -> Words:
        words: Words = ["invert", *self.take_well().words]
        if self._model.value == "edited":
            words += ["--model", self.store.written("edited.toml", self._editor.value)]
        elif self._model.value in PRESETS:
            words += ["--model", self._model.value]
        elif self._model.value == "file" and not self._model_file.files:
            raise InputError("there is no model file yet; drop one in, or choose another model")
        if self._layering.value == "tops":
            words += ["--tops", self.store.written("tops.csv", "\n".join(["TOP", *self._top_texts(), ""]))]
        return words + ["--pointwise"] * (self._layering.value == "pointwise")

    def views_of(self, draft: Draft) -> dict[str, Any]:
        text, well = (draft.folder / MODEL_FILE).read_text(encoding="utf-8"), read_well(draft.folder / "result.las")
        self._tracks.show(well.depth, well.depth_unit, _tracks(well, parse_model(text)))
        self._is_filling = True
        if self._model.value != "edited":
            self._editor.value = text
        self._is_filling = False
        self._first_top = float(well.depth[0])
        if self._layering.value != "tops":
            tops = read_table(draft.folder / "layers.csv").numbers("TOP")
            has_few = tops.size <= _MOST_TOPS and self._layering.value != "pointwise"
            self._tops.value = " ".join(f"{top:.10g}" for top in tops) if has_few else ""
        self._draw_boundaries()
        return {"Tracks": self._tracks.model, "Model": self._editor}

    def _model_edited(self) -> None:
        self.store.memory[MODEL_FILE] = self._editor.value
        if not self._is_filling:
            self._model.value = "edited"

    def _draw_boundaries(self) -> None:
        with suppress(ValueError):  # the command will say what is wrong
            tops = np.array(self._top_texts(), float)
            self._tracks.draw_boundaries(tops[tops > self._first_top])

    def _boundaries_moved(self, depths: list[float]) -> None:
        self._layering.value = "tops"
        self._tops.value = " ".join(dict.fromkeys(f"{depth:.10g}" for depth in [self._first_top, *depths]))
        self._draw_boundaries()
        if not self.job:
            self.status.idle("The boundaries have changed. Fit the model again.")
