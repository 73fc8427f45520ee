"""Whether the clean rock is sand, limestone or dolomite. The rules are this project's own (assumed).

No one log decides: hydrocarbon makes limestone as light as sand, clay makes sand as heavy as limestone, and a neutron
may be on either scale. So each sign gives a depth some points, up to a limit, and their sum decides.
"""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._estimate.rocks import Rocks, median, running_mean
from algol_ports.inversion._model.names import component_title
from tapes.common.arrays import Floats

_BED_METRES, _SECOND_MINERAL = 10.0, 0.15


def _signs(rocks: Rocks, gamma_in_api: bool) -> tuple[dict[str, tuple[Floats, Floats]], Floats]:
    """For each sign its readings and its points, which are positive for a carbonate; and the grain density."""
    density, neutron, sonic, photoelectric, gamma = (rocks.logs[log] for log in ("DEN", "PORN", "AT", "PE", "GR"))
    counted = rocks.has("NEUT")
    # A neutron that took its scale from the density says nothing new about the grains.
    porosity = np.clip((neutron + (2.71 - density) / 1.71) / 2, 0, 0.6) + (np.nan if counted else 0)
    grain, time = (density - porosity) / (1 - porosity), (sonic - 620 * porosity) / (1 - porosity)
    signs = {
        "a grain density of {:.2f} g/cm3": (grain, np.clip(40 * (grain - 2.68), -3, 1.5)),
        "a matrix transit time of {:.0f} us/m": (time, np.interp(time, [140, 160, 200, 240], [1.5, 0, 0, -2])),
    }
    if gamma_in_api:
        signs["a gamma ray of {:.0f} API"] = (gamma, np.clip(np.log(25 / np.maximum(gamma, 1)) / 0.35, -3, 2))
    # Barite in the mud raises PE, in shale too.
    if not median(photoelectric, rocks.shaliest & (rocks.shale_shares > 0.5)) > 4.2:
        usable = np.where(photoelectric < 6, photoelectric, np.nan)
        signs["a PE of {:.1f}"] = (usable, np.clip(2 * (usable - 3), -3, 3))
    if np.isnan(grain).all():
        tight = rocks.porosity
        signs["a porosity of {:.2f}"] = (tight, np.interp(tight, [0.08, 0.16], [1.5, 0]))
    # Between sands lies shale. Between porous carbonates lies tight, slightly clayey limestone.
    between = [median(log, rocks.most_radioactive) for log in (neutron, density)]
    if between[0] < 0.08 and between[1] > 2.64:
        signs["tight beds of {:.2f} g/cm3 in place of shale"] = (0 * rocks.index + between[1], 0 * rocks.index + 2)
    return signs, grain


def minerals_of(rocks: Rocks, gamma_in_api: bool) -> tuple[tuple[str, ...], str]:
    """One or two minerals, the commonest first, and the reason in words."""
    signs, grain = _signs(rocks, gamma_in_api)
    table = np.array([points for _, points in signs.values()])
    judged = rocks.clean & np.isfinite(table).any(axis=0) & ~(rocks.porosity > 0.45)
    half = rocks.samples(_BED_METRES / 2)
    points, grain = (running_mean(np.where(judged, own, np.nan), half) for own in (np.nansum(table, axis=0), grain))
    # Sand is the commoner rock, so a weak sign is not enough.
    carbonate = points > 0.5
    votes = {"SD": judged & ~carbonate, "LM": carbonate & ~(grain > 2.8), "DO": carbonate & (grain > 2.8)}
    shares = {name: vote.sum() / max(judged.sum(), 1) for name, vote in votes.items()}
    ranked = sorted(shares, key=lambda name: -shares[name])
    # A second mineral costs an unknown in every layer, so it needs plain signs, and logs that can measure it.
    plain = votes[ranked[1]] & (np.abs(points) > 1.5) & (np.isfinite(grain) | np.isfinite(rocks.logs["PE"]))
    minerals = tuple(ranked[: 1 + (plain.sum() >= _SECOND_MINERAL * max(judged.sum(), 1))])
    side, where = -1 if minerals[0] == "SD" else 1, votes[minerals[0]]
    reasons = [
        text.format(median(own, where)) for text, (own, gain) in signs.items() if side * median(gain, where) > 0.2
    ]
    if not reasons:
        return minerals, f"The clean rock is taken as {component_title(minerals[0])}; the logs hardly tell."
    rest = "".join(f" Another {shares[name]:.0%} of it is {component_title(name)}." for name in minerals[1:])
    return minerals, f"The clean rock is {component_title(minerals[0])}: it has {', and '.join(reasons)}.{rest}"
