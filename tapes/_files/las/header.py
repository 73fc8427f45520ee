"""The sections of a LAS file, and the lines of its header.

MNEM .UNIT   VALUE : DESCRIPTION        LAS 2.0 and 3.0
MNEM .UNIT   DESCRIPTION : VALUE        the well section of LAS 1.2, but for STRT, STOP, STEP and NULL
"""

from __future__ import annotations

import re
from itertools import compress

from tapes._files.limits import check_curve_count
from tapes._files.text import plain_text
from tapes.common.units import unit_of

_KINDS = {"V": "version", "W": "well", "C": "curves", "P": "parameters", "O": "other", "A": "data"}
_LOG_KINDS = {"DEFINITION": "curves", "PARAMETER": "parameters", "PARAMETERS": "parameters", "DATA": "data"}
# Sections whose first letter would pass for that of a standard one.
_FOREIGN = ("CORE", "COMM", "CASING", "PERF", "PROD", "ANNOT", "WELLBORE")
# What the usual items of the well section are called in words.
LABELS = {
    "WELL": ("WELL", "WELL NAME"),
    "COMP": ("COMPANY", "COMPANY NAME"),
    "FLD": ("FIELD", "FIELD NAME"),
    "LOC": ("LOCATION",),
    "SRVC": ("SERVICE COMPANY",),
    "DATE": ("DATE", "LOG DATE", "DATE LOGGED"),
    "NULL": ("NULL", "NULL VALUE"),
    "STRT": ("START", "START DEPTH"),
    "STOP": ("STOP", "STOP DEPTH"),
    "STEP": ("STEP", "STEP VALUE"),
}
_NUMBER_VALUE = re.compile(r"[^.:]*\.[^\s:]* +[-+]?[\d.,]+(?: +:|:(?!\d))")


class Section:
    """A title and the lines under it. `start` is the number of the title's line."""

    def __init__(self, title: str, start: int, lines: list[str]) -> None:
        own, _, definition = title.strip()[1:].partition("|")
        self.words = own.split() or [""]
        self.name = self.words[0].upper()
        self.definition = definition.strip().upper()
        self.start = start
        self.lines = lines
        subject, _, part = self.name.partition("[")[0].partition("_")
        self.subject, self.part = subject, _LOG_KINDS.get(self.name.partition("[")[0].rpartition("_")[2])
        if self.definition and subject not in ("LOG", "DATA", "A", "ASCII"):
            self.kind, self.part = "foreign", "data"  # only data have a definition
        elif subject == "LOG":
            self.kind = "data" if self.definition or not (part or self.words[1:]) else _LOG_KINDS.get(part, "foreign")
        elif subject == "DATA":
            self.kind = "data"
        elif subject.startswith(_FOREIGN) or (part in _LOG_KINDS and not subject.startswith(("CURVE", "WELL", "ASC"))):
            self.kind = "foreign"
        else:
            self.kind = _KINDS.get(subject[:1], "foreign")
        if self.kind == "data" and self.words[2:] and not "".join(self.words[1:]).strip("+-.,0123456789"):
            self.start, self.lines = start - 1, [" ".join(self.words[1:]), *lines]  # the first row, on the title's line

    def content(self) -> tuple[list[int], list[str]]:
        """The numbers and the text of the lines that are neither blank nor comments."""
        numbers = range(self.start + 1, self.start + 1 + len(self.lines))
        marks = [line.lstrip()[:1] not in "#" for line in self.lines]
        return list(compress(numbers, marks)), list(compress(self.lines, marks))

    def items(self, *, is_swapped: bool = False) -> list[Item]:
        lines = self.content()[1]
        if self.kind == "curves":
            check_curve_count(len(lines))
        # Rulers are left out, and so are comments that a spreadsheet has quoted.
        lines = [line for line in lines if line.strip(" \t-=_*`,;") and not line.startswith('"#')]
        return [
            Item(_unpadded(plain_text(line)), is_curve=self.kind == "curves", is_swapped=is_swapped) for line in lines
        ]

    def names_above(self, first_line: int, count: int) -> list[str] | None:
        """Column names on the title's line or on a line between it and the data, if there are `count` of them."""
        above = self.lines[: first_line - self.start - 1]
        candidates = [re.findall(r"[^\s,;|#]+", line) for line in above if any(letter.isalpha() for letter in line)]
        title = (
            [] if self.words[1:2] in (["Log"], ["LOG"], ["log"]) else re.findall(r"[^\s,;]+", " ".join(self.words[1:]))
        )
        return next((names for names in [title, *candidates] if len(names) == count), None)


def _unpadded(line: str) -> str:
    """A line without the empty cells and the quotation marks that a spreadsheet adds."""
    line = line.rstrip(",;") if line.endswith((",,", ";;", '",', '";')) else line
    return line[1:-1].replace('""', '"') if len(line) > 1 and line[0] == line[-1] == '"' else line


def split_sections(lines: list[str]) -> list[Section]:
    starts = [place for place, line in enumerate(lines) if "~" in line and line.lstrip().startswith("~")]
    return [
        Section(lines[start], start + 1, lines[start + 1 : end])
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=False)
    ]


def _last_colon(line: str) -> int:
    """LAS 2.0 ends the value at the last colon. But that of a time or a format is none, and a number has none."""
    if number := _NUMBER_VALUE.match(line):
        return number.end() - 1
    end = line.rfind("{") if re.search(r"\{[^{}]*:[^{}]*\}[^:]*$", line) else len(line)
    colons = [found.start() for found in re.finditer(":", line[:end])]
    spaced = [colon for colon in colons if " " in (line[colon - 1 : colon], line[colon + 1 : colon + 2] or " ")]
    untimed = [colon for colon in colons if not (line[colon - 1 : colon] + line[colon + 1 : colon + 2]).isdecimal()]
    return (spaced or untimed or [-1])[-1]


def _first_colon(line: str) -> int:
    """In a curve's line and in LAS 1.2, what may hold further colons comes last."""
    for colon in (line.find(" :") + 1 or -1, (line + " ").find(": "), line.find(":")):
        if colon >= 0 and ("." in line[:colon] or "." not in line.partition(" ")[0]):
            return colon
    return -1


def _labelled(line: str) -> tuple[str, str] | None:
    """The mnemonic and the value in a line without a dot, such as "WELL NAME : K-17"."""
    label, colon, value = (part.strip() for part in line.partition(":"))
    if not colon or "." in label or not value:
        return None
    first, _, rest = label.upper().partition(" ")
    mnemonic = next((own for own, labels in LABELS.items() if label.upper() in labels), None)
    # NULL -999 : NULL VALUE, and COMP Acme : COMPANY, have only lost their dots.
    is_described = value.upper() in LABELS.get(first, ()) or (first in LABELS and mnemonic is None)
    if rest and (is_described or (rest.split()[-1].lstrip("+-")[:1].isdecimal() and not value[0].isdecimal())):
        return None
    return mnemonic or label, value


def _split_mnemonic(text: str, is_curve: bool) -> tuple[str, str]:
    """The mnemonic, and what follows its dot."""
    name, dot, rest = text.partition(".")
    if is_curve:
        first, _, second = text.partition(" ")
        if "." in first[:-1] and second.lstrip()[:1] == "." and not second.lstrip()[1:2].isdigit():
            return first, second.lstrip()[1:]  # A2.0M0.5N .OHMM
        before, dots, after = text.partition("..")
        if dots and before[-1:].strip() and after[:1].isalpha():
            return before + ".", after  # Cond..MS/M
    if not dot or (not is_curve and " " in name.strip() and name[-1].isdigit() and rest[:1].isdigit()):
        name, _, rest = text.partition(" ")  # NULL -999.25
        return name, " " + rest
    return name, rest


class Item:
    """One line of the header.

    >>> item = Item("DATE.  13/12/1986 10:30 : LOG DATE {DD/MM/YYYY hh:mm}", is_curve=False)
    >>> item.mnemonic, item.value
    ('DATE', '13/12/1986 10:30')
    """

    def __init__(self, line: str, *, is_curve: bool, is_swapped: bool = False) -> None:
        self.is_labelled = False  # the line has no dot, and so no description
        if not is_curve and (labelled := _labelled(line)):
            self.mnemonic, self.value = labelled
            self.unit, self.description, self.is_labelled = "", "", True
            return
        if re.match(r"\.+[^\s.:]+ *\.", line) and not unit_of(line.split()[0].partition(":")[0]):
            line = line.lstrip(".")  # .RILD.OHMM
        colon = _first_colon(line) if is_curve or is_swapped else _last_colon(line)
        text, description = (line[:colon], line[colon + 1 :]) if colon >= 0 else (line, "")
        name, rest = _split_mnemonic(text, is_curve)
        unit, _, value = rest.partition(" ")
        word, _, remainder = value.strip().partition(" ")
        # A unit with a space in it or before it: "0.1 in", "ohm m", "усл. ед.", "DEPT . M".
        if (
            word
            and (is_curve or unit[-1:] == "1")
            and unit_of(unit + word)
            and any(c.isalpha() or c == "%" for c in word)
        ):
            unit, value = f"{unit} {word}".strip(), remainder
        elif not is_curve and not word and not unit.strip("+-.,0123456789"):
            unit, value = "", unit  # NULL.-999.25
        self.mnemonic = name.strip()
        self.unit = unit
        self.value = value.strip()
        self.description = description.strip()
