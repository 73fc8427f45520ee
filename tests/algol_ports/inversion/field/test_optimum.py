"""The kernel and the searches, against brute force and SciPy."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial.legendre import legval2d
from scipy.optimize import least_squares

from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion.field import correlate
from algol_ports.inversion.field._columns import Columns
from algol_ports.inversion.field._lateral import frame_of
from algol_ports.inversion.field._result import governing
from algol_ports.inversion.field._survey import Survey
from tests.algol_ports.inversion.field.fields import ROCKS, SAND, fold, profile, squares
from tests.algol_ports.inversion.twin import logs_of


class Small:
    """Three short wells with uneven steps and gaps, and four layers."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.starts = np.cumsum([0, *random.integers(2, 8, 3)])
        self.depth = np.concatenate([np.cumsum(random.uniform(0.1, 2, n)) for n in np.diff(self.starts)])
        self.values = np.where(
            random.random((self.depth.size, 2)) < 0.2, np.nan, random.normal(size=(self.depth.size, 2))
        )
        self.levels, self.yielding = random.normal(size=(3, 4, 2)), random.random(3) < 0.4
        prefix = (
            np.vstack([[0, 0], np.nancumsum(own, axis=0)]) for own in (np.isfinite(self.values) * 1.0, self.values)
        )
        endless = np.full((3, 3), np.inf)
        self.columns = Columns(self.depth, self.starts, *prefix, self.yielding.view(np.uint8), -endless, endless)

    def misfit(self, well, rows):
        return np.nansum((self.values[rows[0] : rows[-1]] - np.repeat(self.levels[well], np.diff(rows), axis=0)) ** 2)

    def total(self, series):
        return sum(self.misfit(*pair) for pair in enumerate(self.columns.place(series[None].copy())[0]))


@given(st.integers(0, 10**6))
def test_alignment_is_the_best_of_all(seed):
    small = Small(seed)
    edges = np.concatenate([np.arange(small.starts[w], small.starts[w + 1] + 1) for w in range(3)])
    found = small.columns.align(edges, small.starts + np.arange(4), small.levels[None], False)[0]
    for well, (first, last) in enumerate(small.starts[[[0, 1], [1, 2], [2, 3]]]):
        every = combinations_with_replacement(range(first, last + 1), 3)
        assert small.misfit(well, found[well]) == pytest.approx(
            min(small.misfit(well, [first, *own, last]) for own in every)
        )


@given(st.integers(0, 10**6))
def test_boundaries_never_cross_and_fall_on_the_right_rows(seed):
    small = Small(seed)
    series = small.random.uniform(-1, 8, (3, 3))
    depths = series[None].copy()
    rows = small.columns.place(depths)[0]
    assert (np.diff(depths) >= 0).all()
    assert np.array_equal(depths[0], np.take_along_axis(series, governing(series, small.yielding), 1))
    assert np.array_equal(depths[0][:, ~small.yielding], np.maximum.accumulate(series[:, ~small.yielding], axis=1))
    for own, depth, row in zip(np.split(small.depth, small.starts[1:-1]), depths[0], rows, strict=True):
        assert np.array_equal(row[1:-1] - row[0], np.searchsorted(own, depth))


@given(st.integers(0, 10**6), st.integers(0, 2), st.integers(0, 1))
def test_the_change_of_cost_is_that_of_a_fresh_sum(seed, first, more):
    small, last = Small(seed), min(first + more, 2)
    series, shifts = small.random.uniform(-1, 8, (3, 3)), small.random.normal(0, 2, (3, 5))
    moved = (np.arange(3) >= first) & (np.arange(3) <= last)
    expected = [small.total(series + np.outer(shift, moved)) - small.total(series) for shift in shifts.T]
    assert small.columns.changes(series, first, last, shifts, small.levels) == pytest.approx(expected, abs=1e-9)


def test_the_polynomials_are_numpys():
    x, y = np.random.default_rng(0).uniform([500_000, 6e6], [503_000, 6.001e6], (20, 2)).T
    frame, coefficients = frame_of(x, y), np.arange(1.0, 11)
    u, v = (2 * (own - own.min()) / np.ptp(own) - 1 for own in (x, y))
    legendre, powers = np.zeros((2, 4, 4))
    legendre[tuple(frame.orders(3).T)], powers[tuple(frame.orders(3).T)] = (
        coefficients,
        frame.to_powers(3) @ coefficients,
    )
    assert frame.polynomials(3, x, y) @ coefficients == pytest.approx(legval2d(u, v, legendre))
    assert np.polynomial.polynomial.polyval2d(u, v, powers) == pytest.approx(legval2d(u, v, legendre))


@pytest.mark.parametrize("seed", range(6))
def test_no_line_fits_better_where_the_wells_disagree(seed):
    """Every line through two wells' samples is tried. One of them gives each possible set of rows."""
    random, x = np.random.default_rng(seed), np.array([0, 130, 300, 520, 610, 870, 1000.0])
    tops = 2 + 0.002 * x + random.normal(0, 0.6, x.size)
    sites = profile(x, tops[:, None], seed, base=6, step=0.2, rocks={name: own[:2] for name, own in ROCKS.items()})
    result = correlate(sites, SAND, layers=2, degree=1, rescale=False)
    forward, depth = Forward(SAND), sites[0].well.depth
    survey = Survey(sites, forward)
    levels = forward.stabilise(np.array(list(result.fits[0].computed.values())).T) - survey.centre
    costs = ((survey.values[:, None] - levels) ** 2).sum(axis=2).reshape(x.size, -1, 2)
    by_row = np.pad(np.cumsum(costs[..., 0] - costs[..., 1], axis=1), ((0, 0), (1, 0))) + costs[..., 1].sum(1)[:, None]
    near, best = np.concatenate([depth - 1e-4, depth + 1e-4]), np.inf
    for i, j in zip(*np.triu_indices(x.size, 1), strict=True):
        lines = near[:, None, None] + (near[:, None] - near[:, None, None]) * (x - x[i]) / (x[j] - x[i])
        best = min(best, by_row[np.arange(x.size), np.searchsorted(depth, lines)].sum(axis=-1).min())
    assert squares(result) == pytest.approx(best, rel=1e-6)


def test_lateral_parameters_and_their_errors_are_scipys():
    x, tops = fold()
    u, random = x / 500 - 1, np.random.default_rng(1)
    rocks = [{**ROCKS, "POR": [0.1, 0.24 + 0.05 * own, 0.18]} for own in u]
    sites = [profile([x[w]], [tops[w]], random.integers(99), rocks=rocks[w])[0] for w in range(x.size)]
    result = correlate(sites, SAND, layers=3, degree=2, tops=tops, lateral={"POR": [0, 1, 0]})
    inside = [
        (site.well.depth >= top) & (site.well.depth < base) for site, (top, base) in zip(sites, tops, strict=True)
    ]
    measured = np.vstack(
        [np.column_stack([c.values for c in s.well.curves])[own] for s, own in zip(sites, inside, strict=True)]
    )
    along = np.repeat(u, [own.sum() for own in inside])

    def residuals(p):
        values = {
            "POR": p[0] + p[1] * along,
            **{n: np.full(along.size, v) for n, v in zip(("SX0", "SW", "VSH"), p[2:], strict=True)},
        }
        return (np.log(measured / logs_of(SAND, values)) / 0.05 + 0.025).ravel()

    peer = least_squares(residuals, [0.2, 0, 0.7, 0.4, 0.2])
    errors = np.sqrt(np.linalg.inv(peer.jac.T @ peer.jac).diagonal())
    (trend,) = result.trends
    assert (trend.parameter, trend.number, trend.degree) == ("POR", 2, 1)
    ours = [*trend.coefficients, *(result.layers[name][1] for name in ("SX0", "SW", "VSH"))]
    assert np.abs((ours - peer.x) / errors).max() < 0.2
    assert [*trend.errors, *(result.layers[f"{n}_SD"][1] for n in ("SX0", "SW", "VSH"))] == pytest.approx(
        errors, rel=0.06
    )
    assert result.in_wells["POR"][:, 1] == pytest.approx(0.24 + 0.05 * u, abs=0.003)
