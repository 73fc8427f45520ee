"""The emulated plotter's paper as SVG, at its true size."""

from __future__ import annotations

from collections.abc import Sequence

from emulator.internal import STEPS_PER_MM, WIDTH_MM, Stroke


def plotter_svg(strokes: Sequence[Stroke]) -> str:
    width, length = WIDTH_MM * STEPS_PER_MM, max(int(stroke[:, 1].max()) for stroke in strokes) + 10 * STEPS_PER_MM
    lines = ('<polyline points="' + " ".join(f"{x},{y}" for x, y in stroke.tolist()) + '"/>' for stroke in strokes)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH_MM}mm" height="{length / STEPS_PER_MM:g}mm" '
            f'viewBox="0 0 {width} {length}">',
            '<rect width="100%" height="100%" fill="white"/>',
            '<g fill="none" stroke="black" stroke-width="2" stroke-linejoin="round">',
            *lines,
            "</g></svg>\n",
        ]
    )
