"""The listings of what `identify`, `learn` and `numbers` return. They have no chart."""

from __future__ import annotations

from saik3_ui._shared.report import Drawings, new_listing
from tapes.internal.paper import key_name
from tapes.paper import Identification, Learned, Numbers

_BEST_READINGS = 6
_SHORT = {"parity_errors": "parity", "smoothness": "smooth"}


def charts(result: Identification | Learned | Numbers) -> Drawings:
    return {}


def listing(result: Identification | Learned | Numbers) -> str:
    subject = {Identification: "identify", Learned: "learn", Numbers: "numbers"}[type(result)]
    pages = new_listing("tape", subject, result.warnings)
    # A tape's own numbers keep every digit.
    form = ".15g" if isinstance(result, Numbers) else ".3g"
    pages.facts(result._facts().items())
    for name, columns in result._tables().items():
        rows = [list(map(_cell, row)) for row in zip(*columns.values(), strict=True)]
        pages.section(name)
        pages.table(
            [_SHORT.get(heading, heading) for heading in columns],
            rows[: _BEST_READINGS if isinstance(result, Identification) else None],
            form,
        )
    return pages.printer.text


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return key_name(value) if isinstance(value, str) and len(value) <= 1 else value
