"""Reading a damaged data tape: each damaged number becomes a gap, and no other number leaves its depth."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from tapes._paper.code.frames import MOST_FRAMES, Indices
from tapes._paper.code.table import DAMAGED
from tapes._paper.grammar.content import DataTape
from tapes._paper.grammar.parsing import FREE_TEXT, KEYWORDS, WORD, Parser, interval_depths
from tapes._paper.grammar.wells import implied_count
from tapes._paper.grammar.words import number_of
from tapes._paper.recovery.counting import Word, count_numbers, is_settled, lay_out, readings
from tapes._paper.recovery.reading import Cause, Reading
from tapes.common.arrays import Floats
from tapes.common.units import METRES_PER_UNIT

# An extra hole in the blank tape next to the text reads as a sound character, perhaps with lone blanks between.
_BESIDE_LEADER = re.compile(
    rf"\A.{DAMAGED}{{0,2}}(?=saik tape)|(?<=\nend\n){DAMAGED}{{0,2}}.\Z", re.IGNORECASE | re.DOTALL
)
_FREE_LINE = re.compile(rf"(?im)^[^\S\n]*(?:{'|'.join(FREE_TEXT)})[^\S\n](.*)")
_FIXED = {"saik": r"tape\s+1", "depths": "|".join(map(re.escape, METRES_PER_UNIT)), "end": ""}


def data_tape_of(reading: Reading, salvage: bool) -> DataTape:
    """What a reading carries. Without `salvage`, damage raises."""
    if salvage:
        parser = SalvagingParser(reading)
        tape = parser.parse()
        notes = [
            f"{reading.damage(offset).description}: {parser.outcomes.get(offset, 'ignored')}"
            for offset in reading.damaged.tolist()
        ] + parser.notes
    else:
        reading.refuse_damage(but=_unknown_in_free_text(reading))
        tape, notes = Parser(reading.text, reading.place_of).parse(), reading.marks()
    return replace(tape, warnings=(*notes, *reading.doubts()))


def _unknown_in_free_text(reading: Reading) -> Indices:
    """The unknown frames in names and remarks, where they can change no value."""
    unknown = reading.with_cause(Cause.UNKNOWN)
    is_free = np.zeros(len(reading.text), bool)
    for line in _FREE_LINE.finditer(reading.text) if unknown.size else ():
        is_free[slice(*line.span(1))] = True
    return np.extract(is_free[np.searchsorted(reading.offsets, unknown)], unknown)


class SalvagingParser(Parser):
    """`mended` is the text with what the grammar restores, and `lost` gathers its damaged numbers."""

    def __init__(self, reading: Reading) -> None:
        super().__init__(reading.text, reading.place_of)
        self.reading = reading
        self.outcomes: dict[int, str] = {}  # for a damaged frame
        self.notes: list[str] = []
        self.lost: list[Word] = []
        characters = list(self.text)
        for extra in _BESIDE_LEADER.finditer(self.text):
            characters[extra.start() : extra.end()] = " " * len(extra[0])
            self.notes += [
                f"a lone {self.text[at]!r} beside the blank tape at {self.place(at)}: ignored"
                for at in range(*extra.span())
                if self.text[at] != DAMAGED
            ]
        self.text = "".join(characters)
        for line in re.finditer(f"^.*{DAMAGED}.*", self.text, re.MULTILINE):
            self._mend_statements(characters, *line.span())
        self.mended = "".join(characters)
        # A damaged `gap` that begins a line must not pass for a statement.
        self.text = re.sub(f"(?im)^(?=[gap]{{1,3}}{DAMAGED})g", DAMAGED, self.mended)

    def _record(self, start: int, end: int, outcome: str) -> None:
        self.outcomes |= dict.fromkeys(self.reading.offsets[start:end].tolist(), outcome)

    def _mend_statements(self, characters: list[str], start: int, end: int) -> None:
        """Restore the keywords and line ends of a damaged line, where the grammar leaves one choice."""
        if not re.search("[b-dfh-oq-z]", self.text[start:end], re.IGNORECASE):
            return
        self._record(start, end, "the text keeps it as a mark")
        marked = [at for at in range(end - start) if self.text[start + at] == DAMAGED]
        trials = [
            "".join(character or " " for character in trial)
            for trial in readings(self.text, start, end, self.reading.candidates) or ()
        ]
        judged = [(trial, sure) for trial in trials if (sure := _structure(trial)) is not None]
        most = max((len(sure) for _, sure in judged), default=0)
        best = [(trial, sure) for trial, sure in judged if len(sure) == most]
        for at in marked:
            choices = {trial[at].lower().replace("\t", " ") for trial, _ in best}
            if choices == {" ", "\n"}:
                choices = {" "}
            if len(choices) == 1 and all(any(at in span for span in sure) for _, sure in best):
                characters[start + at] = choices.pop()
                self._record(start + at, start + at + 1, f"the grammar leaves only {characters[start + at]!r}")

    def values(self, start: int, end: int, depths: list[float]) -> Floats:
        text = self.mended
        if text.find(DAMAGED, start, end) < 0:
            return super().values(start, end, depths)
        words, line, done = [], 0, start
        for match in WORD.finditer(text, start, end):
            line, done = line + text.count("\n", done, match.start()), match.end()
            words.append(Word(*match.span(), line, None if DAMAGED in match[0] else self.number(match)))
        total = implied_count(*depths)
        if not count_numbers(text, words, self.reading.candidates, WORD, total) or (
            total > MOST_FRAMES and not is_settled(words)
        ):
            raise self.error(
                f"the damaged interval does not hold the {total} values that its depths imply, so those after the "
                "damage have no sure depth; mend the text that `saik3 tape read --salvage` prints",
                text.find(DAMAGED, start, end),
            )
        values, unplaced = lay_out(words, sum(word.least for word in words) if is_settled(words) else total)
        position = 0
        for word in words:
            if word.value is None:
                self.lost.append(word)
                self._record(word.start, word.end, self._loss(word, depths[0] + position * depths[2]))
            position += word.least
        if unplaced:
            self.notes.append(
                f"log {self.mnemonic}: {unplaced} sound values are missing too, as they lie between damaged "
                "separators and have no sure depth"
            )
        return values

    def _loss(self, word: Word, depth: float) -> str:
        if word.most == 0:
            return "no value is lost"
        what = "the value" if word.least == word.most == 1 else "the values"
        where = "at" if word.least == word.most == 1 else "from"
        return f"{what} of log {self.mnemonic} {where} {depth:.10g} made missing"


def _structure(trial: str) -> list[set[int]] | None:
    """For each statement of a mended line, the places that the grammar fixes. None if the line is not grammatical."""
    spans = []
    for line in re.finditer(r"(?m)^[^\S\n]*(\S+)[^\S\n]?(.*)", trial):
        keyword, rest = line[1].lower(), line[2].strip()
        if keyword not in KEYWORDS:
            if any(number_of(word) is None for word in WORD.findall(line[0])):
                return None
            continue
        if (
            (keyword in _FIXED and not re.fullmatch(_FIXED[keyword], rest, re.IGNORECASE))
            or (keyword == "interval" and interval_depths(rest) is None)
            or (keyword not in (*FREE_TEXT, *_FIXED, "interval") and len(rest.split()) % 2)
        ):
            return None
        fixed_end = line.end() + 1 if keyword in _FIXED else line.start(2)
        spans.append({*range(line.start() - 1, fixed_end), line.end()})
    return spans
