"""The lateral coordinates of a field, and the polynomials in them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leg2poly, legvander
from numpy.typing import ArrayLike

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion._model.model import HIGHEST_DEGREE
from tapes import InputError
from tapes.common.arrays import Floats

# Wells in a strip this narrow, as a share of its length, make a profile.
_PROFILE_WIDTH = 0.01
# A series that the wells fix this many times worse than their own depths is not determined.
_WORST_CONDITION = 1e4


@dataclass(frozen=True, eq=False)
class Frame:
    """Maps X and Y to u and v, which run from -1 to 1 across the wells: `axes @ ([X, Y] - centre)`.

    A profile has u alone, and so one row in `axes`.

    Examples
    --------
    >>> Frame(np.array([500.0, 0.0]), np.array([[1 / 500, 0.0]])).coordinates([0.0, 750.0]).tolist()
    [[-1.0], [0.5]]
    """

    centre: Floats
    axes: Floats

    @property
    def dimensions(self) -> int:
        """1 along a profile, and 2 over an area."""
        return len(self.axes)

    def coordinates(self, x: ArrayLike, y: ArrayLike | None = None) -> Floats:
        """u, and over an area v, along a last axis."""
        if y is None and self.axes[:, 1].any():
            raise InputError("the wells have a Y, so a place needs one too")
        places = np.stack(np.broadcast_arrays(x, 0.0 if y is None else y), axis=-1)
        return np.asarray((places - self.centre) @ self.axes.T, dtype=np.float64)

    def orders(self, degree: int) -> Indices:
        """The order in u and in v of each term up to a total degree. A lower degree's terms come first."""
        across = self.dimensions - 1
        return np.array([(total - j, j) for total in range(degree + 1) for j in range(total * across + 1)])

    def terms(self, degree: int) -> int:
        """The number of coefficients of a series."""
        return degree + 1 if self.dimensions == 1 else (degree + 1) * (degree + 2) // 2

    def polynomials(self, degree: int, x: ArrayLike, y: ArrayLike | None = None) -> Floats:
        """The products of Legendre polynomials, in the order of `orders`, along a last axis."""
        places, orders = self.coordinates(x, y), self.orders(degree)
        factors = legvander(places, degree)
        return np.asarray(factors[..., 0, orders[:, 0]] * factors[..., -1, orders[:, 1]], dtype=np.float64)

    def to_powers(self, degree: int) -> Floats:
        """The matrix from Legendre coefficients to those of the powers of u and v."""
        single = np.zeros((degree + 1, degree + 1))
        for order in range(degree + 1):
            single[: order + 1, order] = leg2poly([0] * order + [1])
        along, across = self.orders(degree).T
        return np.asarray(single[np.ix_(along, along)] * single[np.ix_(across, across)])

    def highest_degree(self, x: Floats, y: Floats, most: int = HIGHEST_DEGREE) -> int:
        """The highest degree, up to `most`, that values at these places determine. -1 without a place."""
        for degree in range(most + 1):
            if self.terms(degree) > x.size:
                return degree - 1
            singular = np.linalg.svd(self.polynomials(degree, x, y), compute_uv=False)
            if singular[-1] * _WORST_CONDITION < singular[0]:
                return degree - 1
        return most


def frame_of(x: Floats, y: Floats) -> Frame:
    """The frame of wells at these places: a profile if they lie on a line."""
    places = np.column_stack([x, y])
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    directions = np.linalg.eigh(np.cov((places - middle).T, bias=True))[1].T[::-1]
    length, width = np.ptp((places - middle) @ directions.T, axis=0)
    if width > _PROFILE_WIDTH * length:
        return Frame(middle, np.diag(2 / np.ptp(places, axis=0)))
    if not np.ptp(y):
        return Frame(middle, np.array([[2 / (np.ptp(x) or 2.0), 0.0]]))
    line = directions[0] * np.sign(directions[0, 0] if abs(directions[0, 0]) > 1e-9 else directions[0, 1])
    along = (places - middle) @ line
    return Frame(middle + line * (along.min() + along.max()) / 2, (2 / length * line)[None])
