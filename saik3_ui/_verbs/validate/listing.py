"""The report of `saik3 validate`: a row a published figure, with notes on its tolerance and on why it differs."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from emulator import Listing
from emulator.internal import LinePrinter
from saik3_ui._validation.figure import AGREES, Figure
from saik3_ui._validation.gather import passed, tally
from tapes.common.version import VERSION

_PLACE, _QUANTITY = 17, 40
_HEADINGS = ("place", "quantity", "published", "computed", "tolerance", "status", "notes")
_ROW = f"{{:{_PLACE}}} {{:{_QUANTITY}}} {{:>11}} {{:>11}} {{:>9}}  {{:16}} {{}}"
_LEGEND = (
    "Each number is recomputed with this program's own code. It agrees if it lies within the tolerance of the "
    "published one. The notes say where each tolerance comes from, and why a figure differs or cannot be reproduced. "
    "A figure that should agree and does not is marked *** and fails the validation."
)


def _number(value: float | None, digits: int) -> str:
    if value is None:
        return "-"
    return f"{value:.0f}" if float(value).is_integer() and abs(value) < 1e11 else f"{value + 0.0:.{digits}g}"


def _lines(figure: Figure, notes: dict[str, int]) -> Iterator[str]:
    """The figure's row. A note that it is the first to need is added to `notes`."""
    texts = [text for text in (figure.basis, figure.reason if figure.status != AGREES else "") if text]
    cells = (
        _number(figure.published, 6),
        _number(figure.computed, 5),
        _number(figure.tolerance, 2),
        figure.status,
        ",".join(str(notes.setdefault(text, len(notes) + 1)) for text in texts) + " ***" * figure.fails,
    )
    wrapped = zip_longest(textwrap.wrap(figure.place, _PLACE), textwrap.wrap(figure.quantity, _QUANTITY), fillvalue="")
    for number, (place, quantity) in enumerate(wrapped):
        yield _ROW.format(place, quantity, *(("",) * len(cells) if number else cells))


def _table(listing: Listing, title: str, figures: Sequence[Figure]) -> None:
    notes: dict[str, int] = {}
    listing.section(title)
    heading = _ROW.format(*_HEADINGS)
    listing.ruled([heading, "-" * len(heading)], [line for figure in figures for line in _lines(figure, notes)])
    listing.printer.print()
    for text, number in notes.items():
        listing.paragraph(text, f"{number:3}  ")


def _verdict(figures: Sequence[Figure]) -> str:
    counts = tally(figures)
    if passed(figures):
        return (
            f"Validation passed: {counts[AGREES]} figures agree, and each of the others has a note that says why not."
        )
    if counts["failed"]:
        return f"*** Validation failed: {counts['failed']} of the figures that should agree do not."
    return "*** Validation failed: no figure was recomputed."


def report(figures: Sequence[Figure]) -> str:
    """The whole report. The summary comes last, where it stays on the screen."""
    listing = Listing(LinePrinter(f"saik3 {VERSION}: validation against the published figures"))
    listing.paragraph(_LEGEND)
    sources: dict[str, list[Figure]] = {}
    for figure in figures:
        sources.setdefault(figure.source, []).append(figure)
    for source, own in sources.items():
        _table(listing, source, own)
    for source, own in sources.items():
        if failed := [figure for figure in own if figure.fails]:
            _table(listing, f"Failed: {source}", failed)
    listing.section("Summary")
    rows = [(source, len(own), *tally(own).values()) for source, own in (*sources.items(), ("all", figures))]
    listing.table(("source", "figures", *tally(figures)), rows)
    listing.printer.print()
    listing.paragraph(
        "The SAIK-3 paper prints no numerical result, so nothing here shows that our output equals the original's. "
        "To hold a run against results of your own, use --against."
    )
    listing.paragraph(_verdict(figures))
    return listing.printer.text.rstrip("\n")
