"""The grade of an inversion: the doubts that bear on the whole result, and the error that each may cause."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from algol_ports.inversion._estimate.offsets import find_offsets
from algol_ports.inversion._estimate.water import CONFIRMED
from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import VSH, Forward
from algol_ports.inversion._model.names import CALIBRATED, COUNT_SCALE, ESTIMATED
from algol_ports.inversion._result.doubts import COAL, POOR_FIT, WASHOUT, scant_end_points
from algol_ports.inversion._result.estimates import Estimates
from tapes import Well
from tapes.common.advice import interval_options, option
from tapes.common.arrays import Floats
from tapes.common.grade import Doubt

# The mean size of a normal error, in p.u., for a standard error of 1.
_MEAN_ERROR = 80.0
# Assumed errors in p.u.: of a flagged depth, of logs off depth, of scant end points, and what a doubtful RW counts as.
_OF_FLAGS, _OF_OFFSET, _OF_SCANT, _OF_WATER = {POOR_FIT: 5.0, WASHOUT: 7.0, COAL: 7.0}, 5.0, 3.0, 2.4


def offset_doubts(well: Well, forward: Forward, data: Data) -> list[Doubt]:
    """The plainest case of two logs that are off depth against each other, if there is one."""
    step = well.step * well.metres_per_unit
    offsets = find_offsets(dict(zip(forward.logs, data.measured.T, strict=True)), step) if step else []
    return [
        Doubt(
            _OF_OFFSET,
            f"the logs are off depth: {data.curves[offset.second]} shows a bed about "
            f"{abs(offset.metres) / well.metres_per_unit:.3g} {well.depth_unit} "
            f"{'deeper' if offset.metres > 0 else 'shallower'} than {data.curves[offset.first]} does (they correlate "
            f"by {offset.logged:z.2f} as logged, and by {offset.shifted:.2f} when shifted)",
            f"put them on depth with {option('saik3 match', 'match_logs')}",
        )
        for offset in offsets[:1]
    ]


def _advice_on_porosity(forward: Forward, data: Data, sources: Mapping[str, float]) -> tuple[str, str]:
    """What the error of porosity mostly comes from, and what would lessen it."""
    model, calibrate = forward.model, f"give known porosities with {option('--calibrate FILE', 'calibrate')}"
    worst = max(sources, key=lambda name: sources[name], default="")
    if (
        "NEUT" in data.curves
        and not {"DEN", "AT"} & data.curves.keys()
        and ESTIMATED in map(model.origins.get, COUNT_SCALE)
    ):
        if "RD" in data.curves and "RW" in model.uncertainty:
            return "the neutron is a count rate, and no RW ties its scale", f"give {_water_option()}"
        return "the neutron is a count rate whose scale is estimated", calibrate
    helps = model.origins.get(worst) in (ESTIMATED, "assumed") and CALIBRATED not in model.origins.values()
    return f"its least certain constant is {worst}" * bool(worst), calibrate * helps


def _water_option() -> str:
    return option("--set RW=VALUE", 'values={"RW": ...}')


def doubts_of_grade(
    forward: Forward, data: Data, by_depth: Estimates, flags: Floats, sources: Mapping[str, Floats]
) -> Iterator[Doubt]:
    """`sources` has each constant's part in the variance of PORT, by depth. Shaly rock counts only if all is."""
    model, logged = forward.model, data.logged
    rock = logged & (by_depth.values[:, VSH] < 0.35)
    rock = rock if rock.any() else logged
    error = float(np.median(by_depth.total_errors[rock]))
    cause, advice = _advice_on_porosity(forward, data, {name: own[rock].mean() for name, own in sources.items()})
    reason = f"porosity has a standard error of {100 * error:.2g} p.u."
    yield Doubt(_MEAN_ERROR * error, f"{reason}, and {cause}" if cause else reason, advice)

    marks = np.nan_to_num(flags[rock]).astype(int)
    other = f"choose other depths with {interval_options()}"
    texts = {
        POOR_FIT: ("the model does not fit", "check the minerals and constants against the chart"),
        WASHOUT: ("the hole is washed out in", other),
        COAL: ("coal is likely in", other),
    }
    for bit, (what, remedy) in texts.items():
        if share := float(np.mean((marks & bit) > 0)):
            yield Doubt(_OF_FLAGS[bit] * share**0.75, f"{what} {share:.0%} of the rock outside shale", remedy)
    for text in scant_end_points(model, int(logged.sum())):
        yield Doubt(_OF_SCANT, text.partition(", so")[0], "take a longer interval that has both clean rock and shale")
    if "RD" in data.curves and model.uncertainty.get("RW", 0.0) > CONFIRMED:
        yield Doubt(_OF_WATER, "RW is not confirmed, so the saturation may be far off", f"give {_water_option()}")
