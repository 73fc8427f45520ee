"""Runs the sources' recomputations, and counts their figures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from saik3_ui._validation import dobroka, frydecki, szendro, vermes
from saik3_ui._validation.differences import explained
from saik3_ui._validation.figure import AGREES, KINDS, RESULT, STATUSES, Figure
from tapes import InputError, Saik3Error

# For each first author, the parts of the paper.
SOURCES: dict[str, Sequence[Callable[[], Iterable[Figure]]]] = {
    "dobroka": dobroka.CHAPTERS,
    "frydecki": [frydecki.figures],
    "szendro": [szendro.figures],
    "vermes": [vermes.figures],
}


def chosen(authors: Sequence[str]) -> list[str]:
    """These authors in the report's order, or all if none is named."""
    if unknown := [author for author in authors if author not in SOURCES]:
        raise InputError(f"unknown source {unknown[0]!r}; choose from {', '.join(SOURCES)}")
    return [author for author in SOURCES if not authors or author in authors]


def gather(authors: Sequence[str] = (), progress: Callable[[float], None] = lambda share: None) -> list[Figure]:
    """The figures of these authors, by default of all."""
    parts = [(author, part) for author in chosen(authors) for part in SOURCES[author]]
    figures: list[Figure] = []
    for done, (author, recompute) in enumerate(parts, 1):
        try:
            figures += map(explained, recompute())
        except Saik3Error as error:
            # No reason excuses this one, so it fails the validation, and the other parts are still reported.
            figures.append(Figure(author, RESULT, "all", f"the computation stopped: {error}", None, None, None))
        progress(done / len(parts))
    return figures


def tally(figures: Sequence[Figure]) -> dict[str, int]:
    """How many figures have each status, and how many of them fail."""
    counts = Counter(figure.status for figure in figures)
    return {status: counts[status] for status in STATUSES} | {"failed": sum(figure.fails for figure in figures)}


def tally_kinds(figures: Sequence[Figure]) -> dict[str, dict[str, int]]:
    """For each kind, its tally and how many of the agreements are weak."""
    groups = {kind: [figure for figure in figures if figure.kind == kind] for kind in KINDS}
    return {kind: tally(own) | {"weak": sum(bool(figure.weakness) for figure in own)} for kind, own in groups.items()}


def passed(figures: Sequence[Figure]) -> bool:
    """Whether something was checked, and nothing fails."""
    return any(figure.status == AGREES for figure in figures) and not any(figure.fails for figure in figures)
