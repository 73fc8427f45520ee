"""The rules that give the tolerances of the report's numbers. A rule looks at how a number was made, never at ours."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from saik3_ui._validation import figure
from saik3_ui._validation.figure import ARITHMETIC, RECOVERY, RESULT, Figure, not_reproducible
from tapes.common.arrays import Floats

SOURCE = "Dobróka"
LOST_START = "the start model is random or is not printed"
OWN_COMPUTER = "a time on the report's computer"
UNPUBLISHED = "the wells' logs were never published"

_PRINT = "print precision: a unit of the last digit away from zero, since digits may be cut off, and half towards it"


def numbers(*rows: str) -> Floats:
    """The numbers of these rows of a table, one after another."""
    return np.array(" ".join(rows).split(), dtype=np.float64)


def _unit(text: str) -> float:
    return float(10.0 ** int(Decimal(text).as_tuple().exponent))


def printed(kind: str, place: str, quantity: str, published: str, computed: float, slack: float = 0.0) -> Figure:
    """A value that involves no noise. `slack` is what the rounding of printed inputs can change it by.

    Derived: the report rounds some numbers and cuts others off. A full correlation prints as 0.99.

    >>> [printed(RESULT, "", "", "0.52", ours).status for ours in (0.514, 0.516, 0.529, 0.531)]
    ['differs', 'agrees', 'agrees', 'differs']
    """
    value = float(published)
    tolerance = _unit(published) * (1 if computed * value >= value**2 else 0.5) + slack
    basis = _PRINT + "; plus the rounding of the printed inputs" * bool(slack)
    return Figure(SOURCE, kind, place, quantity, value, float(computed), float(tolerance), basis)


def carried(function: Callable[[Floats], Floats | float], *rows: str) -> tuple[Floats, Floats]:
    """A function of printed numbers, and how far their rounding can move each of its values."""
    inputs, halves = numbers(*rows), [_unit(text) / 2 for text in " ".join(rows).split()]
    values = np.asarray(function(inputs), dtype=np.float64)
    return values, np.sum([np.abs(function(inputs + change) - values) for change in np.diag(halves)], axis=0)


def _among_runs(rounded: Figure, spread: float, basis: str) -> Figure:
    return replace(rounded, tolerance=spread + (rounded.tolerance or 0.0), basis=f"{basis}, plus print precision")


def estimate(place: str, quantity: str, published: str, runs: ArrayLike, errors: ArrayLike) -> Figure:
    """An estimate from one noisy run, against the mean of ours.

    The scatter of our runs would be the wrong measure: where the truth lies on a bound, half of them stop there.
    """
    rounded = printed(RECOVERY, place, quantity, published, float(np.mean(np.asarray(runs))))
    basis = f"3 standard errors of one run, about the mean of {np.size(runs)} seeded runs"
    return _among_runs(rounded, 3 * float(np.median(np.asarray(errors))), basis)


def distance(kind: str, place: str, quantity: str, published: str, runs: ArrayLike) -> Figure:
    """A distance from one noisy run, judged in logarithms: three standard deviations below its mean may be negative."""
    logarithms = np.log(np.asarray(runs, dtype=np.float64))
    centre = logarithms.mean()
    edge = centre + np.sign(np.log(float(published)) - centre) * 3 * logarithms.std(ddof=1)
    basis = f"3 s.d. of the logarithm in {logarithms.size} seeded runs, on the published value's side"
    rounded = printed(kind, place, quantity, published, float(np.exp(centre)))
    return _among_runs(rounded, float(abs(np.exp(edge) - np.exp(centre))), basis)


def correlation(place: str, quantity: str, published: str, values: ArrayLike, slack: float = 0.0) -> Figure:
    """An entry of a correlation matrix, against one value without noise or against those of many runs."""
    runs = np.atleast_1d(np.asarray(values, dtype=np.float64))
    rounded = replace(printed(RESULT, place, quantity, published, float(runs.mean()), slack), scale=1.0)
    if runs.size == 1:
        return rounded
    return _among_runs(rounded, 3 * float(runs.std(ddof=1)), f"3 s.d. of {runs.size} seeded runs")


def correlations(
    place: str, layer: int, names: Sequence[str], published: str, matrices: ArrayLike, slack: Floats | None = None
) -> Iterator[Figure]:
    """A layer's entries above the diagonal, row by row. The diagonal holds by construction, and does not count."""
    stack = np.asarray(matrices, dtype=np.float64).reshape(-1, len(names), len(names))
    for (i, j), text in zip(combinations(range(len(names)), 2), published.split(), strict=True):
        quantity = f"layer {layer}: corr({names[i]}, {names[j]})"
        yield correlation(place, quantity, text, stack[:, i, j], 0.0 if slack is None else slack[i, j])


def count(place: str, quantity: str, published: int, computed: int, kind: str = ARITHMETIC) -> Figure:
    return figure.count(SOURCE, kind, place, quantity, published, computed)


def lost(place: str, quantity: str, reason: str, published: float | None = None, kind: str = RESULT) -> Figure:
    return not_reproducible(SOURCE, kind, place, quantity, reason, published)
