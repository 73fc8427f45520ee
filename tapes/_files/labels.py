"""What the user says of a file's curves: their units, and a vocabulary of their names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from tapes._files.recording import Recording
from tapes._files.source import naming, read_bytes
from tapes._files.text import read_lines
from tapes.common.errors import InputError
from tapes.common.names import matching
from tapes.common.roles.naming import declared_kind, kind_in
from tapes.common.roles.vocabulary import DEPTH, Vocabulary, users_vocabulary
from tapes.common.units import unit_of
from tapes.common.well import Curve, Well


def read_vocabulary(path: Path) -> Vocabulary:
    with naming(path):
        return users_vocabulary("\n".join(read_lines(read_bytes(path), None, [])))


def depth_in(vocabulary: Vocabulary, recording: Recording) -> str | None:
    """The name of the first column that the vocabulary calls a depth."""
    return next(
        (own.name for own in recording.columns if kind_in(vocabulary, own.name, own.description) == DEPTH), None
    )


def _declared(curve: Curve, vocabulary: Vocabulary) -> Curve:
    kind = kind_in(vocabulary, curve.mnemonic, curve.description)
    if kind is None or kind == DEPTH:
        return curve
    description = curve.description.rpartition("(")[0] if declared_kind(curve.description) else curve.description
    return replace(curve, description=f"{description.rstrip()} (kind = {kind})".lstrip())


def relabelled(well: Well, units: Mapping[str, str], vocabulary: Vocabulary | None) -> Well:
    """The well with these units. The kinds that the vocabulary gives go into the descriptions, and so travel along."""
    curves = [_declared(curve, vocabulary) if vocabulary else curve for curve in well.curves]
    for name, unit in units.items():
        if unit_of(unit) is None:
            raise InputError(f"unknown unit {unit!r} for {name}; give one such as %, v/v, cps, in, mm, us/ft or ohm.m")
        for place in matching(name, well.mnemonics) or [well.curves.index(well[name])]:
            curves[place] = replace(curves[place], unit=unit)
    return replace(well, curves=tuple(curves))
