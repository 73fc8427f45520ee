"""The page Correlation."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from saik3_ui._workbench.pages.method import MethodPage
from saik3_ui._workbench.pages.page import Shared
from saik3_ui._workbench.parts.form import Choice, Drop, Entry, button
from saik3_ui._workbench.work.job import Job, Words
from tapes import InputError


def _csv(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


class CorrelationPage(MethodPage):
    title = "Correlation"
    action = "Correlate the wells"
    folder = "field"
    invitation = (
        "Correlation carries the tops that you know in one well to its neighbours, or inverts all the wells jointly. "
        "Drop in the wells and the tops, or take the synthetic example."
    )

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        form, store = self.form, self.store
        self._files = form.add(Drop(store, "Files of the wells", hint="All at once, with any surveys", several=True))
        self._table = form.add(Drop(store, "Table of wells", hint="FILE, X, Y and so on; optional"))
        self._tops = form.add(Drop(store, "Known tops", "--tops", "A table with FILE, BOUNDARY and DEPTH"))
        form.put(button("Example: a field of six wells", self._make_example))
        form.heading("Method")
        way = form.add(Choice("Task", "", {"": "carry the tops", "joint": "invert the wells jointly"}))
        form.part(way, "").add(Entry("Flatten the section on", "--flatten", "a top's name, or none"))
        joint = form.part(way, "joint")
        joint.pair(Entry("Number of layers", "--layers"), Entry("Degree of boundaries", "--degree"))
        joint.add(Drop(store, "Model file", "--model", "Estimated from the logs, if there is none"))
        form.add(Entry("Wells of the section", "--section", "all, or such as W1,W4"))
        form.heading("Output")
        self.end_form()

    def _make_example(self) -> None:
        words: Words = ["synth", "--field", "random", "--wells", "6", "--no-chart", "--out", "example"]
        self.start("Making the example…", [words], self._take_example)

    def _take_example(self, job: Job) -> None:
        if self.failed(job):
            return
        folder = job.folder / "example"
        self._files.hold([self.store.adopted(path) for path in sorted(folder.glob("*.las"))])
        self._table.hold([self.store.adopted(folder / "wells.csv")])
        heading, *rows = csv.reader((folder / "boundaries.csv").read_text(encoding="utf-8").splitlines())
        self._tops.hold(
            [self.store.written("tops.csv", _csv([heading, *(row for row in rows if row[0] == rows[0][0])]))]
        )
        self.status.idle("The example is synthetic, and its tops are known in the first well.")

    def command(self) -> Words:
        if not self._files.files:
            raise InputError("there are no wells yet; drop in their files, or take the example")
        if self._table.files:
            return ["correlate", *self._table.files]
        return ["correlate", self.store.written("wells.csv", _csv([["FILE"], *([own.name] for own in self.beside())]))]

    def beside(self) -> Iterable[Path]:
        return self._files.files
