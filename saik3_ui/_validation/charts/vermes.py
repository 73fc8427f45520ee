"""Vermes's two synthetic examples, with his letters for the curves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from saik3_ui._shared.style import BLUE, COMPUTED, MEASURED
from saik3_ui._validation.charts.chart import Chart
from saik3_ui._validation.vermes import fitted_example
from tapes.common.arrays import Floats


def _stack(figure: Figure, curves: Sequence[tuple[Floats, str]]) -> None:
    panels = figure.subplots(len(curves), sharex=True)
    for axes, letter, (values, colour) in zip(panels, "ABCDEFGHIJKL", curves, strict=False):
        axes.plot(values, color=colour)
        axes.set_ylabel(letter, rotation=0, labelpad=10, fontweight="bold")
        axes.margins(x=0)
    panels[-1].set_xlabel("Sample")


def _four_channels(figure: Figure) -> None:
    made, steps = fitted_example(3, 0)
    groups = (made.steps, BLUE), (made.logs, MEASURED), (steps.fitted, COMPUTED)
    _stack(figure, [(log, colour) for logs, colour in groups for log in logs.T])


def _slow_variation(figure: Figure) -> None:
    made, steps = fitted_example(8, 0)
    assert steps.trend is not None
    given = [(made.logs - made.trend, BLUE), (made.trend, BLUE), (made.logs, MEASURED)]
    found = [(steps.fitted - steps.trend, COMPUTED), (np.diff(steps.trend, axis=0, prepend=0), COMPUTED)]
    _stack(figure, [(values[:, 0], colour) for values, colour in given + found])


CHARTS = (
    Chart(
        "vermes-3.png",
        "Vermes, figure 3",
        "A to D: four step functions of four levels, drawn from a Markov chain with λ = 0.97. E to H: the same with "
        "noise. I to L: the steps fitted to E to H. The levels, the noise and the random numbers are ours.",
        _four_channels,
        (10, 10),
    ),
    Chart(
        "vermes-8.png",
        "Vermes, figure 8",
        "A: noisy steps. B: a slow, piecewise linear trend. C: their sum, which is the input. D: the steps found. "
        "E: the slopes found, whose sum approaches B. The paper prints no number for this figure, so all are ours.",
        _slow_variation,
        (10, 7),
    ),
)
