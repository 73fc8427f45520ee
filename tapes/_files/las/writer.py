"""Writes LAS 2.0. Every value reads back exactly, and no text can pass for structure."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from tapes._files.digits import constant_step, exact_decimals, tidy_depths
from tapes._files.nulls import equals_any
from tapes._files.recording import HeaderValue
from tapes._files.text import plain_text
from tapes.common.arrays import Floats
from tapes.common.names import unnumbered
from tapes.common.well import Well

Line = tuple[str, str, str, str]  # mnemonic, unit, value, description

_BLOCK = 200_000  # values formatted at once
_OWN = ("STRT", "STOP", "STEP", "NULL", "WELL", "OTHER")
# The standard asks for these lines even when they are empty.
_REQUIRED = {
    "COMP": "COMPANY",
    "FLD": "FIELD",
    "LOC": "LOCATION",
    "CTRY": "COUNTRY",
    "SRVC": "SERVICE COMPANY",
    "DATE": "LOG DATE",
    "UWI": "UNIQUE WELL ID",
}


def las_mnemonics(names: Sequence[str]) -> list[str]:
    """Names that LAS can hold. Duplicates get back the name that they share, as every reader numbers them itself."""
    counts = Counter(unnumbered(name).casefold() for name in names)
    shared = [unnumbered(name) if counts[unnumbered(name).casefold()] > 1 else name for name in names]
    return [re.sub(r"^[~#]|[ .:]", "_", plain_text(name)) or "UNKNOWN" for name in shared]


def _section(title: str, lines: Sequence[Line]) -> list[str]:
    cleaned = [
        (
            name,
            plain_text(unit).replace(" ", "").replace(":", "/"),
            re.sub("(?<! ) +:", ":", " " + plain_text(value)).lstrip(" :"),
            plain_text(description).replace(":", ";"),
        )
        for name, (_, unit, value, description) in zip(las_mnemonics([line[0] for line in lines]), lines, strict=True)
    ]
    widths = [min(max((len(line[part]) for line in cleaned), default=0), 40) for part in range(3)]
    return [title] + [
        f" {name:<{widths[0]}} .{unit:<{widths[1]}}  {value:<{widths[2]}} : {description}".rstrip()
        for name, unit, value, description in cleaned
    ]


def header_lines(well: Well) -> tuple[list[Line], list[Line]]:
    """The lines of the well section, but for STRT, STOP, STEP and NULL, and those of the parameter section."""
    general: list[Line] = [("WELL", "", well.name, "WELL")]
    parameters: list[Line] = []
    for key, value in well.header.items():
        item = value if isinstance(value, HeaderValue) else HeaderValue(value)
        line = (key, item.unit, str(item), item.description or _REQUIRED.get(key, ""))
        if item.is_parameter:
            parameters.append(line)
        elif unnumbered(key).strip().upper() not in _OWN:
            general.append(line)
    present = {unnumbered(line[0]).upper() for line in general}
    return general + [(key, "", "", label) for key, label in _REQUIRED.items() if key not in present], parameters


def free_null(well: Well) -> float:
    """The usual null, or a longer one if that is among the well's depths or values."""
    null = -999.25
    while any(equals_any(values, [null]).any() for values in (well.depth, *(curve.values for curve in well.curves))):
        null = 10 * (null + 0.25) - 9.25
    return null


def _header(well: Well, depth: Floats, null: float) -> list[str]:
    unit = well.depth_unit.upper()
    top, base = (float(depth[0]), float(depth[-1])) if depth.size else (null, null)
    extent = [
        ("STRT", unit, repr(top), "START DEPTH"),
        ("STOP", unit, repr(base), "STOP DEPTH"),
        ("STEP", unit, repr(constant_step(depth)), "STEP"),
        ("NULL", "", repr(null), "NULL VALUE"),
    ]
    general, parameters = header_lines(well)
    curves = [("DEPT", unit, "", "DEPTH"), *((c.mnemonic, c.unit, "", c.description) for c in well.curves)]
    version = [("VERS", "", "2.0", "CWLS LOG ASCII STANDARD"), ("WRAP", "", "NO", "ONE LINE PER DEPTH STEP")]
    lines = _section("~Version", version) + _section("~Well", extent + general) + _section("~Curve", curves)
    if parameters:
        lines += _section("~Parameter", parameters)
    if remarks := plain_text(well.header.get("OTHER", "")):
        lines += ["~Other", f" {'| ' * (remarks[0] in '~#')}{remarks}"]
    return [*lines, "~ASCII"]


def _field(values: Floats) -> str:
    """The narrowest %-format that keeps every value exactly."""
    decimals = exact_decimals(values)
    if decimals is None:
        return "%22r"
    width = max(len(f"{value:.{decimals}f}") for value in (values.min(initial=0.0), values.max(initial=0.0)))
    return f"%{width + 1}.{decimals}f"


def _rows(columns: list[Floats]) -> Iterator[str]:
    row = " ".join(map(_field, columns)) + "\n"
    size = _BLOCK // len(columns) + 1
    for start in range(0, columns[0].size, size):
        block = np.column_stack([values[start : start + size] for values in columns])
        yield row * len(block) % tuple(block.ravel().tolist())


def write_las(well: Well, path: Path) -> None:
    depth, null = tidy_depths(well.depth), free_null(well)
    header = "\n".join(_header(well, depth, null)) + "\n"
    columns = [depth, *(np.where(np.isfinite(curve.values), curve.values, null) for curve in well.curves)]
    if not header.isascii():
        # Without the mark, Windows programs take UTF-8 for a code page. On the first title, it would hide that title.
        header = "\ufeff# UTF-8\n" + header
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(chain([header], _rows(columns)))
