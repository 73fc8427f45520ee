"""From the text of a data tape to a `DataTape`. The grammar is assumed, and docs/data-tape.md describes it."""

from __future__ import annotations

import re

import numpy as np

from tapes._paper.code.frames import Place
from tapes._paper.code.table import DAMAGED
from tapes._paper.grammar.content import DataTape, LogInterval, TapeLog
from tapes._paper.grammar.digits import read_numbers
from tapes._paper.grammar.words import GAP, GRAMMAR_VERSION, number_of, unescape
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.units import METRES_PER_UNIT

FREE_TEXT = ("name", "remark", "header", "log", "unit", "description")
KEYWORDS = ("saik", "depths", "control", "variant", *FREE_TEXT, "interval", "end")
OPENING = re.compile(r"\s*saik\s+tape\b", re.IGNORECASE)
WORD = re.compile(r"[^\s,;]+")
_STATEMENT = re.compile(rf"\n[^\S\n]*(?!(?i:{GAP})\b)([A-Za-z]\S*)([^\n]*)")


def plain_numbers(text: str) -> Floats | None:
    """The values of a text of nothing but numbers as we punch them, in bulk; None for any other text."""
    values = np.empty(len(text) // 2 + 1)
    count = read_numbers(text.encode("ascii", "replace"), values)
    return None if count < 0 else values[:count].copy()


class _Log:
    def __init__(self, mnemonic: str, part: int) -> None:
        self.mnemonic = mnemonic
        self.part = part  # the last tape of the job that has it
        self.texts: dict[str, str] = {}
        self.intervals: list[LogInterval] = []


class Parser:
    """Reads statement by statement. `place` words the position of an index into the text."""

    def __init__(self, text: str, place: Place) -> None:
        self.text = text
        self.place = place
        self._at = 0
        self._open = False
        self._part = 0  # how many `saik tape` lines have been read
        self._texts: dict[str, str] = {}
        self._remarks: list[str] = []
        self._header: dict[str, str] = {}
        self._control: dict[str, float | str] = {}
        self._variants: list[dict[str, float | str]] = []
        self._logs: list[_Log] = []
        self._log: _Log | None = None
        self._depths: list[float] | None = None

    @property
    def mnemonic(self) -> str:
        """Of the log being read."""
        return self._log.mnemonic if self._log else ""

    def error(self, cause: str, index: int | None = None) -> InputError:
        return InputError(f"{self.place(self._at if index is None else index)}: {cause}")

    def parse(self) -> DataTape:
        if not OPENING.match(self.text):
            raise self.error(
                f"a data tape begins with `saik tape {GRAMMAR_VERSION}`, and this with {self.text.lstrip()[:16]!r}; "
                "give the first reel first, or get the numbers of any other tape with `saik3 tape numbers`"
            )
        done = 0
        for match in _STATEMENT.finditer("\n" + self.text):
            self._between(done, max(match.start() - 1, 0))
            self._at, done = match.start(1) - 1, match.end() - 1
            self._statement(match[1].lower(), match[2].strip())
        self._between(done, len(self.text))
        if self._open:
            way_out = f"give the next reel with {option('--reel', 'reels')}"
            raise self.error(f"the tape stops before its `end`; {way_out}", len(self.text))
        logs = tuple(
            TapeLog(log.mnemonic, log.texts.get("unit", ""), tuple(log.intervals), log.texts.get("description", ""))
            for log in self._logs
        )
        name, depth_unit = self._texts.get("name", ""), self._texts.get("depths", "m")
        return DataTape(
            logs, name, depth_unit, tuple(self._remarks), self._header, self._control, tuple(self._variants)
        )

    def values(self, start: int, end: int, depths: list[float]) -> Floats:
        """The numbers of the interval with this top, base and step."""
        values = plain_numbers(self.text[start:end])
        if values is None:
            values = np.array([self.number(word) for word in WORD.finditer(self.text, start, end)], float)
        return values

    def number(self, word: re.Match[str]) -> float:
        value = number_of(word[0])
        if value is None:
            raise self.error(f"{word[0][:40]!r} is neither a number nor `{GAP}`; correct it", word.start())
        return value

    def _between(self, start: int, end: int) -> None:
        if self._depths is not None and self._log is not None:
            top, base, step = self._depths
            self._log.intervals.append(LogInterval(top, base, step, self.values(start, end, self._depths)))
            self._depths = None
        elif word := WORD.search(self.text, start, end):
            raise self.error(
                f"{word[0][:40]!r} stands outside an interval; values follow a line `interval TOP BASE STEP`",
                word.start(),
            )

    def _statement(self, keyword: str, rest: str) -> None:
        if DAMAGED in keyword or (DAMAGED in rest and keyword not in FREE_TEXT):
            raise self.error(
                f"the damage in `{keyword[:20]} {rest[:60]}` cannot be salvaged; "
                "mend it in the text that `saik3 tape read --salvage` prints, and give that text as the well"
            )
        if keyword not in KEYWORDS:
            raise self.error(f"unknown word {keyword[:40]!r}; a line begins with a number or {', '.join(KEYWORDS)}")
        if self._open == (keyword == "saik"):
            cause = "a tape begins before the last has ended" if self._open else f"`{keyword}` follows `end`"
            raise self.error(f"{cause}; give the reels in their order")
        match keyword:
            case "saik":
                self._begin(rest)
            case "end":
                if rest:
                    raise self.error("nothing may follow `end` on its line; remove it")
                self._open, self._log = False, None
            case "name":
                self._once(self._texts, keyword, unescape(rest))
            case "depths":
                if rest.lower() not in METRES_PER_UNIT:
                    raise self.error(f"unknown depth unit {rest[:40]!r}; use one of {', '.join(METRES_PER_UNIT)}")
                self._once(self._texts, keyword, rest.lower())
            case "remark":
                self._remarks.append(unescape(rest))
            case "header":
                key, value = [*rest.split(None, 1), "", ""][:2]
                self._once(self._header, unescape(key), unescape(value))
            case "control":
                self._settings(self._control, rest)
            case "variant":
                self._variants.append(self._settings({}, rest))
            case "log":
                self._begin_log(rest)
            case _ if self._log is None:
                raise self.error(f"`{keyword}` belongs to a log; put a line `log MNEMONIC` before it")
            case "interval":
                self._begin_interval(rest)
            case _:
                self._once(self._log.texts, keyword, unescape(rest))

    def _begin(self, rest: str) -> None:
        version = re.fullmatch(r"tape\s+([1-9][0-9]{0,8})", rest, re.IGNORECASE)
        if not version:
            raise self.error(f"the first line must be `saik tape {GRAMMAR_VERSION}`; correct it")
        if int(version[1]) > GRAMMAR_VERSION:
            raise self.error(
                f"the tape has grammar {version[1]}, and this release reads up to {GRAMMAR_VERSION}; upgrade saik3"
            )
        self._open = True
        self._part += 1

    def _begin_log(self, rest: str) -> None:
        if not rest:
            raise self.error("a log needs a name; write `log MNEMONIC`")
        mnemonic = unescape(rest)
        earlier = (log for log in self._logs if log.part < self._part and log.mnemonic == mnemonic)
        self._log = next(earlier, None) if self._part > 1 else None
        if self._log is None:
            self._log = _Log(mnemonic, self._part)
            self._logs.append(self._log)
        self._log.part = self._part

    def _begin_interval(self, rest: str) -> None:
        self._depths = interval_depths(rest)
        if self._depths is None:
            raise self.error(
                f"`interval {rest[:60]}` is not `interval TOP BASE STEP`, with the top above the base and a step "
                "above zero; correct it, and begin the values on the next line"
            )

    def _once(self, items: dict[str, str], key: str, value: str) -> None:
        if items.setdefault(key, value) != value:
            raise self.error(f"{key} is given twice, as {items[key]!r} and {value!r}; keep one")

    def _settings(self, items: dict[str, float | str], rest: str) -> dict[str, float | str]:
        words = rest.split()
        if len(words) % 2 or any(number_of(name) is not None and name.lower() != GAP for name in words[::2]):
            raise self.error("control data come in pairs; write them as NAME VALUE")
        for spelled, word in zip(words[::2], words[1::2], strict=True):
            name, number = unescape(spelled.lower().replace("-", "_")), number_of(word)
            if name in items:
                raise self.error(f"control datum {name} is given twice; keep one, or make the other a `variant`")
            items[name] = unescape(word) if number is None else number
        return items


def interval_depths(text: str) -> list[float] | None:
    """Top, base and step, if the text is a sound three."""
    words = WORD.findall(text)
    depths = [number for number in map(number_of, words) if number is not None]
    return depths if len(words) == len(depths) == 3 and depths[0] <= depths[1] and depths[2] > 0 else None
