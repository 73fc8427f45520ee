"""Synthetic wells from SAIK-3's own rock model, equations 20 to 22."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_integers, check_numbers, check_type


@dataclass(frozen=True, kw_only=True)
class Rock:
    """The true parameters of a synthetic rock, for `synthetic_well`.

    They are named as in `RockClass`, which says what each means.

    Examples
    --------
    >>> well = synthetic_well([Rock(m=1.8, rw=0.02), Rock(m=2.2, rw=0.02)], samples=100)
    >>> sorted(set(well["TRUE_ROCK"].values.tolist()))
    [1.0, 2.0]
    """

    m: float = 2.0
    alpha: float = 1.0
    w: float = 0.35
    kp1: float = 0.02
    sigma_clay: float = 0.3
    rw: float = 0.05


def conductivity(clay: Floats, water_filled_porosity: Floats, rock: Rock) -> Floats:
    """Equation 22: a cube of sand cut by three slabs of clay, two along the current and one across it."""
    sand = water_filled_porosity**rock.m / rock.rw
    along = (6 * clay - clay**2) / 9 * rock.sigma_clay
    return along + (3 - clay) ** 2 * sand / (3 * (clay * sand / rock.sigma_clay + 3 - clay))


def _beds(rng: np.random.Generator, samples: int, pay: float) -> tuple[Floats, Floats, Floats]:
    """Clay, porosity and hydrocarbon saturation in beds of tight clayey rock, clean sand and shaly sand."""
    bed = np.repeat(np.arange(samples), rng.integers(3, 14, samples))[:samples]
    kind = rng.choice(3, samples, p=[0.4, 0.35, 0.25])[bed]

    def varying(low: float, high: float) -> Floats:
        share = rng.random(samples)[bed] + rng.normal(0, 0.04, samples)
        return low + (high - low) * np.clip(share, 0, 1)

    clay = np.choose(kind, [varying(0.08, 1), varying(0, 0.03), varying(0.1, 0.45)])
    porosity = np.choose(kind, [np.zeros(samples), varying(0.03, 0.3), varying(0.04, 0.2)])
    in_pay = (rng.random(samples)[bed] < pay) & (porosity > 0.08)
    return clay, porosity, np.where(in_pay, varying(0.3, 0.8), 0)


def synthetic_well(
    rocks: Sequence[Rock] = (Rock(),),
    *,
    samples: int = 2400,
    top: float = 1000.0,
    step: float = 0.25,
    noise: float = 0.02,
    pay: float = 0.2,
    seed: int = 0,
) -> Well:
    """Make a well of random beds from SAIK-3's own rock model, with one zone of equal thickness for each rock.

    With Kp the porosity and Ci the clay content, and equation 22 of the paper for the resistivity::

        GR   = 15 + 120·Ci^α
        NEUT = 900 + 3600·ln(w/(Kp + w·Ci)) / ln(w/Kp1)

    Parameters
    ----------
    rocks : list of Rock
    samples : int
        The number of depths.
    top, step : float
        The first depth, and the distance between depths, in metres.
    noise : float
        The relative standard deviation of each log, up to 0.2.
    pay : float
        The share of the porous beds that hold hydrocarbons.
    seed : int
        The same seed gives the same well.

    Returns
    -------
    Well
        The logs RT, GR and NEUT, and the truth: TRUE_KP, TRUE_CI, TRUE_KRG and TRUE_ROCK, which counts from 1.

    Examples
    --------
    >>> synthetic_well(samples=100).mnemonics[:3]
    ('RT', 'GR', 'NEUT')
    """
    check_type(rocks, Sequence, "rocks", "a list of Rock")
    for rock in rocks:
        check_type(rock, Rock, "each of rocks", "a Rock")
        check_numbers(**vars(rock))
    check_integers(samples=samples, seed=seed)
    check_numbers(top=top, step=step, noise=noise, pay=pay)
    if not rocks or samples < len(rocks) or step <= 0 or not 0 <= noise <= 0.2 or not 0 <= pay <= 1:
        raise InputError("a synthetic well needs a rock, a sample for each, a step above 0, noise to 0.2 and pay to 1")
    rng = np.random.default_rng(seed)
    clay, porosity, saturation = _beds(rng, samples, pay)
    zone = np.arange(samples) * len(rocks) // samples
    logs = np.empty((3, samples))
    for number, rock in enumerate(rocks):
        relative_neutron = np.log(rock.w / (porosity + rock.w * clay)) / np.log(rock.w / rock.kp1)
        readings = 1 / conductivity(clay, porosity * (1 - saturation), rock), 15 + 120 * clay**rock.alpha
        logs[:, zone == number] = np.array([*readings, 900 + 3600 * relative_neutron])[:, zone == number]
    logs *= np.exp(rng.normal(0, noise, logs.shape))
    curves = (
        Curve("RT", logs[0], "ohm.m", "resistivity"),
        Curve("GR", logs[1], "cps", "gamma"),
        Curve("NEUT", logs[2], "cps", "neutron"),
        Curve("TRUE_KP", porosity, "v/v", "true porosity"),
        Curve("TRUE_CI", clay, "v/v", "true clay content"),
        Curve("TRUE_KRG", saturation, "v/v", "true hydrocarbon saturation"),
        Curve("TRUE_ROCK", zone.astype(np.float64) + 1, "", "number of the rock"),
    )
    return Well(top + step * np.arange(samples, dtype=np.float64), curves, name="SYNTHETIC")
