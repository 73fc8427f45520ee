"""The validation against the published figures: as text, as JSON's content, and as a folder with charts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from emulator import Listing
from emulator.internal import LinePrinter
from saik3_ui._shared.report import Output, open_report
from saik3_ui._validation.figure import AGREES, Figure
from saik3_ui._validation.gather import chosen, passed, tally, tally_kinds
from saik3_ui._verbs.validate.listing import list_figures
from tapes.common.version import VERSION

_SUBJECT = "validation against the published figures"


def _described(figure: Figure) -> dict[str, object]:
    fields = {name: value for name, value in asdict(figure).items() if name not in ("caveat", "scale")}
    explained = {"reason": "", "pinned": None} if figure.status == AGREES else {}
    return fields | explained | {"status": figure.status, "weakness": figure.weakness, "failed": figure.fails}


def content(figures: Sequence[Figure]) -> dict[str, object]:
    return {
        "passed": passed(figures),
        "counts_by_kind": tally_kinds(figures),
        "counts": tally(figures),
        "figures": [_described(figure) for figure in figures],
    }


def text(figures: Sequence[Figure]) -> str:
    listing = Listing(LinePrinter(f"saik3 {VERSION}: {_SUBJECT}"))
    list_figures(listing, figures)
    return listing.printer.text.rstrip("\n")


def write(output: Output, authors: Sequence[str], figures: Sequence[Figure]) -> None:
    """The report, its JSON, and the charts of these authors."""
    with open_report(output, _SUBJECT, ()) as report:
        drawn = []
        if output.charts:
            from saik3_ui._validation.charts import CHARTS

            for chart in (chart for author in chosen(authors) for chart in CHARTS.get(author, ())):
                report.chart(chart.draw, chart.file)
                drawn.append({"file": chart.file, "answers": chart.answers, "caption": chart.caption})
        list_figures(report.listing, figures)
        report.summary |= {"charts": drawn, **content(figures)}
