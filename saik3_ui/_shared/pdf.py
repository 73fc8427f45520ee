"""A listing as a PDF, on fanfold paper or on A4.

The look of the fanfold paper is assumed: no listing of SAIK-3 has been found. It is the usual stationery of the time,
14 7/8 by 11 inches with bars of three lines, printed at 10 characters and 6 lines to the inch.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from matplotlib import get_data_path
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import inch, mm
from reportlab.pdfbase.pdfmetrics import getFont, getRegisteredFontNames, registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from emulator.internal import COLUMNS, PAGE_LINES

_FONT = "saik3-printer"
_BAR_LINES = 3
_STRIP = 0.5 * inch  # at each side, for the sprocket holes
_HOLE_PITCH, _HOLE_RADIUS = 0.5 * inch, 5 / 64 * inch


@dataclass(frozen=True)
class _Paper:
    """Lengths are in points. The print is centred on the page."""

    width: float
    height: float
    pitch: float  # of characters
    leading: float  # of lines

    @property
    def left(self) -> float:
        return (self.width - COLUMNS * self.pitch) / 2

    @property
    def top(self) -> float:
        return (self.height + PAGE_LINES * self.leading) / 2


_PAPERS = {
    "fanfold": _Paper(14.875 * inch, 11 * inch, inch / 10, inch / 6),
    "a4": _Paper(A4[0], A4[1], (A4[0] - 24 * mm) / COLUMNS, 12),
}


def _font_for(text: str) -> TTFont:
    """DejaVu Sans Mono, which comes with matplotlib and has Latin, Greek and Cyrillic letters.

    A character that it lacks prints as a box, and can still be searched for.
    """
    if _FONT not in getRegisteredFontNames():
        registerFont(TTFont(_FONT, str(Path(get_data_path(), "fonts/ttf/DejaVuSansMono.ttf"))))
    font: TTFont = getFont(_FONT)
    for code in set(map(ord, text)) - font.face.charToGlyph.keys():
        font.face.charToGlyph[code] = font.face.charToGlyph[ord("□")]
        font.face.charWidths[code] = font.face.charWidths[ord("□")]
    return font


def _draw_fanfold(canvas: Canvas, paper: _Paper) -> None:
    canvas.setFillColor("#FDFCF6")
    canvas.rect(0, 0, paper.width, paper.height, stroke=False, fill=True)
    canvas.setFillColor("#DDEFDB")
    bar, side = _BAR_LINES * paper.leading, _STRIP + 0.15 * inch
    for line in range(0, PAGE_LINES, 2 * _BAR_LINES):
        canvas.rect(side, paper.top - line * paper.leading - bar, paper.width - 2 * side, bar, stroke=False, fill=True)
    canvas.setStrokeColor("#B5B5AC")
    canvas.setFillColor("#D4D4D0")
    canvas.setLineWidth(0.5)
    for hole in range(round(paper.height / _HOLE_PITCH)):
        for x in (_STRIP / 2, paper.width - _STRIP / 2):
            canvas.circle(x, (hole + 0.5) * _HOLE_PITCH, _HOLE_RADIUS, fill=True)
    canvas.setDash(2, 2)
    canvas.lines([(x, 0, x, paper.height) for x in (_STRIP, paper.width - _STRIP)])
    canvas.lines([(0, y, paper.width, y) for y in (0, paper.height)])


def _pages(text: str) -> list[list[str]]:
    """The lines of each page. A form feed turns the page, and so does a full one."""
    sheets = [sheet.splitlines() or [""] for sheet in text.expandtabs().split("\f")]
    folded = (
        [line[start : start + COLUMNS] for line in sheet for start in range(0, len(line) or 1, COLUMNS)]
        for sheet in sheets
    )
    return [lines[start : start + PAGE_LINES] for lines in folded for start in range(0, len(lines), PAGE_LINES)]


def save(text: str, path: Path, paper_name: str) -> None:
    """The same text always gives the same bytes."""
    paper, pages = _PAPERS[paper_name], _pages(text)
    size = paper.pitch / _font_for(text).stringWidth("0", 1)
    canvas = Canvas(str(path), (paper.width, paper.height), pageCompression=1, invariant=1, initialFontName=_FONT)
    canvas.setTitle(" ".join(pages[0][0].rsplit("PAGE", 1)[0].split()))
    canvas.setCreator("saik3")
    canvas.setAuthor("")
    canvas.setSubject("Line-printer listing" + ". The look of the paper is assumed" * (paper_name == "fanfold"))
    if paper_name == "fanfold":
        canvas.beginForm("paper")
        _draw_fanfold(canvas, paper)
        canvas.endForm()
    for lines in pages:
        if paper_name == "fanfold":
            canvas.doForm("paper")
        printed = canvas.beginText(paper.left, paper.top - 0.85 * paper.leading)
        printed.setFont(_FONT, size, paper.leading)
        for line in lines:
            printed.textLine(line)
        canvas.drawText(printed)
        canvas.showPage()
    canvas.save()
