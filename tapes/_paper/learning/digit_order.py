"""Which of ten frames is which digit: the order in which the numbers run smoothest.

A value is linear in its digits, so the first and second differences of a log are a fixed matrix times the ten digits'
values. The cost of an order is the sum of the logarithms of those differences. Turning each digit d into 9 - d leaves
them as they were, so the zero is told by carries into a new place, by where people write zeros,
and by nulls.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

# A number with its digits' frames written as 0 to 9, in any order.
NUMBER = re.compile(r"([+-]?)([0-9]{0,12})(?:\.([0-9]{0,17}))?(?<=[0-9.])(?<!^\.)")

_MOST_COLUMNS = 40
_MOST_ROWS = 2000
_STARTS = 6
_DIGITS = np.arange(10)
Order = NDArray[np.intp]


class Ordering(NamedTuple):
    """Each stand-in's digit and how sure it is; and by how many bits and standard errors the order beats chance.

    `mirror` is the chance that each digit d is 9 - d.
    """

    digits: Order
    confidence: Floats
    gain: float
    significance: float
    mirror: float


def _moves() -> Order:
    """New digits for the old: two traded, one moved, a stretch turned round, all rotated, or rotated and mirrored."""
    moves = [np.roll(_DIGITS, turn) for turn in range(10)]
    for low in range(10):
        for high in range(low + 1, 10):
            span = _DIGITS[low : high + 1]
            for middle in (span[::-1], np.roll(span, 1), np.roll(span, -1), [high, *span[1:-1], low]):
                moves.append(np.concatenate([_DIGITS[:low], middle, _DIGITS[high + 1 :]]))
    return np.array(sorted({*map(tuple, moves), *(tuple(9 - move) for move in moves[:10])} - {tuple(_DIGITS)}))


_MOVES = _moves()


def _columns(words: list[str]) -> int:
    """After how many numbers the same log comes again: then most first characters agree."""
    letters = np.array([[len(word.partition(".")[0]), *word[:8].ljust(8).encode()] for word in words])
    lags = range(1, max(min(_MOST_COLUMNS, len(words) // 8), 1) + 1)
    shared = [np.cumprod(letters[lag:] == letters[:-lag], axis=1).sum(axis=1).mean() for lag in lags]
    return next(lag for lag, own in zip(lags, shared, strict=True) if own >= 0.97 * max(shared))


def _zero_evidence(numbers: list[tuple[str, ...]]) -> Floats:
    """Bits in favour of each stand-in's being the zero."""
    distinct = set(numbers)
    bits = np.zeros(10)
    leading = np.bincount([int(whole[0]) for _, whole, _ in distinct if len(whole) > 1], minlength=10)
    if len({len(whole) for _, whole, _ in distinct}) > 1:
        bits -= np.minimum(4 * leading, 20)
    else:
        bits -= 2 * (leading > 0)  # the numbers may be padded with zeros
    last = np.bincount([int(part[-1]) for _, _, part in distinct if len(part) > 1], minlength=10)
    usual = np.median(last)
    if len({len(part) for _, _, part in distinct}) > 2:
        bits += min(usual, 20) * (last <= 0.05 * usual)  # zeros at the end are left out
    # Or they fill up the decimals. One such digit says little: the depths 597.1129, 597.2649 and so on all end in 9.
    doubled = np.bincount([int(part[-1]) for *_, part in distinct if part[-2:] == part[-1:] * 2 != ""], minlength=10)
    bits += np.where(doubled > 0.4 * last, 10, 1) * (last > 3 * usual + 20) * (last == last.max())
    return bits


def _nine_evidence(negatives: list[str]) -> Floats:
    """Bits in favour of each stand-in's being the nine: a null is a frequent number such as -999.25 or -9999."""
    bits = np.zeros(10)
    for word, count in Counter(negatives).most_common(1):
        if (null := re.match(r"-([0-9])\1{2,}(?![0-9])", word)) and count >= 3:
            bits[int(null[1])] = 8
    return bits


class _Smoothness:
    def __init__(self, words: list[str], negatives: list[str]) -> None:
        matches = [NUMBER.fullmatch(word) for word in words]
        numbers = [match.groups("") for match in matches if match]
        weights, units = np.full((len(words), 10), np.nan), np.ones(len(words))
        for row, match in enumerate(matches):
            if match:
                sign, whole, part = match.groups("")
                own = [0.0] * 10
                for place, digit in enumerate(whole + part, 1):
                    own[int(digit)] += 10.0 ** (len(whole) - place)
                weights[row], units[row] = own, 10.0 ** -len(part)
                weights[row] *= -1 if sign == "-" else 1
        lag = self.columns = _columns(words)
        first = weights[lag:] - weights[:-lag]
        second = first[lag:] - first[:-lag]
        units = np.minimum(units[lag:], units[:-lag])[:, None]
        rows = np.stack([first[lag:], second]) / np.minimum(units[lag:], units[:-lag])
        usable = np.flatnonzero(np.isfinite(second[:, 0]) & first[lag:].any(axis=1))
        self.count = usable.size
        self.rows = rows[:, usable[np.random.default_rng(0).permutation(usable.size)[:_MOST_ROWS]]]
        self.zero, self.nine = _zero_evidence(numbers), _nine_evidence(negatives)
        # By Benford's law, of two series that are equally smooth the one of smaller numbers is a little likelier.
        # Each column's numbers of one length are one series. Their mean is taken, so that this alone never makes sure.
        series: dict[tuple[int, int], dict[str, int]] = {}
        for row, match in enumerate(matches):
            if match:
                series.setdefault((row % lag, len(match[2])), {})[match[0]] = row
        self.sizes = np.array(
            [
                np.abs(weights[list(own.values())]).mean(axis=0) / 10.0 ** (length - 1)
                for (_, length), own in series.items()
                if len(own) >= 10
            ]
        ).reshape(-1, 10)

    def costs(self, orders: Order, rows: int = _MOST_ROWS) -> Floats:
        """Bits for each row, in each order."""
        differences = (self.rows[:, :rows] @ orders.T.astype(float)).astype(np.float32)
        bits: Floats = np.log2(1 + np.abs(differences)).sum(axis=0, dtype=float) / 2
        return bits

    def prior(self, orders: Order) -> Floats:
        costs: Floats = np.log2(orders @ self.sizes.T + 0.5).sum(axis=1) / max(len(self.sizes), 1)
        # A column of even steps is a depth, which ascends more often than not.
        first, second = self.rows[:, :200] @ orders.T.astype(float)
        ascent = np.mean(np.sign(first) * (np.abs(second) < 0.02 * np.abs(first)), axis=0)
        costs -= 0.75 * np.clip(ascent * self.columns, -1, 1) * (self.columns > 1)
        costs -= (orders == 0) @ self.zero + (orders == 9) @ self.nine
        return costs

    def climb(self, order: Order, rows: int) -> tuple[float, Order]:
        while True:
            orders = np.vstack([order, _MOVES[:, order]])
            totals = self.costs(orders, rows).sum(axis=0) + self.prior(orders)
            if totals.min() > totals[0] - 1e-3:
                return float(totals[0]), order
            order = orders[totals.argmin()]

    def odds(self, order: Order) -> Floats:
        """Of the order that each move makes, against this one."""
        rivals = _MOVES[:, order]
        worse = self.costs(rivals) - self.costs(order[None])
        worse[np.abs(worse) < 1e-4] = 0
        # Neighbouring rows share their numbers, which about doubles the variance of the sum.
        z = worse.sum(axis=0) / np.sqrt(2 * (worse**2).sum(axis=0) + 1e-9)
        evidence = z * np.abs(z) / 2 + math.log(2) * (self.prior(rivals) - self.prior(order[None]))
        odds: Floats = np.exp(-evidence.clip(-50, 50))
        return odds


def order_digits(words: list[str], negatives: list[str]) -> Ordering | None:
    """The best order for words whose digits are stand-ins. None if too few of them are numbers that vary."""
    smoothness = _Smoothness(words, negatives) if len(words) > 20 else None
    if smoothness is None or smoothness.count < 20:
        return None
    random = np.random.default_rng(0).permuted(np.tile(_DIGITS, (200, 1)), axis=1)
    by_chance = smoothness.costs(random)
    starts = random[by_chance.sum(axis=0).argsort()[:_STARTS]]
    _, order = min((smoothness.climb(start, 400) for start in starts), key=lambda found: found[0])
    _, order = smoothness.climb(order, _MOST_ROWS)

    # The climb takes the rows at their word. Weighed by their scatter, a rival may prove better, such as the mirror.
    odds = smoothness.odds(order)
    if odds.max() > 1:
        order = _MOVES[odds.argmax(), order]
        odds = smoothness.odds(order)
    rivals, own = _MOVES[:, order], smoothness.costs(order[None])
    gains = by_chance.mean(axis=1) - own[:, 0]
    significance = gains.sum() / math.sqrt(2 * (gains**2).sum() + 1e-9)
    mirror = float(odds[(rivals == 9 - order).all(axis=1)][0] / (1 + odds.sum()))
    confidence = 1 / (1 + odds @ (rivals != order))
    return Ordering(order, confidence, float(gains.mean() * smoothness.count), significance, mirror)
