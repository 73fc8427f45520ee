"""The report of `saik3 validate`: a row a published figure, with notes on its tolerance and on why it differs."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from emulator import Listing
from saik3_ui._validation.figure import AGREES, DIFFERS, KINDS, NOT_REPRODUCIBLE, RESULT, Figure
from saik3_ui._validation.gather import passed, tally, tally_kinds

_PLACE, _QUANTITY = 15, 35
_HEADINGS = ("place", "quantity", "kind", "published", "computed", "tolerance", "status", "notes")
_ROW = f"{{:{_PLACE}}} {{:{_QUANTITY}}} {{:10}} {{:>9}} {{:>10}} {{:>9}} {{:16}} {{}}"
_LEGEND = (
    "Each number is recomputed with this program's own code. It agrees if it lies within the tolerance of the "
    "published one, and the agreement is weak if it proves little. A figure that differs for a known reason is pinned "
    "to our present value. That is a regression check, and no agreement. The notes give each tolerance's rule and each "
    "reason. A figure that differs for no known reason, or has left its pin, is marked *** and fails the validation."
)


def _number(value: float | None, digits: int) -> str:
    if value is None:
        return "-"
    return f"{value:.0f}" if float(value).is_integer() and abs(value) < 1e9 else f"{value + 0.0:.{digits}g}"


def _status(figure: Figure) -> str:
    pinned = figure.status == DIFFERS and not figure.fails
    return figure.status + ", weak" * bool(figure.weakness) + ", pinned" * pinned


def _lines(figure: Figure, notes: dict[str, int]) -> Iterator[str]:
    """The figure's row. A note that it is the first to need is added to `notes`."""
    texts = [figure.basis, figure.weakness and f"weak: {figure.weakness}", figure.reason * (figure.status != AGREES)]
    if figure.fails and figure.pinned is not None:
        texts.append(f"our value was pinned at {figure.pinned:g}, and has changed")
    cells = (
        figure.kind,
        _number(figure.published, 6),
        _number(figure.computed, 5),
        _number(figure.tolerance, 2),
        _status(figure),
        ",".join(str(notes.setdefault(text, len(notes) + 1)) for text in texts if text) + "***" * figure.fails,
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
    failed, results = tally(figures)["failed"], tally_kinds(figures)[RESULT]
    if failed:
        return f"*** Validation failed: {failed} figures differ for no known reason, or have left their pins."
    if not passed(figures):
        return "*** Validation failed: no figure was recomputed."
    if not results[AGREES] + results[DIFFERS]:
        return "Validation passed, but these sources print no result that can be recomputed."
    return (
        f"Validation passed: {results[AGREES]} published results agree, {results['weak']} of them weakly. "
        f"{results[DIFFERS]} differ and {results[NOT_REPRODUCIBLE]} cannot be reproduced, as their notes say."
    )


def _summary(listing: Listing, sources: dict[str, list[Figure]], figures: Sequence[Figure]) -> None:
    keys = (AGREES, "weak", DIFFERS, NOT_REPRODUCIBLE, "failed")
    headings = ("rows", "agree", "of them weakly", "differ", NOT_REPRODUCIBLE, "failed")

    def row(name: str, own: Sequence[Figure], kind: str) -> tuple[str | int, ...]:
        counts = tally_kinds(own)[kind]
        return name, sum(figure.kind == kind for figure in own), *(counts[key] for key in keys)

    listing.section("Summary")
    results = [row(source, own, RESULT) for source, own in (*sources.items(), ("all results", figures))]
    listing.table(("results of", *headings), results)
    listing.printer.print()
    listing.table(("other kinds", *headings), [row(kind, figures, kind) for kind in KINDS if kind != RESULT])
    listing.printer.print()
    listing.paragraph(
        "The SAIK-3 paper prints no numerical result, so nothing here shows that our output equals the original's. "
        "To hold a run against results of your own, use --against."
    )
    listing.paragraph(_verdict(figures))


def list_figures(listing: Listing, figures: Sequence[Figure]) -> None:
    """The whole report. The summary comes last, where it stays on the screen."""
    listing.paragraph(_LEGEND)
    listing.printer.print()
    listing.facts(list(KINDS.items()))
    sources: dict[str, list[Figure]] = {}
    for figure in figures:
        sources.setdefault(figure.source, []).append(figure)
    for source, own in sources.items():
        _table(listing, source, own)
    for source, own in sources.items():
        if failed := [figure for figure in own if figure.fails]:
            _table(listing, f"Failed: {source}", failed)
    _summary(listing, sources, figures)
