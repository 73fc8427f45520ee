"""What stands above and below a result: progress, the grade or the error; the command line and the downloads."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from bokeh.models import Column, Row

from saik3_ui._workbench.parts.form import button
from saik3_ui._workbench.parts.markup import Html, Text, joined, tag
from saik3_ui._workbench.work.job import Job
from saik3_ui._workbench.work.store import Store

_MOST_WARNINGS = 200


def address_of(store: Store, path: Path) -> str:
    """Where the browser finds a file of a job."""
    return f"files/{quote(path.relative_to(store.jobs).as_posix())}"


def graded(summary: Mapping[str, Any]) -> Html:
    """A summary's grade, with its reason and advice."""
    if not (grade := summary.get("grade")):
        return tag("span.grade", "no grade", title="This method gives none. Read its warnings and standard errors.")
    advice = f" To improve it, {summary['grade_advice']}." if summary.get("grade_advice") else ""
    return joined([tag(f"span.grade.{grade}", f"grade {grade}"), f"{summary['grade_reason']}.{advice}"])


class Status:
    """The state of the present job, above the verdict on the result that is shown."""

    def __init__(self, cancel: Callable[[], None], resume: Callable[[], None]) -> None:
        small = {"sizing_mode": "fixed", "width": 90, "visible": False}
        self._cancel = button("Cancel", cancel, **small)
        self._resume = button("Continue", resume, button_type="primary", **small)
        self._state = Text(align="center", html_attributes={"aria-live": "polite"})
        self._verdict = Text(html_attributes={"aria-live": "polite"}, styles={"z-index": "200"})
        line = Row(children=[self._state.model, self._resume, self._cancel], spacing=8, sizing_mode="stretch_width")
        self.model = Column(children=[line, self._verdict.model], spacing=4, sizing_mode="stretch_width")

    def _set(self, *content: str, running: bool = False, waiting: bool = False) -> None:
        self._state.set(tag("div.status", *content))
        self._cancel.visible, self._resume.visible = running, waiting

    def working(self, text: str, share: float | None = None) -> None:
        self._set(tag("progress", value=share and round(share, 3), aria_label="Progress"), text, running=True)

    def waiting(self, text: str) -> None:
        self._set(tag("span.grade.fair", "WAIT"), text, running=True, waiting=True)

    def idle(self, note: str = "") -> None:
        self._set(*filter(None, [note]))

    def fail(self, message: str) -> None:
        earlier = tag("p.soft.small", "The result below is from before.") if self._verdict.model.text else ""
        self._set(tag("p.problem", message, role="alert"), earlier)

    def verdict(self, first: str, lines: Sequence[str] = (), warnings: Sequence[str] = ()) -> None:
        distinct = list(dict.fromkeys(warnings))
        count = f"{len(distinct)} warning{'s' * (len(distinct) > 1)}"
        listed = tag("ul", *(tag("li", warning) for warning in distinct[:_MOST_WARNINGS]))
        doubts = tag("details", tag("summary", count), listed) if distinct else ""
        self._verdict.set(tag("div.status", tag("p", first), *(tag("p.soft", line) for line in lines)), doubts)


class Takeaway(Text):
    """The command lines that repeat a result, and links to the files that they read and wrote."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store

    def _links(self, kind: str, title: str, paths: Sequence[Path]) -> Html:
        links = [tag("a", path.name, href=address_of(self._store, path), download=path.name) for path in paths]
        return tag(f"span.{kind}", tag("span.soft", title) if links else "", *(joined([" ", link]) for link in links))

    def show(self, jobs: Sequence[Job], note: str = "") -> None:
        outputs = [path for job in jobs for path in job.outputs]
        names = {path.name for job in jobs for path in job.outputs if path.parent == job.folder}
        inputs = {name: job.folder / name for job in jobs for name in job.inputs.values() if name not in names}
        archives = [
            tag(
                "a",
                tag("b", "Download all"),
                href=address_of(self._store, own) + ".all.zip",
                download=f"{own.name}.zip",
            )
            for own in (path.parent for path in outputs if path.name == "summary.json")
        ]
        lines = [tag("code", line) for job in jobs for line in job.lines]
        links = self._links("outputs", "Files:", outputs), " ", self._links("inputs", "Inputs:", [*inputs.values()])
        files = tag("p", *archives, " ", *links)
        self.set(tag("div.takeaway", files, *lines, tag("p.soft", note) if note else ""))
