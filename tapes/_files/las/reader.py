"""LAS 1.2, 2.0 and the log section of 3.0."""

from __future__ import annotations

import math

import numpy as np

from tapes._files.las.header import LABELS, Item, Section, split_sections
from tapes._files.recording import Column, Recording, header_value
from tapes._files.source import choose_part
from tapes._files.text import plain_text
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import listed, matching, number_duplicates

_EXTENT = ("STRT", "STOP", "STEP")
_NO_LOGS = ("TOPS", "TEST", "CORE", "INCLINOMETRY", "PERF", "CASING")


def looks_like_las(lines: list[str]) -> bool:
    return any("".join(line[:80].split())[:2].upper() in ("~V", "~W", "~C", "~A") for line in lines[:1000])


def _number(text: str) -> float | None:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _section_for(data: Section, sections: list[Section], kind: str) -> Section | None:
    """The section of this kind that belongs to a data section: the last before it, or else the first after it."""
    found = [section for section in sections if section.kind == kind]
    if data.kind == "foreign" and kind in ("curves", "parameters"):
        # A named section of LAS 3.0 has its own.
        named = [section for section in sections if section.part == kind]
        found = [own for own in named if own.name == data.definition or own.subject == data.subject] or found
    found = [section for section in found if section.name == data.definition] or found
    before = [section for section in found if section.start < data.start]
    return before[-1] if before else next(iter(found), None)


def _items_for(data: Section, sections: list[Section], kind: str, *, is_swapped: bool = False) -> list[Item]:
    section = _section_for(data, sections, kind)
    return section.items(is_swapped=is_swapped) if section else []


def _values_follow_colon(well: list[Item], version: list[Item]) -> bool:
    """Whether the well section is laid out as in LAS 1.2. Its own lines are better evidence than VERS."""
    for item in well:
        labels = LABELS[key] if (key := item.mnemonic.upper()) in ("WELL", "COMP", "FLD") else ()
        if item.description.upper() in labels or item.value.upper() in labels:
            return item.description.upper() not in labels
    return any(item.mnemonic.upper() == "VERS" and item.value.startswith("1") for item in version)


def _read_header(recording: Recording, data: Section, sections: list[Section], version: list[Item]) -> None:
    well = _items_for(data, sections, "well")
    swapped = _values_follow_colon(well, version)
    if swapped:
        well = _items_for(data, sections, "well", is_swapped=True)
    names: list[str] = []
    values: list[str] = []
    for item in well:
        key = item.mnemonic.upper()
        if key in (*_EXTENT, "NULL"):
            number = _number(item.value or item.description)
            number = _number(item.description) if number is None and swapped else number
            if key == "NULL":
                recording.null = number
                continue
            recording.extent_units.append(item.unit)
            if number is not None:
                recording.extent[key] = number
            continue
        value, description = (
            (item.description, item.value) if swapped and not item.is_labelled else (item.value, item.description)
        )
        if key == "WELL":
            recording.name = value
        elif value and item.mnemonic:
            names.append(item.mnemonic)
            values.append(header_value(value, item.unit, description))
    for item in _items_for(data, sections, "parameters"):
        if item.mnemonic.upper() == "NULL" and recording.null is None:
            recording.null = _number(item.value)
        elif item.value and item.mnemonic:
            names.append(item.mnemonic)
            values.append(header_value(item.value, item.unit, item.description, is_parameter=True))
    other = _section_for(data, sections, "other")
    if other and (remarks := " ".join(plain_text(" ".join(other.content()[1])).split())):
        names.append("OTHER")
        values.append(remarks)
    recording.header = dict(zip(number_duplicates(names), values, strict=True))


def _clean_rows(lines: list[str], count: int) -> Floats | None:
    """The data, if they are plain numbers with one row a line. NumPy reads those in C."""
    try:
        rows = np.loadtxt(lines, comments=None, delimiter="," if "," in lines[0] else None, ndmin=2)
    except ValueError:
        return None
    return rows if rows.shape == (len(lines), count) else None


def _choose_data(sections: list[Section], frame: str | None) -> Section:
    """A log section. A named section of LAS 3.0 serves if there is none, or if it is asked for."""
    logs = [section for section in sections if section.kind == "data"]
    named = [section for section in sections if section.kind == "foreign" and section.part == "data"]
    filled = [section for section in logs if any(line.strip() for line in section.lines)]
    is_asked_for = frame is not None and any(matching(frame, [section.words[0]]) for section in named)
    found = (named if is_asked_for else filled) or _of_logs(named) or logs[:1]
    if not found:
        raise InputError("the file has no data section (~A), so it holds no values; export the well with its data")
    names = number_duplicates([section.words[0] for section in found])
    return found[choose_part(names, [f"line {section.start}" for section in found], frame, "log section", "--frame")]


def _of_logs(named: list[Section]) -> list[Section]:
    """The sections that are not those of tops, tests and the like, if there are any."""
    filled = [section for section in named if section.content()[1]]
    return [section for section in filled if not section.subject.startswith(_NO_LOGS)] or filled


def read_las(lines: list[str], frame: str | None, warnings: list[str]) -> Recording:
    """The columns, named in the order of ~C. `order.settle_order` checks that order."""
    sections = split_sections(lines)
    data = _choose_data(sections, frame)
    version = _items_for(data, sections, "version")
    curves = _items_for(data, sections, "curves")
    numbers, texts = data.content()
    if not texts:
        raise InputError(f"there are no data after ~A in line {data.start}; export the well with its data")
    recording = Recording([], warnings)
    recording.indexed = True
    _read_header(recording, data, sections, version)
    rows = _clean_rows(texts, len(curves))
    if rows is None:
        from tapes._files.las.rows import read_awkward_rows

        wrapped = any(item.mnemonic.upper() == "WRAP" and item.value.upper().startswith("Y") for item in version)
        read_awkward_rows(recording, data, curves, wrapped)
    else:
        recording.lines = numbers
        recording.columns = [
            Column(item.mnemonic, item.unit, item.description, values)
            for item, values in zip(curves, rows.T, strict=True)
        ]
    recording.headings = data.names_above(recording.lines[0], len(recording.columns)) or ()
    if any(item.mnemonic.upper() == "VERS" and item.value.startswith("3") for item in version):
        for column in recording.columns:
            column.description = column.description.partition("{")[0]
    if foreign := [
        own.words[0] for own in sections if own.kind == "foreign" and own.part == "data" and own is not data
    ]:
        taken = "the log data are" if data.kind == "data" else f"{data.words[0]} is"
        recording.warnings.append(f"only {taken} read; left out: {listed(foreign)} ({option('--frame')})")
    return recording
