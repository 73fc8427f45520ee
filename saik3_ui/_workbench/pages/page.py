"""What all pages have: settings on the left, a result on the right, and a job that leads from one to the other."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from bokeh.models import Column, Row

from saik3_ui._workbench.parts.form import Form, button
from saik3_ui._workbench.parts.markup import Scroller, tag
from saik3_ui._workbench.parts.status import Status, Takeaway
from saik3_ui._workbench.parts.views import Tabs
from saik3_ui._workbench.work.job import Ended, Job, Message, Words
from saik3_ui._workbench.work.store import Store
from saik3_ui._workbench.work.worker import Handed, Outcome, Progress, Waiting
from tapes import InputError, Well

_SIDE = 320  # pixels


@dataclass(frozen=True)
class Opened:
    """A well, and the words that read it so."""

    well: Well
    words: Words


@dataclass
class Shared:
    """What the pages of one browser tab have in common. `interval` has the words of --top and --base."""

    store: Store
    document: Any
    send_to_well_page: Callable[[Path, Words, Sequence[str]], None]  # a file, its options, and warnings
    opened: Opened | None = None
    interval: Words = field(default_factory=list)
    watchers: list[Callable[[Opened], None]] = field(default_factory=list)

    def announce(self) -> None:
        """Tell the watchers that the well or its interval has changed."""
        for watcher in self.watchers if self.opened else ():
            watcher(self.needed_well())

    def needed_well(self) -> Opened:
        if self.opened is None:
            raise InputError("there is no well yet; open one, or take an example, on the page Well")
        return Opened(self.opened.well, [*self.opened.words, *self.interval])


class Page:
    """`action` is the label of the button that calls `run`, and `invitation` stands where the result will."""

    title: str
    action: str
    invitation: str

    def __init__(self, shared: Shared) -> None:
        self.shared, self.store = shared, shared.store
        self.form = Form(self.store, self.title)
        self.status = Status(self.cancel, self.resume)
        self.views = Tabs("Views of the result")
        self.views.offer({"About": Scroller("Result", tag("p.invitation", self.invitation)).model})
        self.takeaway = Takeaway(self.store)
        self.job: Job | None = None
        self._kept: Sequence[Job] = ()
        self._doing = ""
        self.model = self._layout()

    def _layout(self) -> Any:
        settings = Column(children=[self.form.model], sizing_mode="stretch_both")
        settings.styles = {"overflow-y": "auto", "overflow-x": "hidden", "min-height": "0", "padding": "12px 14px"}
        run = button(self.action, lambda: self.attempt(self.run), button_type="primary", margin=(10, 14), height=34)
        side = Column(children=[settings, run], width=_SIDE, sizing_mode="stretch_height")
        side.styles = {"background": "var(--wash)", "border-right": "1px solid var(--line)"}
        parts = [self.status.model, self.views.buttons, self.views.body, self.takeaway.model]
        result = Column(children=parts, spacing=4, sizing_mode="stretch_both", margin=(10, 14, 8, 14))
        result.styles = {"min-width": "0"}
        return Row(children=[side, result], sizing_mode="stretch_both", styles={"min-height": "0"})

    def run(self) -> None:
        raise NotImplementedError

    def received(self, result: object) -> None:
        """A verb has handed over a result."""

    def waiting(self, message: str) -> None:
        """The machine is at a WAIT. Only SAIK-3's page has a console, so it runs on with no key down."""
        self.resume()

    def resume(self) -> None:
        if self.job:
            self.job.answer(set())

    def attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except InputError as error:
            self.cancel()
            self.status.fail(f"error: {error}")
        except OSError as error:
            self.cancel()
            self.status.fail(f"error: {error.filename or 'the disk'}: {error.strerror}")

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()
            self.job = None
            self.status.idle("Cancelled.")

    def start(
        self, doing: str, commands: Sequence[Words], done: Callable[[Job], None], beside: Iterable[Path] = ()
    ) -> None:
        """Run the commands in place of any present job. `done` is called when all have ended, well or not."""
        self.cancel()
        self.job = job = Job(self.store, commands, beside)
        self.working(doing)
        messages: SimpleQueue[Message] = SimpleQueue()

        def listen(message: Message) -> None:
            messages.put(message)
            self.shared.document.add_next_tick_callback(lambda: self._take(job, messages.get(), done))

        job.start(listen)

    def working(self, doing: str) -> None:
        self._doing = doing
        self.status.working(doing)

    def _take(self, job: Job, message: Message, done: Callable[[Job], None]) -> None:
        if job is self.job:
            try:
                self.attempt(lambda: self._heed(job, message, done))
            except Exception as error:
                self.cancel()
                self.status.fail(f"The result cannot be shown ({error!r}). The command may work: {job.lines[0]}")
                raise
        if isinstance(message, Ended) and job not in self._kept:
            job.remove()

    def _heed(self, job: Job, message: Message, done: Callable[[Job], None]) -> None:
        match message:
            case Progress(share):
                self.status.working(self._doing, share)
            case Handed(result):
                self.received(result)
            case Waiting(text):
                self.waiting(text)
            case Outcome():
                job.outcomes.append(message)
            case Ended(0):
                self.job = None
                self.status.idle()
                done(job)
            case Ended(status):
                self.job = None
                self.status.fail(
                    f"The work broke off with status {status}, perhaps for want of memory. The terminal may tell more. "
                    f"It was: {'; '.join(job.lines)}"
                )

    def failed(self, job: Job) -> bool:
        """Whether the job's first command failed. If so, its message is put on the page."""
        if error := job.outcomes[0].error:
            self.status.fail(error)
        return bool(error)

    def hold(self, job: Job) -> Job:
        """Leave a job's files in place until the next `keep`."""
        self._kept = [*self._kept, job]
        return job

    def close(self) -> None:
        """The browser's tab is gone."""
        if self.job:
            self.job.cancel()
        for job in self._kept:
            job.remove()

    def keep(self, *jobs: Job, note: str = "") -> None:
        """These jobs made what is shown. Offer their files, and remove those of the jobs before."""
        for job in self._kept:
            if job not in jobs:
                job.remove()
        self._kept = jobs
        self.takeaway.show(jobs, note)
