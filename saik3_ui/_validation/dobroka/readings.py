"""How the report computes, as far as its text and its numbers show. Each reading holds for every row that it fits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion import Bed, Model, Synthetic, Unknowns, synthesize
from algol_ports.inversion.internal import Forward
from saik3_ui._validation.dobroka.judging import SOURCE, carried, printed
from saik3_ui._validation.figure import CLAIM, RESULT, Figure
from tapes import Well
from tapes.common.arrays import Floats

RUNS = 40
# Stated: the derivatives are numerical. Derived: of all steps tried, only this one gives table I 6.
STEP = 0.001
VANISHING_STEP = 1e-7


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


def parameters_of(model: Model, well: Well) -> Floats:
    """A row for each parameter that a model distance of part I counts, and a column a depth."""
    return np.array([well[name].values for name in ("POR", "SX0", "SW", *model.volumes, *model.unknown)])


def absolute_distance(truth: Floats, found: Floats) -> float:
    """The model distance of part I: 100 times the root mean square difference.

    Derived: the scan has lost the formula, but section II 1.3 makes its own distance "relative too" because
    thicknesses and volumes differ in size. And relative differences are up to twelve times those of table I 12.
    """
    return 100 * float(np.sqrt(np.nanmean((found - truth) ** 2)))


def rows_of(forward: Forward, values: Mapping[str, ArrayLike]) -> Floats:
    """Completed rows with these parameters. Where SX0 is tied, SW follows from it, as in the report's fields."""
    rows = np.tile(forward.start[0], (max(np.size(own) for own in values.values()), 1))
    for name, own in values.items():
        rows[:, forward.names.index(name)] = own
    if forward.model.tie_sx0 and "SW" not in values:
        rows[:, forward.names.index("SW")] = np.asarray(values["SX0"]) ** (1 / forward.constants[0]["SWEXP"])
    return forward.complete(rows)


@dataclass(frozen=True)
class Layer:
    """A layer whose estimates the report prints. `rock` makes the parameters at its depths from its unknowns."""

    model: Model
    names: Sequence[str]
    estimates: str
    rock: Callable[[Floats], Mapping[str, ArrayLike]]

    def spread(self, step: float = STEP) -> tuple[Floats, Floats]:
        """A matrix of correlations with the standard errors on its diagonal, and the slack of each entry.

        Stated in chapter I 3: the covariance is G⁺ D G⁺ᵀ, where D holds the logs' variances and G⁺ is the
        generalised inverse of the Jacobian. Derived: that holds relative changes of the logs, and no weights.
        """
        forward = Forward(self.model)

        def logs(unknowns: Floats) -> Floats:
            return forward.respond(rows_of(forward, self.rock(unknowns)))

        def matrix(unknowns: Floats) -> Floats:
            centre = logs(unknowns)
            slopes = [(logs(unknowns + change) / centre - 1).ravel() / step for change in step * np.eye(unknowns.size)]
            inverse = np.linalg.pinv(np.transpose(slopes)) * np.tile(forward.relative, len(centre))
            errors = np.linalg.norm(inverse, axis=1)
            return np.asarray(inverse @ inverse.T / np.outer(errors, errors) + np.diag(errors - 1))

        return carried(matrix, self.estimates)


def homogeneous(model: Model, names: Sequence[str], estimates: str, depths: int) -> Layer:
    def rock(unknowns: Floats) -> dict[str, ArrayLike]:
        return {name: np.full(depths, value) for name, value in zip(names, unknowns, strict=True)}

    return Layer(model, names, estimates, rock)


def standard_errors(
    place: str, number: int, names: Sequence[str], published: str, spread: tuple[Floats, Floats]
) -> Iterator[Figure]:
    for name, text, ours, slack in zip(names, published.split(), *map(np.diag, spread), strict=True):
        yield printed(RESULT, place, f"layer {number}: {name}, standard error", text, ours, slack)


def mean_correlation(place: str, published: str, spreads: Sequence[tuple[Floats, Floats]]) -> Figure:
    """S, the root mean square of the correlations between different unknowns. Those between layers are zero."""
    size = sum(len(matrix) for matrix, _ in spreads)
    entries = np.hstack([np.array(spread)[:, ~np.eye(len(spread[0]), dtype=bool)] for spread in spreads])
    value, slack = np.sqrt((entries**2).sum(axis=1) / (size * (size - 1)))
    return printed(RESULT, place, "mean correlation S", published, value, slack)


def same_formula(place: str, verb: str, ours: ArrayLike, theirs: ArrayLike) -> Figure:
    """Holds the product's own errors against `Layer.spread`, so that what the tables confirm is true of them too."""
    quantity = f"greatest relative gap between the errors of `{verb}` and the report's formula, with exact derivatives"
    gap = float(np.abs(np.asarray(ours) / np.asarray(theirs) - 1).max())
    return Figure(SOURCE, CLAIM, place, quantity, 0.0, gap, 0.005, "half a per cent, for the product's weak prior")
