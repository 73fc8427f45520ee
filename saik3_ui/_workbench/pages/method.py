"""A page for a verb that writes a report: it shows the result at once, and the charts when they are drawn."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from saik3_ui._shared.attendant import Draft
from saik3_ui._workbench.pages.page import Opened, Page, Shared
from saik3_ui._workbench.parts.form import Choice, Further
from saik3_ui._workbench.parts.markup import Scroller, tag
from saik3_ui._workbench.parts.status import address_of, graded
from saik3_ui._workbench.parts.views import picture, plain_text, printer_paper
from saik3_ui._workbench.work.job import Job, Words

_TITLES = {"diagnostics": "Convergence and correlations"}  # of charts, where the file's name says too little


class MethodPage(Page):
    """`folder` is the command's --out."""

    folder: str

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._listing = Scroller("Listing")
        self._own_views: dict[str, Any] = {}
        self._summary: Mapping[str, Any] | None = None
        self.note = ""
        self.taken: Opened | None = None
        shared.watchers.append(self._well_changed)

    def take_well(self) -> Opened:
        """The well for the next run."""
        self.taken = self.shared.needed_well()
        return self.taken

    def _well_changed(self, opened: Opened) -> None:
        if self._summary and self.taken and not self.job:
            is_stale = opened.words != self.taken.words
            self.status.idle("The well or its interval has changed since this result. Run it again." * is_stale)

    def end_form(self) -> None:
        """The fields that every such form ends with."""
        papers = {"": "none", "fanfold": "on fanfold paper", "a4": "on A4"}
        self.form.add(Choice("Listing as PDF", "--pdf", papers))
        self.form.add(Further())

    def command(self) -> Words:
        """The verb and its arguments. The form's words follow."""
        raise NotImplementedError

    def beside(self) -> Iterable[Path]:
        """Inputs that the command line does not name."""
        return ()

    def views_of(self, draft: Draft) -> dict[str, Any]:
        """The page's own views of a result, by name. The charts and the listing follow."""
        return {}

    def run(self) -> None:
        self._summary, self.note = None, ""
        words = [*self.command(), *self.form.words(), "--out", self.folder]
        self.start("Working…", [words], self._done, self.beside())

    def received(self, result: object) -> None:
        if not isinstance(result, Draft):
            return
        self._summary = result.summary
        self._listing.set(printer_paper((result.folder / "listing.txt").read_text(encoding="utf-8")))
        self._own_views = self.views_of(result)
        self._offer({"Chart": tag("p.invitation", "The chart has not been drawn yet.")})
        self.status.verdict(graded(result.summary), [], result.summary["warnings"])
        self.keep()
        self.working("Drawing the charts…")

    def _offer(self, charts: Mapping[str, str]) -> None:
        views = {title: Scroller(title, content).model for title, content in charts.items()}
        self.views.offer(self._own_views | views | {"Listing": self._listing.model})

    def _done(self, job: Job) -> None:
        printed = job.outcomes[0].out
        if self.failed(job):
            return
        if self._summary is None:
            self.views.offer(self.views.layouts | {"Options": Scroller("Options", plain_text(printed)).model})
            self.views.select("Options")
            return
        lines = [line for line in printed.splitlines() if not line.startswith("grade ")]
        first = graded(self._summary)
        if "grade" not in self._summary and lines:
            first = tag("span", first, lines.pop(0))
        self.status.verdict(first, lines, self._summary["warnings"])
        titles = {path: _TITLES.get(path.stem, path.stem.capitalize()) for path in job.outputs if path.suffix == ".png"}
        self._offer({title: picture(address_of(self.store, path), title) for path, title in titles.items()})
        self.keep(job, note=self.note)
