"""How the report's numbers are judged: by their print precision, or by where they fall among seeded runs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion import Bed, Model, Synthetic, Unknowns, synthesize
from saik3_ui._validation.figure import DIFFERS, Figure, among_runs, not_reproducible, printed
from tapes.common.arrays import Floats

SOURCE = "Dobróka"
RUNS = 40
LOST_START = "the start model is random or is not printed"
OWN_COMPUTER = "a time on the report's computer"

_HALF_DIGIT = 0.005


@dataclass(frozen=True)
class Gap:
    """Why a figure is known to differ. It excuses no difference beyond `reach`, so the figure can still fail."""

    reason: str
    reach: float

    def explain(self, figure: Figure) -> Figure:
        if figure.status != DIFFERS or figure.computed is None or figure.published is None:
            return figure
        return replace(figure, reason=self.reason) if abs(figure.computed - figure.published) <= self.reach else figure


def noisy_wells(model: Model) -> Iterator[Synthetic]:
    return (synthesize(model, seed=seed) for seed in range(RUNS))


def _with_sand(bed: Bed) -> Bed:
    porosity, shale = (np.atleast_1d(np.asarray(bed.values[name], dtype=np.float64)) for name in ("POR", "VSH"))
    sand = -(porosity + shale)
    sand[0] += 1
    return replace(bed, values={**bed.values, "VSD": tuple(sand.tolist())})


def unbalanced(model: Model) -> Model:
    """The model with VSD as an unknown of its own.

    Derived: the volumes in tables I 5 and II 5 do not add up to 1, and only so do the correlations of tables I 15, 16
    and 18 come out, although their text takes VSD from the material balance.
    """
    return replace(model, balance=None, beds=tuple(map(_with_sand, model.beds)))


def positions(unknowns: Unknowns, layer: int, names: Sequence[str]) -> list[int]:
    """Where these unknowns of a layer stand. "POR B2" is the second coefficient of POR."""
    terms = [(name, int(term or 1) - 1) for name, _, term in (name.partition(" B") for name in names)]
    listed = list(zip(unknowns.layer.tolist(), unknowns.parameter.tolist(), unknowns.order.tolist(), strict=True))
    return [listed.index((layer, *term)) for term in terms]


def exact(place: str, quantity: str, published: str, computed: float) -> Figure:
    return printed(SOURCE, place, quantity, published, computed)


def count(place: str, quantity: str, published: int, computed: int) -> Figure:
    return Figure(SOURCE, place, quantity, published, computed, 0, "exact")


def from_one_run(place: str, quantity: str, published: str, runs: ArrayLike) -> Figure:
    return among_runs(SOURCE, place, quantity, published, runs)


def standard_error(place: str, quantity: str, published: str, runs: ArrayLike) -> Figure:
    """The product raises its errors in a run whose residuals happen to be large. That must not widen the tolerance."""
    values = np.asarray(runs, dtype=np.float64)
    figure = exact(place, quantity, published, float(np.median(values)))
    spread = float(np.diff(np.quantile(values, [0.16, 0.84]))[0]) / 2
    basis = f"3 s.d. about the median of {values.size} seeded runs, the s.d. taken from their middle 68 %"
    return replace(figure, tolerance=3 * spread + (figure.tolerance or 0), basis=basis)


def distance(place: str, quantity: str, published: str, runs: ArrayLike) -> Figure:
    """A distance from one noisy run, judged in logarithms: three standard deviations below its mean may be negative."""
    logarithms = np.log(np.asarray(runs, dtype=np.float64))
    figure = exact(place, quantity, published, float(np.exp(logarithms.mean())))
    centre, side = logarithms.mean(), np.sign(np.log(float(published)) - logarithms.mean())
    tolerance = abs(np.exp(centre + side * 3 * logarithms.std(ddof=1)) - np.exp(centre)) + (figure.tolerance or 0)
    basis = f"3 s.d. of the logarithm in {logarithms.size} seeded runs, on the published value's side"
    return replace(figure, tolerance=float(tolerance), basis=basis)


def correlation(place: str, quantity: str, published: str, values: Floats) -> Figure:
    """An entry of a correlation matrix, against one value without noise or against those of many runs.

    Derived: the report cuts most entries off after two decimals, so that a full correlation prints as 0.99. A value
    may thus be a whole unit of that digit larger than its print, or half a unit smaller.
    """
    computed = float(values.mean())
    digit = 2 * _HALF_DIGIT if computed * float(published) >= float(published) ** 2 else _HALF_DIGIT
    basis = "print precision of digits that are cut off or rounded: 0.01 away from zero, 0.005 towards it"
    if values.size == 1:
        return Figure(SOURCE, place, quantity, float(published), computed, digit, basis)
    tolerance = digit + 3 * float(values.std(ddof=1))
    basis = f"3 s.d. of {values.size} seeded runs, plus the {basis}"
    return Figure(SOURCE, place, quantity, float(published), computed, tolerance, basis)


def correlations(
    place: str, layer: int, names: Sequence[str], published: str, matrices: ArrayLike, gap: Gap | None = None
) -> Iterator[Figure]:
    """A layer's entries above the diagonal, row by row. `gap` explains those that a star marks in `published`."""
    stack = np.asarray(matrices, dtype=np.float64).reshape(-1, len(names), len(names))
    for (i, j), text in zip(combinations(range(len(names)), 2), published.split(), strict=True):
        figure = correlation(place, f"layer {layer}: corr({names[i]}, {names[j]})", text.rstrip("*"), stack[:, i, j])
        yield gap.explain(figure) if gap and text.endswith("*") else figure


def lost(place: str, quantity: str, reason: str, published: float | None = None) -> Figure:
    return not_reproducible(SOURCE, place, quantity, reason, published)
