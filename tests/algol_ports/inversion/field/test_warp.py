"""The warping kernel, against every path of a small band written out."""

import numpy as np
import pytest

from algol_ports.inversion.field._tops.warp import Band

STRETCH, OPENING, SKIP = 0.4, 0.9, 0.05
MOVES = {"both": (1, 1), "down": (1, 0), "across": (0, 1), "gap down": (1, 0), "gap across": (0, 1)}


def case(seed):
    random = np.random.default_rng(seed)
    first, second = (random.uniform(0, 1.5, (3, size)).astype(np.float32) for size in (4, 5))
    first[0, 1] = second[2, 3] = np.nan
    chances, weights = random.uniform(0.3, 0.8, first.shape).astype(np.float32), np.float32([1, 0.5, 0.5])
    low, high = [([0] * 4, [5] * 4), ([0, 0, 1, 3], [3, 4, 4, 5]), ([0, 1, 1, 2], [3, 3, 3, 5])][seed % 3]
    terms = chances[:, :, None] - np.minimum(np.abs(first[:, :, None] - second[:, None]), 1)
    shares = [weights @ np.isfinite(own) / weights.sum() for own in (first, second)]
    likeness = np.nansum(weights[:, None, None] * terms, axis=0) / np.sqrt(np.outer(*shares))
    return Band(first, second, chances, weights, np.array(low), np.array(high)), likeness, low, high


def all_paths(low, high):
    """Each as a list of (move, row, column)."""

    def onward(path):
        _, i, j = path[-1]
        if i == len(low) - 1 or j == high[-1] - 1:
            yield path
        for move, (down, across) in MOVES.items():
            if i + down < len(low) and low[i + down] <= j + across < high[i + down]:
                yield from onward([*path, (move, i + down, j + across)])

    for i, own in enumerate(low):
        for j in range(own, high[i]):
            if not i or not j:
                yield from onward([("both", i, j)])


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_best_path_is_the_best_of_all(seed):
    band, likeness, low, high = case(seed)
    tolls = np.random.default_rng(seed).uniform(0, 0.2, 9).astype(np.float32)

    def gain(path):
        total, last = 0.0, None
        for move, i, j in path:
            own = likeness[i, j] - tolls[j - i + 4]
            total += 2 * own if move == "both" else -SKIP - OPENING * (move != last) if "gap" in move else own - STRETCH
            last = move
        return total

    best = max(all_paths(low, high), key=gain)
    path, found = band.best_path(STRETCH, OPENING, SKIP, tolls)
    assert found == pytest.approx(gain(best), abs=1e-5)
    assert path.tolist() == [[i, j] for _, i, j in best]


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_quantiles_are_those_of_all_paths(seed):
    band, likeness, low, high = case(seed)
    odds, masses, total = (1 + likeness / 8) ** 8, np.zeros((4, 11)), 0.0
    for path in all_paths(low, high):
        if any(move == "both" and j == low[i] for move, i, j in path[1:]):
            continue
        weight, last = 1.0, None
        for move, i, j in path:
            if "gap" in move:
                weight *= np.exp(-SKIP) * (np.exp(-OPENING) + (move == last))
            else:
                weight *= odds[i, j] ** 2 if move == "both" else min(odds[i, j] * np.exp(-STRETCH), 0.95)
            last = move
        total += weight
        masses[: path[0][1], 0] += weight
        for move, i, j in path:
            masses[i, 1 + 2 * j + (move != "both")] += weight * MOVES[move][0]
    shares = np.array([0.16, 0.5, 0.84])
    expected = [np.interp(shares, own, np.arange(11) / 2 - 0.25, -np.inf, np.inf) for own in masses.cumsum(1) / total]
    assert pytest.approx(np.array(expected), abs=1e-4) == band.quantiles(STRETCH, OPENING, SKIP, shares).T


def test_a_broken_band_is_refused():
    values, weights = np.zeros((1, 3), np.float32), np.ones(1, np.float32)
    with pytest.raises(ValueError, match="unbroken"):
        Band(values, values, values, weights, np.array([0, 2, 2]), np.array([1, 3, 3]))
