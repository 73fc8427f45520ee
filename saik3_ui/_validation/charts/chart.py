"""A chart with the caption that says which published figure it answers."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.figure import Figure

from saik3_ui._shared.style import new_figure

_LETTERS_PER_INCH = 14


@dataclass(frozen=True)
class Chart:
    """`fill` draws on an empty figure, whose `size` is in inches."""

    file: str
    answers: str
    caption: str
    fill: Callable[[Figure], None]
    size: tuple[float, float] = (10, 4.6)

    def draw(self) -> Figure:
        figure = new_figure(f"{self.answers}, recomputed", *self.size)
        self.fill(figure)
        figure.supxlabel(textwrap.fill(self.caption, int(_LETTERS_PER_INCH * self.size[0])), fontsize=9)
        return figure
