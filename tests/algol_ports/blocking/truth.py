"""Slow, plain solutions that share no code with the package."""

import itertools

import numpy as np


def sample_losses(logs, states, sigma, freedom=None):
    """Equation 21: a row a sample and a column a state."""
    squares = np.nan_to_num((logs[:, None] - states[None]) / np.broadcast_to(sigma, logs.shape)[:, None]) ** 2
    return (squares / 2 if freedom is None else (freedom + 1) / 2 * np.log1p(squares / freedom)).sum(axis=2)


def sticky_matrix(persistence, alpha):
    """Equation 12."""
    return persistence * np.eye(len(alpha)) + (1 - persistence) * alpha


def all_states(levels):
    return np.array(list(itertools.product(*levels)), dtype=float)


def all_paths(losses, alpha, matrix, thinnest=1):
    """Every path that is thick enough: its cost by equation 20, and where it has boundaries."""
    samples, states = losses.shape
    paths = np.indices([states] * samples).reshape(samples, -1).T
    with np.errstate(divide="ignore"):
        prior = -np.log(alpha[paths[:, 0]]) - np.log(matrix[paths[:, :-1], paths[:, 1:]]).sum(axis=1)
    costs = prior + losses[np.arange(samples), paths].sum(axis=1)
    edges = np.ones((len(paths), samples + 1), dtype=bool)
    edges[:, 1:-1] = paths[:, 1:] != paths[:, :-1]
    kept = (alpha[paths] > 0).all(axis=1) & np.isfinite(costs)
    for gap in range(1, thinnest):
        kept &= ~(edges[:, gap:] & edges[:, :-gap]).any(axis=1)
    return costs[kept], edges[kept, 1:-1]


def dense_recursion(losses, alpha, matrix):
    """Equation 23 as printed."""
    with np.errstate(divide="ignore"):
        cost, moves = losses[0] - np.log(alpha), -np.log(matrix)
    for row in losses[1:]:
        cost = (cost[:, None] + moves).min(axis=0) + row
    return cost.min()


def all_partitions(samples, thinnest=1):
    for cuts in itertools.product([False, True], repeat=samples - 1):
        edges = [0, *(np.flatnonzero(cuts) + 1), samples]
        if np.diff(edges).min() >= thinnest:
            yield list(itertools.pairwise(edges))


def flat_misfit(logs, sigma):
    """Half the weighted squares about each log's weighted mean."""
    weights = np.where(np.isnan(logs), 0, np.broadcast_to(sigma, logs.shape) ** -2.0)
    values = np.nan_to_num(logs)
    means = (weights * values).sum(axis=0) / np.maximum(weights.sum(axis=0), 1e-300)
    return (weights * (values - means) ** 2).sum() / 2


def best_by_count(layer_cost, samples, thinnest):
    """The least cost for 1, 2, ... layers, by the recursion that prunes nothing."""
    costs = np.full((samples + 1, samples + 1), np.inf)
    for top in range(samples):
        for base in range(top + thinnest, samples + 1):
            costs[top, base] = layer_cost(top, base)
    best, reach = [], costs[0]
    for _ in range(samples // thinnest):
        best.append(reach[-1])
        reach = (reach[:, None] + costs).min(axis=0)
    return np.array(best)


def with_gaps(random, logs, share=0.2):
    """The logs with some values missing, though never a whole row or log."""
    missing = random.random(logs.shape) < share
    missing[missing.all(axis=1)] = missing[0] = False
    return np.where(missing, np.nan, logs)
