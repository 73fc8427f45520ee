"""Synthetic fields whose tops are patterns: units that thicken, change facies and pinch out between the wells."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from algol_ports.inversion.field import Site
from tapes import Curve, Well

_NODES = 400


def _beds(random, count, length):
    """Bedded noise of unit variance, with beds of `length` nodes on average, in `count` rows."""
    return np.array(
        [random.normal(size=_NODES)[np.cumsum(random.random(_NODES) < 1 / length) % _NODES] for _ in range(count)]
    )


def patterned_field(
    seed, wells=16, units=12, thickness=15.0, step=0.2, change=0.5, pinch_outs=2, ragged=0.25, valley=False
):
    """Sites, and the true tops with a row a well. The first unit has no top.

    A unit has a level of clay, a trend and beds. The share `change` of the beds' variance differs between distant
    wells, and all of it in one unit in five, as in a channel fill. Each well has its own gains and noise, may lack
    resistivity or neutron, and loses up to the share `ragged` of its logs at each end.

    With `valley` the units are cycles that look alike and clean upward. Below them lies a thick channel fill on an
    uneven floor of limestone, in which the wells stop.
    """
    random = np.random.default_rng(seed)
    places = random.uniform(0, 5000, (wells, 2))
    apart = np.linalg.norm(places[:, None] - places, axis=-1)
    smooth = np.linalg.cholesky(np.exp(-((apart / 3500) ** 1.5)) + 1e-9 * np.eye(wells))
    rough = np.linalg.cholesky(np.exp(-apart / 1500) + 1e-9 * np.eye(wells))

    usual = thickness * random.lognormal(-0.1, 0.45, units)
    thick = usual * np.exp(0.25 * smooth @ random.normal(size=(wells, units)))
    for unit in random.choice(np.arange(2, units - 2), pinch_outs, replace=False):
        wedge = places @ random.normal(size=2)
        thick[:, unit] *= np.clip(0.7 + (wedge - wedge.mean()) / wedge.std(), 0, 1.3)
    if valley:
        thick[:, -2] = 4 * thickness * np.exp(0.35 * rough @ random.normal(size=wells))
        thick[:, -1] = random.uniform(3, 15, wells)
    edges = 800 + 25 * smooth @ random.normal(size=(wells, 1)) + np.cumsum(np.pad(thick, ((0, 0), (1, 0))), axis=1)

    rock = np.empty((2, wells, units, _NODES))
    for unit in range(units):
        length, own = _NODES * 1.2 / usual[unit], 1.0 if random.random() < 0.2 else change
        kinds, cleaning = [(random.uniform(0.2, 0.8), 0.3, 0.13), (random.normal(0, 0.5), 0.3, 0.6)], 0.0
        if valley and unit < units - 2:
            kinds[0], own, cleaning = (0.5 + 0.3 * kinds[0][0], 0.1, 0.07), change, 0.25
        elif valley and unit == units - 2:
            kinds[0], own, length = (0.35, 0.1, 0.22), 1.0, 20
        elif valley:
            kinds = [(0.3, 0.1, 0.12), (3.0, 0.3, 0.6)]
        for kind, (level, trend, bedding) in enumerate(kinds):
            beds = (1 - own) ** 0.5 * _beds(random, 1, length) + own**0.5 * rough @ _beds(random, wells, length)
            facies = own * bedding * 1.5 * smooth @ random.normal(size=(wells, 1))
            slope = random.normal(cleaning, trend)
            rock[kind, :, unit] = level + facies + slope * np.linspace(-0.5, 0.5, _NODES) + bedding * beds

    sites, elevations = [], random.uniform(0, 60, wells).round(1)
    for well, own in enumerate(edges):
        cut = random.uniform(0, ragged, 2) * (own[-1] - own[0]) * (well > 0) * (1, not valley)
        depth = np.arange(own[0] + cut[0], own[-1] - cut[1], step)
        node = (np.interp(depth, own, np.arange(units + 1)) * _NODES).astype(int)
        clay, cement = rock[:, well].reshape(2, -1)[:, node]
        clay = clay.clip(0, 1)
        oil = (depth < np.median(edges)) * (1 - clay) ** 2

        def recorded(values, blur, noise):
            return gaussian_filter1d(values + random.normal(0, noise, values.size), blur / step)

        curves = [Curve("GR", random.uniform(0.6, 1.5) * recorded(20 + 110 * clay, 0.2, 9), "API")]
        if random.random() < 0.85 or not well:
            curves.append(Curve("ILD", np.exp(recorded(2 - clay + 0.4 * cement + 2.5 * oil, 0.5, 0.1)), "ohm.m"))
        if random.random() < 0.7 or not well:
            curves.append(Curve("NPHI", recorded(0.24 + 0.18 * clay - 0.05 * cement, 0.25, 0.03), "v/v"))
        name = f"W{well + 1}"
        sites.append(Site(Well(depth + elevations[well], curves, name=name), *places[well], elevations[well], name))
    return sites, edges[:, 1:-1] + elevations[:, None]


def tops_of(sites, truth, *wells):
    """The true tops of these wells, as `carry_tops` takes them. They are named T1, T2 and so on."""
    return {sites[w].name: {f"T{k}": depth for k, depth in enumerate(truth[w], 1)} for w in wells}


def logged(sites, truth):
    """Which tops lie within their wells' logs."""
    return np.array(
        [(own > site.well.depth[0]) & (own < site.well.depth[-1]) for site, own in zip(sites, truth, strict=True)]
    )
