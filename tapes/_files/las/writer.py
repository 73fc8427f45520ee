"""Writes LAS 2.0. Every value reads back exactly, and no text can pass for structure."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import numpy as np

from tapes._files.digits import constant_step, exact_decimals, tidy_depths
from tapes._files.nulls import equals_any
from tapes._files.printing import SHORTEST, write_rows
from tapes._files.recording import HeaderValue
from tapes._files.text import plain_text
from tapes.common.arrays import Floats
from tapes.common.names import unnumbered
from tapes.common.well import Well

Line = tuple[str, str, str, str]  # mnemonic, unit, value, description

_OWN = ("STRT", "STOP", "STEP", "NULL", "WELL", "OTHER")
# lasio takes an item of these names as the file's own, in whichever section it stands.
_STEERING = ("NULL", "VERS", "WRAP", "DLM")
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


def curve_mnemonics(well: Well) -> list[str]:
    """The curves' names in LAS. One that is named as the index, or as an item that steers readers, gets a number."""
    names = las_mnemonics(well.mnemonics)
    taken = {name.upper() for name in names}
    for place, name in enumerate(names):
        if name.upper() in ("DEPT", *_STEERING):
            names[place] = next(f"{name}_{n}" for n in count(2) if f"{name.upper()}_{n}" not in taken)
            taken.add(names[place].upper())
    return names


def _named_once(lines: list[Line]) -> list[Line]:
    """A reader numbers an item that both sections have. In its own section it gets its name back."""
    seen = Counter(_STEERING)
    named = []
    for key, unit, value, description in lines:
        name = unnumbered(key).upper() if unnumbered(key).upper() in _REQUIRED else unnumbered(key)
        seen[name.upper()] += 1
        named.append((name if seen[name.upper()] == 1 else f"{name}_{seen[name.upper()]}", unit, value, description))
    return named


def _section(title: str, lines: Sequence[Line]) -> list[str]:
    cleaned = [
        (
            name,
            plain_text(unit).replace(" ", "").replace(":", "/"),
            re.sub(r"^([-+]?[\d.,]+) *:(?!\d)", r"\1;", plain_text(value).lstrip(" :")),  # a colon would end a number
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
    general += [(key, "", "", label) for key, label in _REQUIRED.items() if key not in present]
    return _named_once(general), _named_once(parameters)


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
    named = zip(curve_mnemonics(well), well.curves, strict=True)
    curves = [("DEPT", unit, "", "DEPTH"), *((name, c.unit, "", c.description) for name, c in named)]
    version = [("VERS", "", "2.0", "CWLS LOG ASCII STANDARD"), ("WRAP", "", "NO", "ONE LINE PER DEPTH STEP")]
    lines = _section("~Version", version) + _section("~Well", extent + general) + _section("~Curve", curves)
    if parameters:
        lines += _section("~Parameter", parameters)
    if remarks := plain_text(well.header.get("OTHER", "")):
        lines += ["~Other", f" {'| ' * (remarks[0] in '~#')}{remarks}"]
    return [*lines, "~ASCII"]


def _field(values: Floats, null: float) -> tuple[int, int]:
    """The decimals and the width of the narrowest field that keeps every value exactly."""
    values = np.where(np.isfinite(values), values, null)
    decimals = exact_decimals(values)
    if decimals is None:
        return SHORTEST, 22
    width = max(len(f"{value:.{decimals}f}") for value in (values.min(initial=0.0), values.max(initial=0.0)))
    return decimals, width + 1


def write_las(well: Well, path: Path) -> None:
    depth, null = tidy_depths(well.depth), free_null(well)
    header = "\n".join(_header(well, depth, null)) + "\n"
    columns = [depth, *(curve.values for curve in well.curves)]
    if not header.isascii():
        # Without the mark, Windows programs take UTF-8 for a code page. On the first title, it would hide that title.
        header = "\ufeff# UTF-8\n" + header
    with path.open("wb") as file:
        file.write(header.encode())
        write_rows(file, columns, " ", [_field(values, null) for values in columns], null=null)
