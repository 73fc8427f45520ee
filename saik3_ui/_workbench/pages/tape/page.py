"""The page Tape: from an image, a dump or scans to the text, a code table, or a well."""

from __future__ import annotations

from pathlib import Path

from saik3_ui._workbench.pages.page import Page, Shared
from saik3_ui._workbench.pages.tape.views import HOLES_FILE, TEXT_FILE, Examination, TapeViews
from saik3_ui._workbench.parts.form import Choice, Drop, Entries, Entry, Passage, Switches, button, with_value
from saik3_ui._workbench.parts.status import address_of
from saik3_ui._workbench.work.job import Job, Words
from tapes import InputError
from tapes.internal.paper import BUILT_IN, FORMS
from tapes.internal.scans import ScannedTape
from tapes.paper import Learned

TAPE_FILE = "tape file"  # the key in the store's memory
_MOST_DRAWN = 300_000  # frames, over two full reels
_PICTURE_MARKS = b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"
_WAYS = ["upright", "tail-first", "bit-reversed", "inverted", "bit-reversed,tail-first"]
_WAYS += ["bit-reversed,inverted", "tail-first,inverted", "bit-reversed,tail-first,inverted"]


def is_picture(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(8).startswith(_PICTURE_MARKS)


class TapePage(Page):
    title = "Tape"
    action = "Read the tape"
    invitation = "Drop in a paper tape: an image of one byte a frame, a dump in text, or scans and photographs of it."

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._views = TapeViews(self._toggle)
        self._scanned: ScannedTape | None = None
        self._learned: Learned | None = None
        self._reels: list[Path] = []
        self._steps: dict[str, Job] = {}  # the jobs that made the tape and its code
        self._shown: list[Job] = []
        self._is_new = True
        self._build_form()
        if file := self.store.memory.pop(TAPE_FILE, None):
            self._drop.hold([file])
        self._drop.on_change(self._dropped)
        if self._drop.files:
            self.attempt(self.run)

    def _build_form(self) -> None:
        form = self.form
        self._drop = form.add(
            Drop(self.store, "Tape", hint="Its reels or its scans, in order", several=True, needed=True)
        )
        form.put(button("Example: a synthetic data tape", self._make_example))
        self._scanning = scanning = form.part()
        scanning.model.visible = False
        scanning.heading("Scans")
        scanning.add(Choice("Tracks", "--tracks", {"": "found"}, "5678"))
        scanning.add(Switches({"Read from the right": "--backwards", "The strips do not overlap": "--no-overlap"}))
        self._corrections = scanning.add(Entries("Holes set by hand", "--hole", "FRAME:TRACK=0 or 1"))
        form.heading("Code")
        self._code, self._way = form.pair(
            Choice("Code", "", {"": "identified", "table": "from a table"}, BUILT_IN),
            Choice("Orientation", "--orientation", {"": "identified"}, _WAYS),
        )
        self._table = form.part(self._code, "table").add(Drop(self.store, "Code table"))
        self._holding = form.add(Choice("The file holds", "--form", {"": "what its content shows"}, FORMS))
        self._salvage = form.add(Switches({"Go on past damage": "--salvage"}))
        form.heading("Learn an unknown code")
        self._passage = form.add(Passage("A passage of the tape", "Type some 400 characters, from anywhere in it"))
        self._related = form.add(Choice("Related code", "--start", {"": "none"}, BUILT_IN))
        form.put(button("Learn the code", lambda: self.attempt(self._learn)))
        form.heading("Make a well")
        self._selection = selection = form.part()
        selection.pair(Entry("Columns", "--columns", "DEPTH,GR,…"), Entry("Runs", "--runs", "such as 1,2"))
        selection.pair(Entry("Skip", "--skip", "0"), Entry("First depth", "--top"), Entry("Depth step", "--step"))
        form.put(button("Send the numbers on as a well", lambda: self.attempt(self._send_numbers)))
        form.put(button("Open a data tape as a well", lambda: self.attempt(self._send_tape)))

    def _make_example(self) -> None:
        def done(job: Job) -> None:
            if not self.failed(job):
                self._drop.hold([self.store.adopted(job.folder / "example/example.ptp")])

        self.start("Making the example…", [["demo", "--no-chart", "--out", "example"]], done)

    def _dropped(self) -> None:
        self._corrections.value = ""  # they belong to the frames of the last tape
        self._is_new, self._reels = True, []
        self.attempt(self.run)

    def _needed_reels(self) -> list[Path]:
        if not self._reels:
            raise InputError("no tape has been read yet; drop one in, or take the example")
        return self._reels

    def _code_words(self) -> Words:
        if self._code.value == "table" and not self._table.files:
            raise InputError("there is no code table yet; drop one in, or learn one")
        return ["--code", *self._table.files] if self._code.value == "table" else with_value("--code", self._code.value)

    def _reading_words(self) -> Words:
        return [*self._code_words(), *self._way.words(), *self._holding.words()]

    def received(self, result: object) -> None:
        if isinstance(result, Learned):
            self._learned = result
        elif isinstance(result, ScannedTape):
            self._just_scanned = result

    def run(self) -> None:
        files = self._drop.files
        self._scanning.model.visible = are_scans = any(map(is_picture, files))
        if are_scans:
            words = ["tape", "scan", *files, *self._scanning.words(), "--out", "scanned.ptp"]
            self.start("Reading the pictures…", [words], self._after_scan)
        else:
            self._reels, self._scanned = files, None
            self._steps.pop("scan", None)
            self._examine()

    def _after_scan(self, job: Job) -> None:
        if not self.failed(job):
            self._reels, self._scanned = [self.store.adopted(job.folder / "scanned.ptp")], self._just_scanned
            self._steps["scan"] = self.hold(job)
            self._examine()

    def _examine(self) -> None:
        reels, how = self._needed_reels(), self._reading_words()
        own = self._code_words() if self._code.value == "table" else []
        commands: list[Words] = [
            ["tape", "draw", reels[0], *how, "--frames", str(_MOST_DRAWN), "--out", HOLES_FILE],
            ["tape", "identify", reels[0], *own, *self._holding.words()],
            ["tape", "inspect", reels[0], *how],
            ["tape", "read", *reels, *how, *self._salvage.words(), "--out", TEXT_FILE],
        ]
        self.start("Reading the tape…", commands, self._show)

    def _show(self, job: Job) -> None:
        if self.failed(job):
            return
        if self._code.value != "table":
            self._steps.pop("learn", None)
        scans = self._steps["scan"].folder.glob("scanned-check*.png") if self._scanned else ()
        pictures = sorted(scans, key=lambda path: (len(path.name), path))  # so that the tenth follows the ninth
        self._views.show_scan(self._scanned, [address_of(self.store, path) for path in pictures])
        found, earlier = Examination(*job.outcomes), [step.outcomes[0] for step in self._steps.values()]
        self._views.show(job.folder, found, earlier, is_new=self._is_new)
        self.views.offer(self._views.layouts)
        warnings = [warning for outcome in (*earlier, *found) for warning in outcome.warnings]
        self.status.verdict(found.verdict(bool(warnings)), [found.facts], warnings)
        self._shown, self._is_new = [*self._steps.values(), job], False
        self.keep(*self._shown)

    def _toggle(self, frame: int, track: int) -> None:
        if self._scanned is None:
            self.status.idle("Only a scan's holes can be set here. Otherwise edit holes.txt, and drop that in.")
            return
        place = f"{frame}:{track}="
        others = [text for text in self._corrections.value.split() if not text.startswith(place)]
        self._corrections.value = " ".join([*others, f"{place}{1 - (self._scanned.frames[frame] >> track - 1 & 1)}"])
        self.attempt(self.run)

    def _learn(self) -> None:
        words: Words = ["tape", "learn", self._needed_reels()[0], *self._holding.words(), *self._related.words()]
        if self._passage.value:
            words += ["--transcript", self.store.written("passage.txt", self._passage.model.value)]
        self.start("Learning the code…", [[*words, "--out", "code.toml"]], self._after_learning)

    def _after_learning(self, job: Job) -> None:
        if not self.failed(job):
            assert self._learned
            self._table.hold([self.store.adopted(job.folder / "code.toml")])
            self._code.value, self._way.value = "table", self._learned.orientation
            self._steps["learn"] = self.hold(job)
            self._examine()

    def _send_numbers(self) -> None:
        if self._reels and not {"--columns", "--top"} & set(self._selection.words()):
            raise InputError("a well needs depths; name a column DEPTH, or give the first depth and the step")
        words = ["tape", "numbers", *self._needed_reels(), *self._reading_words(), *self._salvage.words()]
        words += [*self._selection.words(), "--out", "numbers.csv"]
        self.start("Taking the numbers…", [words], self._after_numbers)

    def _after_numbers(self, job: Job) -> None:
        if not self.failed(job):
            self.keep(*self._shown, job)
            self.shared.send_to_well_page(self.store.adopted(job.folder / "numbers.csv"), [], job.outcomes[0].warnings)

    def _send_tape(self) -> None:
        first, *further = self._needed_reels()
        reels: Words = [word for reel in further for word in ("--reel", reel)]
        self.shared.send_to_well_page(first, [*self._code_words(), *self._salvage.words(), *reels], [])
