"""The shapes that a shift may take: polynomials, one for each core run or one in all, and cubic splines."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from algol_ports.depth_matching import _bands
from tapes.common.arrays import Floats

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Rows:
    """A basis at some depths: a matrix B of `size` columns, whose row i holds `values[:, i]` from column `first[i]`."""

    first: Indices
    values: Floats
    size: int

    def times(self, coefficients: Floats) -> Floats:
        return _bands.product(self.first, self.values, coefficients)

    def gather(self, values: Floats) -> Floats:
        return _bands.gather(self.first, self.values, values, self.size)

    def normal(self, weights: Floats) -> Floats:
        """Bᵀ·W·B in lower band storage."""
        return _bands.normal(self.first, self.values, weights, self.size)

    def variance(self, covariance: Floats) -> Floats:
        """The diagonal of B·C·Bᵀ."""
        return _bands.variance(self.first, self.values, np.ascontiguousarray(covariance))

    def dense(self, chosen: Indices) -> Floats:
        matrix = np.zeros((chosen.size, self.size))
        columns = self.first[chosen, None] + np.arange(len(self.values))
        np.put_along_axis(matrix, columns, self.values[:, chosen].T, axis=1)
        return matrix


def unbanded(band: Floats) -> Floats:
    """The symmetric matrix that is held in lower band storage."""
    size = band.shape[1]
    cells = np.zeros(size * size)
    for below, diagonal in enumerate(band):
        cells[below * size :: size + 1] = cells[below :: size + 1][: size - below] = diagonal[: size - below]
    return cells.reshape(size, size)


class Basis(Protocol):
    """Beyond its ends a shift keeps its last value."""

    @property
    def size(self) -> int: ...

    @property
    def grid(self) -> Floats:
        """Ascending depths, so close that a mapping which ascends briskly on them ascends everywhere."""

    def rows(self, depth: Floats) -> Rows: ...

    def piece(self, depth: Floats) -> Indices:
        """Numbers the stretches between which the shift may jump."""

    def constant(self, piece: int) -> Floats:
        """The coefficients of a shift of 1 on one stretch."""

    def prior(self, spread: float) -> Floats:
        """The precision, in lower band storage, of coefficients that no data bear on; shifts are of about `spread`."""


@dataclass(frozen=True)
class Polynomials:
    """Equation 3.7 in Legendre's polynomials, on each of some ascending intervals.

    The terms above the degree `free`, if it is given, are expected to be no larger than `restraint`.
    """

    tops: tuple[float, ...]
    bases: tuple[float, ...]
    degree: int
    free: int | None = None
    restraint: float = 1.0

    @property
    def size(self) -> int:
        return len(self.tops) * (self.degree + 1)

    @cached_property
    def grid(self) -> Floats:
        shares = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 2 + 24 * self.degree))
        return np.concatenate([top + shares * (base - top) for top, base in zip(self.tops, self.bases, strict=True)])

    def piece(self, depth: Floats) -> Indices:
        if len(self.tops) == 1:
            return np.zeros(depth.size, dtype=np.intp)
        return np.searchsorted((np.array(self.tops[1:]) + self.bases[:-1]) / 2, depth)

    def rows(self, depth: Floats) -> Rows:
        piece = self.piece(depth)
        own = piece if len(self.tops) > 1 else 0
        tops = np.array(self.tops)
        lengths = np.maximum(self.bases - tops, 1e-100)
        x = np.clip((depth - tops[own]) * (2 / lengths)[own] - 1, -1, 1)
        return Rows(piece * (self.degree + 1), _bands.legendre(x, self.degree), self.size)

    def prior(self, spread: float) -> Floats:
        band = np.zeros((self.degree + 1, self.size))
        order = np.arange(self.size) % (self.degree + 1)
        # The higher the term, the smaller it is expected to be: section 2 finds causes for the first three alone.
        sizes = spread / (1 + order)
        if self.free is not None:
            sizes = np.where(order > self.free, np.minimum(sizes, self.restraint), sizes)
        band[0] = sizes**-2
        return band

    def constant(self, piece: int) -> Floats:
        return np.where(np.arange(self.size) == piece * (self.degree + 1), 1.0, 0.0)


@dataclass(frozen=True)
class Spline:
    """Cubic B-splines on `spans` equal spans. `wanders` are the expected changes of the shift from knot to knot."""

    top: float
    base: float
    spans: int
    wanders: tuple[float, ...] = ()

    @property
    def size(self) -> int:
        return self.spans + 3

    @cached_property
    def grid(self) -> Floats:
        # The slope may be steepest at an end, where only a short step measures it.
        sixteenths = np.concatenate([[0, 0.01], np.arange(1, 16 * self.spans), 16 * self.spans - np.array([0.01, 0])])
        return np.asarray(np.interp(sixteenths, (0, 16 * self.spans), (self.top, self.base)))

    def piece(self, depth: Floats) -> Indices:
        return np.zeros(depth.size, dtype=np.intp)

    def rows(self, depth: Floats) -> Rows:
        x = np.clip((depth - self.top) / (self.base - self.top), 0, 1) * self.spans
        first = np.minimum(np.nan_to_num(x).astype(np.intp), self.spans - 1)
        t = x - first
        u = 1 - t
        values = np.stack([u * u * u, 4 - 3 * t * t * (1 + u), 4 - 3 * u * u * (1 + t), t * t * t]) / 6
        return Rows(first, values, self.size)

    def constant(self, piece: int) -> Floats:
        return np.ones(self.size)

    def prior(self, spread: float) -> Floats:
        band = np.zeros((4, self.size))
        band[0] = 1 / (self.size * spread**2)
        stiffness = np.array(self.wanders) ** -2
        band[0, 1:] += stiffness
        band[0, :-1] += stiffness
        band[1, :-1] = -stiffness
        return band
