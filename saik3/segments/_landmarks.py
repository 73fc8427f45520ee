"""What stands in for lines 23 and 24 where they fail, as they mostly do outside tight, old rock. All is assumed.

A log analyst would read a sand line and a shale line off the logs, and hang the neutron on a water sand. So does this.
"""

from __future__ import annotations

from typing import NamedTuple

from emulator import Real
from saik3._runtime.calibration import Clay, Failure, Landmarks, Line, Scale
from saik3._runtime.job import Job
from saik3.segments import _known
from saik3.segments._known import DEFAULTS, bounded_exp, given, given_w

_MOST_HYDROGEN, _LEAST_HYDROGEN = 0.45, 0.02  # at the ends of the neutron log
_CONTRAST = 1.4  # the least ratio of hydrogen between an anchor and a bound
# The shaliest depths are true shale if they hold this much more hydrogen than the sand, or this much in all.
_ABOVE_SAND, _AS_SHALE = 0.12, (0.2, 0.3)
_OF_RANGE = 0.15  # the same contrast, as a share of the range of a neutron log without calibration
_LEAST_CLAY = 0.03


class _Anchor(NamedTuple):
    """A neutron reading whose hydrogen index is taken as known."""

    reading: Real
    hydrogen: Real

    def slope_to(self, other: _Anchor) -> Real | None:
        """s, if more hydrogen means a lower reading."""
        run, rise = other.reading - self.reading, (self.hydrogen / other.hydrogen).ln()
        return rise / run if rise * run > 0 else None

    def at(self, reading: Real, slope: Real) -> Real:
        return self.hydrogen * bounded_exp(slope * (self.reading - reading))


def provisional(job: Job, measured: Scale, marks: Landmarks) -> Clay:
    """The shale as pure clay, and the neutron not yet scaled: enough to tell which depths are clean."""
    scale = measured._replace(gamma_lowest=marks.sand.gamma, gamma_clay=marks.shale.gamma)
    if marks.shale.neutron < scale.neutron_highest:
        scale = scale._replace(neutron_clay=marks.shale.neutron)
    alpha = given(job, "alpha") or job.real(DEFAULTS["alpha"])
    return Clay(scale, alpha, marks.shale.log_conductivity.exp() * 9 / 5, None, None, {}, None)


def _gentlest_slope(job: Job, anchor: _Anchor, scale: Scale, lowest: Real, by_line: Real | None) -> Real:
    """Each of these bounds s. Too small an s only flattens the porosity, and too large a one makes nonsense of it."""
    richer = anchor.hydrogen * _CONTRAST
    bounds = (
        _Anchor(scale.neutron_clay, max(job.real(DEFAULTS["w"]), richer)),
        _Anchor(min(lowest, scale.neutron_clay), max(job.real(_MOST_HYDROGEN), richer)),
        _Anchor(scale.neutron_highest, min(job.real(_LEAST_HYDROGEN), anchor.hydrogen)),
    )
    slopes = [slope for slope in (*map(anchor.slope_to, bounds), by_line) if slope]
    return min(slopes, default=job.real(_CONTRAST).ln() / (scale.neutron_highest - scale.neutron_clay))


def _neutron_scale(job: Job, scale: Scale, marks: Landmarks, line: Line | None) -> tuple[_Anchor, Real]:
    """An anchor and s for a tool without calibration."""
    w, kp1, water = given_w(job), given(job, "kp1"), marks.water
    anchors = [_Anchor(at, known) for at, known in ((scale.neutron_clay, w), (scale.neutron_highest, kp1)) if known]
    if water and given(job, "rw"):
        anchors.append(
            _Anchor(water.neutron, _known.water_porosity(job, water).within(_LEAST_HYDROGEN, _MOST_HYDROGEN))
        )
    if w or not anchors:
        anchors.append(_Anchor(scale.neutron_highest, min(job.real(DEFAULTS["kp1"]), (w or job.real(1)) / 2)))
    first, *others = anchors
    by_line = None
    if line and not _known.water_line_unfit(line, water):
        by_line = -line.slope / (given(job, "m") or DEFAULTS["m"])
    slope = _known.known_slope(job, scale) or next(filter(None, map(first.slope_to, others)), None)
    return first, slope or _gentlest_slope(job, first, scale, marks.neutron_lowest, by_line)


def clay_from(job: Job, start: Clay, marks: Landmarks, failure: Failure, line: Line | None) -> Clay:
    """Scale the neutron, and find how much clay the shaliest depths hold."""
    scale, w, origin = start.scale, given_w(job), dict.fromkeys(("alpha", "sigma_clay"), "assumed")
    if tool := _known.tool(job):
        anchor, slope = _Anchor(tool[0] / tool[1], job.real(1)), tool[1]
    else:
        anchor, slope = _neutron_scale(job, scale, marks, line)
        origin |= dict.fromkeys(("m", "w", "kp1"), "assumed")
    hydrogen = anchor.at(scale.neutron_clay, slope)
    above_sand = (hydrogen - anchor.at(marks.sand.neutron, slope)) / _ABOVE_SAND
    if not tool:
        span = scale.neutron_highest - marks.neutron_lowest
        above_sand = max(above_sand, (marks.sand.neutron - scale.neutron_clay) / span / _OF_RANGE)
    likeness = max(above_sand, (hydrogen - _AS_SHALE[0]) / (_AS_SHALE[1] - _AS_SHALE[0])).within(0, 1)
    if w and not tool:
        likeness = job.real(1)
    elif w is None and (likeness < 1 or _known.outside("w", hydrogen)):
        w, origin["w"] = job.real(DEFAULTS["w"]), "assumed"
    w = w or hydrogen
    if_shale = (hydrogen / w).within(_LEAST_CLAY, 1)
    clay = (if_shale * likeness * likeness).within(_LEAST_CLAY, 1)
    scale = scale._replace(neutron_clay=anchor.reading + (anchor.hydrogen / w).ln() / slope)
    scale = scale.corrected(max((clay.ln() * start.alpha).exp(), scale.dig_min * 2))
    sigma_clay = given(job, "sigma_clay") or start.sigma_clay * 5 / ((6 - if_shale) * if_shale)
    assumed = tuple(name for name in origin if given(job, name) is None and not (name == "w" and given_w(job)))
    slope = _known.known_slope(job, scale) or slope
    return Clay(scale, start.alpha, sigma_clay, w, slope, origin, failure._replace(assumed=assumed), likeness >= 0.5)
