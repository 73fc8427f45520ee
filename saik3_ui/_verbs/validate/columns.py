"""Which columns of a user's results are which curves of SAIK-3, and their values as fractions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.names import listed, mnemonic_key
from tapes.common.units import unit_of

CLASS, PRODUCT = "CLASS", "KP*KRG"
# Spelt without punctuation. The class is also known by its Polish, Russian and Hungarian names.
_SPELLINGS = {
    "KPN": ("KPN",),
    "KPR": ("KPR",),
    "CI": ("CI",),
    "KRG": ("KRG",),
    PRODUCT: ("KPKRG", "KPNKRG"),
    CLASS: ("CLASS", "KLASA", "KLASS", "OSZTALY"),
}
CURVES = tuple(_SPELLINGS)
# Cyrillic А, В and С are typed for the Latin letters that they look like.
CLASS_LETTERS = {letter: place % 3 + 1.0 for place, letter in enumerate("ABCabcАВС")}


@dataclass(frozen=True, eq=False)
class Column:
    """The user's column `heading`, as fractions or class numbers. `scale` says how it was read."""

    heading: str
    values: Floats
    scale: str


def curve_named(text: str) -> str | None:
    """The curve that a heading spells.

    >>> curve_named("Kp_N"), curve_named("Kp·Krg"), curve_named("Класс"), curve_named("GR")
    ('KPN', 'KP*KRG', 'CLASS', None)
    """
    key = re.sub("[^A-Z0-9]", "", mnemonic_key(text))
    return next((name for name, spellings in _SPELLINGS.items() if key in spellings), None)


def _as_fractions(curve: Curve, warnings: list[str]) -> Column:
    unit, values = unit_of(curve.unit), curve.values
    if curve.unit and unit not in ("%", "v/v"):
        warnings.append(f"column {curve.mnemonic} is in {curve.unit}, which is neither a fraction nor percent")
    # A few slips of the finger must not turn a column of fractions into percent.
    too_large = 4 * np.count_nonzero(values > 1) > np.count_nonzero(values > 0)
    if unit == "v/v" and too_large:
        warnings.append(f"column {curve.mnemonic} is declared a fraction but exceeds 1; check its unit")
    if unit == "%" or (unit != "v/v" and too_large):
        return Column(curve.mnemonic, values / 100, "percent")
    return Column(curve.mnemonic, values, "fraction")


def find_columns(results: Well, named: Mapping[str, str]) -> tuple[dict[str, Column], list[str]]:
    """The columns by curve, and warnings. `named` gives the heading of a curve whose name does not show it."""
    chosen = {name: results[heading] for name, heading in named.items()}
    others = [curve for curve in results.curves if curve not in chosen.values()]
    for name in (name for name in CURVES if name not in named):
        found = [curve for curve in others if curve_named(curve.mnemonic) == name]
        if len(found) > 1:
            headings = listed(curve.mnemonic for curve in found)
            raise InputError(f"{headings} may each be {name}; choose with --curve '{name}={found[0].mnemonic}'")
        if found:
            chosen[name] = found[0]
    if not chosen:
        raise InputError(
            f"no column of the results is named {', '.join(CURVES)}; they have {listed(results.mnemonics) or 'none'}; "
            "say which is which with --curve KPN=COLUMN"
        )
    warnings = []
    if unused := [curve.mnemonic for curve in others if curve not in chosen.values()]:
        warnings.append(f"columns that name no curve of the run are not compared: {listed(unused)} (--curve)")
    columns = {
        name: Column(curve.mnemonic, curve.values, "class") if name == CLASS else _as_fractions(curve, warnings)
        for name in CURVES
        if (curve := chosen.get(name)) is not None
    }
    in_percent = [chosen[name] for name, column in columns.items() if column.scale == "percent"]
    if inferred := [curve.mnemonic for curve in in_percent if unit_of(curve.unit) != "%"]:
        warnings.append(f"columns that exceed 1 are taken as percent: {listed(inferred)}")
    return columns, warnings
