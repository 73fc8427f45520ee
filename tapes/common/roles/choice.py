"""Which role a curve has, and which curve of a well serves a role best."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from tapes.common.errors import InputError
from tapes.common.names import latin, unnumbered
from tapes.common.roles.standard import UNITS, standardise
from tapes.common.roles.vocabulary import MNEMONICS, WORDS, Role, stem_of
from tapes.common.units import unit_of
from tapes.common.well import Curve, Well

# Ranks of curves known only by words. Every mnemonic comes before them.
_NAMED_IN_WORDS, _DESCRIBED = 1000, 2000
# A preferred curve gives way when it has less than this share of the values of another.
_SPARSE = 0.25


def _by_mnemonic(curve: Curve) -> tuple[Role, float] | None:
    stem, altered = stem_of(curve.mnemonic)
    if stem not in MNEMONICS:
        return None
    role, rank = MNEMONICS[stem]
    return role, rank + 0.5 * altered


def _by_words(text: str, rank: int) -> tuple[Role, float] | None:
    words = " ".join(re.findall("[a-z]+", latin(re.sub("(?<=[a-z])(?=[A-Z])", " ", text[:200]))))
    role = next((role for role, pattern in WORDS if re.search(pattern, words)), None)
    return None if role is None else (role, rank + ("deep" not in words and "true" not in words))


def _recognise(curve: Curve, *, words: bool = True) -> tuple[Role, float] | None:
    """A curve's role, and its place in that role's order of preference."""
    unit = unit_of(curve.unit)
    found = _by_mnemonic(curve)
    if found is None and words:
        found = _by_words(unnumbered(curve.mnemonic), _NAMED_IN_WORDS)
        if found is None and unit is not None:
            found = _by_words(curve.description, _DESCRIBED)
    # K in mD is no potassium, and AT in ohm.m no sonic.
    return found if found and (unit is None or unit in UNITS[found[0]]) else None


def role_of(curve: Curve) -> Role | None:
    """The quantity that a curve measures, if it is known.

    >>> [str(role_of(Curve(name, np.ones(1), unit))) for name, unit in (("ГК", ""), ("K", "%"), ("K", "mD"))]
    ['gamma', 'potassium', 'None']
    """
    found = _recognise(curve)
    return found[0] if found else None


def _candidates(well: Well, role: Role, *, words: bool) -> list[tuple[float, int, Curve]]:
    """Rank, number of values and curve, for each curve of this role that has values."""
    return [
        (found[1], count, curve)
        for curve in well.curves
        if (found := _recognise(curve, words=words))
        and found[0] is role
        and (count := int(np.isfinite(curve.values).sum()))
    ]


def find_curve(well: Well, role: Role, mnemonic: str | None = None) -> Curve | None:
    """The curve named, or else the well's best curve for `role`, in the standard unit. None if it has none.

    Raises `InputError` when several curves have an equal claim.
    """
    if mnemonic is not None:
        return standardise(well[mnemonic], role)
    candidates = _candidates(well, role, words=False) or _candidates(well, role, words=True)
    if not candidates:
        return None
    candidates.sort(key=lambda candidate: candidate[0])
    fullest = max(count for _, count, _ in candidates)
    usable = [(rank, curve) for rank, count, curve in candidates if count >= _SPARSE * fullest]
    best, chosen = usable[0]
    equals = [curve for rank, curve in usable if rank == best]
    if any(not np.array_equal(curve.values, chosen.values, equal_nan=True) for curve in equals):
        names = ", ".join(curve.mnemonic for curve in equals)
        raise InputError(
            f"the {role} curve is ambiguous: the well has {names}; name the one to use, "
            "or keep only that one with `saik3 convert --curves`"
        )
    warnings = [
        f"{curve.mnemonic} has only {count} values, so {chosen.mnemonic} is taken as the {role} curve"
        for rank, count, curve in candidates
        if rank <= best and count < _SPARSE * fullest
    ]
    if best >= _DESCRIBED:
        warnings.append(f"{chosen.mnemonic} is taken as the {role} curve from its description and unit")
    return standardise(replace(chosen, warnings=(*chosen.warnings, *warnings)), role)
