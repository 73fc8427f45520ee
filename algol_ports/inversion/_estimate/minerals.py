"""Whether the clean rock is sand, limestone or dolomite. The rules are this project's own (assumed).

No one log decides: hydrocarbon makes limestone as light as sand, clay makes sand as heavy as limestone, and a neutron
may be on either scale. So each sign gives a depth some points, up to a limit, and their sum decides.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from algol_ports.inversion._estimate.rocks import Mask, Rocks, median, running_mean
from algol_ports.inversion._model.names import component_title
from tapes.common.advice import option
from tapes.common.arrays import Floats, runs

_BED_METRES, _SECTION_METRES, _SECOND_MINERAL = 10.0, 20.0, 0.15
_PE_SIGN, _GAMMA_SIGN = "a PE of {:.1f}", "a gamma ray of {:.0f} API"
_HEAVIER_THAN_QUARTZ = 2.665


def _minerals_option() -> str:
    return option("--minerals LM", 'minerals=["LM"]')


def _signs(rocks: Rocks, gamma_in_api: bool) -> tuple[dict[str, tuple[Floats, Floats]], Floats]:
    """For each sign its readings and its points, which are positive for a carbonate; and the grain density."""
    density, neutron, sonic, photoelectric, gamma = (rocks.logs[log] for log in ("DEN", "PORN", "AT", "PE", "GR"))
    counted = rocks.has("NEUT")
    # A neutron that took its scale from the density says nothing new about the grains.
    porosity = np.clip((neutron + (2.71 - density) / 1.71) / 2, 0, 0.6) + (np.nan if counted else 0)
    grain, time = (density - porosity) / (1 - porosity), (sonic - 620 * porosity) / (1 - porosity)
    signs = {
        "a grain density of {:.2f} g/cm3": (grain, np.interp(grain, [2.605, 2.705, 2.76, 2.82], [-3, 1, 1, 2])),
        "a matrix transit time of {:.0f} us/m": (
            time,
            np.interp(time, [140, 160, 170, 200, 240], [1.5, 0, -0.4, -0.4, -2]),
        ),
    }
    if gamma_in_api:
        signs[_GAMMA_SIGN] = (gamma, np.clip(np.log(21 / np.maximum(gamma, 1)) / 0.33, -3, 2))
    # Barite in the mud raises PE, in shale too.
    in_shale = median(photoelectric, rocks.shaliest & (rocks.shale_shares > 0.5))
    if median(photoelectric, rocks.clean) < 6 and not in_shale > 4.2:
        usable = np.where(photoelectric < 6, photoelectric, np.nan)
        signs[_PE_SIGN] = (usable, np.clip(2 * (usable - 3), -3, 3))
    if np.isnan(grain).all():
        tight = np.fmin(rocks.porosity, neutron)
        signs["a porosity of {:.2f}"] = (tight, np.interp(tight, [0.08, 0.16], [3, 0]))
    # Between sands lies shale. Between porous carbonates lies tight, slightly clayey limestone.
    between = [median(log, rocks.most_radioactive) for log in (neutron, density)]
    if between[0] < 0.08 and between[1] > 2.64:
        signs["tight beds of {:.2f} g/cm3 in place of shale"] = (0 * rocks.index + between[1], 0 * rocks.index + 2)
        if gamma_in_api:
            # The gamma ray then comes from uranium. It speaks for sand only where the grains are as light as quartz.
            points = signs[_GAMMA_SIGN][1]
            signs[_GAMMA_SIGN] = (gamma, np.where(grain > _HEAVIER_THAN_QUARTZ, np.maximum(points, 0), points))
    return signs, grain


def _sections(rocks: Rocks, first: Mask, second: Mask, plain: Mask) -> Mask:
    """The thick sections in which the nearest clean rock is of the second kind, and much of it plainly so."""
    rows = np.flatnonzero(first | second)
    nearest = np.interp(np.arange(first.size), rows, second[rows])
    sections = running_mean(nearest, rocks.samples(_SECTION_METRES / 2)) > 0.5
    for start, stop in zip(*runs(sections), strict=True):
        sections[start:stop] = plain[start:stop].sum() >= max(rocks.samples(_SECTION_METRES / 2), 6)
    return sections


def with_minerals(rocks: Rocks, gamma_in_api: bool) -> tuple[Rocks, str]:
    """The rocks with one or two minerals, the commonest first, and the reason in words.

    Only PE measures a mixture of sand and carbonate. Without it, each has sections of its own.
    """
    signs, grain = _signs(rocks, gamma_in_api)
    table = np.array([points for _, points in signs.values()])
    judged = rocks.clean & np.isfinite(table).any(axis=0) & ~(rocks.porosity > 0.45)
    half = rocks.samples(_BED_METRES / 2)
    points, grain = (running_mean(np.where(judged, own, np.nan), half) for own in (np.nansum(table, axis=0), grain))
    # Sand is the commoner rock, so a weak sign is not enough.
    carbonate = points > 0.5
    votes = {"SD": judged & ~carbonate, "LM": carbonate & ~(grain > 2.8), "DO": carbonate & (grain > 2.8)}
    main, other, _ = sorted(votes, key=lambda name: -votes[name].sum())
    side = -1 if main == "SD" else 1
    reasons = [
        text.format(median(own, votes[main]))
        for text, (own, gain) in signs.items()
        if side * median(gain, votes[main]) > 0.2
    ]
    title = component_title(main)
    finding = (
        f"The clean rock is {title}: it has {', and '.join(reasons)}."
        if reasons
        else f"The clean rock is taken as {title}; the logs hardly tell."
    )
    if reasons and np.isnan(grain).all() and _PE_SIGN not in signs:
        finding += " No log measures its grains, so that is a guess."
    elif main == "SD" and _PE_SIGN not in signs and median(grain, votes[main]) > 2.695:
        finding += f" Its grains would suit a radioactive carbonate too; if it is one, give {_minerals_option()}."
    # A second mineral needs plain signs, from logs that measure the grains.
    plain = votes[other] & (np.abs(points - 0.5) > 1) & (np.isfinite(grain) | np.isfinite(rocks.logs["PE"]))
    share = votes[other].sum() / max(judged.sum(), 1)
    rest = f"{finding} Another {share:.0%} of it is {component_title(other)}"
    if "SD" not in (main, other) or _PE_SIGN in signs:
        if plain.sum() >= _SECOND_MINERAL * max(judged.sum(), 1):
            return replace(rocks, minerals=(main, other)), f"{rest}."
    elif plain.any() and (sections := _sections(rocks, votes[main], votes[other], plain)).any():
        return replace(rocks, minerals=(main, other), sections=sections), f"{rest}, in sections of its own."
    return replace(rocks, minerals=(main,)), finding
