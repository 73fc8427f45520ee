"""One log from the logging runs of a well.

A calibrated log means the same in every run. Count rates, an SP and a gamma ray that is not in API have a scale of
their own in each, so their runs can be joined only through depths that both have logged.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tapes import Curve, Well
from tapes.common.arrays import Floats
from tapes.common.neutron import find_neutron
from tapes.common.roles import POROSITY_UNIT, Role, find_curve, find_runs
from tapes.common.units import unit_of

_FEWEST_SHARED, _LEAST_CORRELATION = 20, 0.7


def _is_calibrated(curve: Curve, role: Role) -> bool:
    if role is Role.NEUTRON:
        return curve.unit == POROSITY_UNIT
    return unit_of(curve.unit) == "API" if role is Role.GAMMA else role is not Role.SP


def _scaled_to(values: Floats, run: Floats) -> Floats | None:
    """The run with the mean and the spread that the values have at their common depths, if those show the same rock."""
    shared = np.isfinite(values + run)
    ours, theirs = values[shared], run[shared]
    if ours.size < _FEWEST_SHARED or not ours.std() * theirs.std() > 0:
        return None
    if np.corrcoef(ours, theirs)[0, 1] < _LEAST_CORRELATION:
        return None
    return np.asarray(ours.mean() + (run - theirs.mean()) * ours.std() / theirs.std())


def whole_curve(well: Well, role: Role, mnemonic: str | None = None, option: str | None = None) -> Curve | None:
    """The curve named; or else the well's best curve for a role, continued by its runs over other depths."""

    def find(source: Well) -> Curve | None:
        if role is Role.NEUTRON:
            return find_neutron(source, mnemonic)
        return find_curve(source, role, mnemonic, option=option)

    if mnemonic is not None:
        return find(well)
    runs = find_runs(well, role, option=option)
    if len(runs) < 2 and role is not Role.NEUTRON:
        return runs[0] if runs else None
    main = find(well)
    if main is None:
        return None
    values, notes, joined = main.values, [], set()
    # The nearest runs come first, since a farther one may overlap only them.
    first = int(np.isfinite(values).argmax())
    for run in sorted(runs, key=lambda run: abs(int(np.isfinite(run.values).argmax()) - first)):
        if np.isnan(values[np.isfinite(run.values)]).sum() <= np.isfinite(run.values).sum() / 2:
            continue
        alike = _is_calibrated(main, role) and _is_calibrated(run, role)
        if (more := run.values if alike else _scaled_to(values, run.values)) is not None:
            values = np.where(np.isnan(values), more, values)
            note = f"{main.mnemonic} is continued by the logging run {run.mnemonic}"
            notes += [*run.warnings, note if alike else f"{note}, scaled to it where they overlap"]
            joined.add(run.mnemonic)
    if not joined:
        return main
    # What is said of the choice must no longer call the joined runs left out.
    alone = find(replace(well, curves=tuple(curve for curve in well.curves if curve.mnemonic not in joined))) or main
    return replace(main, values=values, warnings=(*alone.warnings, *notes))
