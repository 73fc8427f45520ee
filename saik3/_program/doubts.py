"""What a reader must know before trusting a variant, each with the error of porosity that it is expected to cause.

None of this is in the original. The sizes, in p.u., make the grade; docs/accuracy.md measures how well it does.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from saik3._analyst.analysis import Analysis
from saik3._runtime.calibration import Calibration, ToolFit
from saik3._runtime.job import Job
from saik3._runtime.wording import datum, interval
from saik3.segments.depth_fitting import DepthFit
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.grade import FAIR_UP_TO, Doubt

_LOG_NOISE = 1.5  # p.u.: no porosity log does better
_POOR = FAIR_UP_TO + 0.5
_WORTH_A_WARNING = 2.2
_GUESSED_W = 0.22  # the relative error of a default w
_SIMILAR = 0.78  # the similarity of a well that follows the model, with 5 % of noise
_USUAL_M = 1.45, 2.6
_MOST_UNEXPLAINED = 0.25
_MOST_POROSITY = 0.45
_RW_FACTOR = 2.0


class Evidence(NamedTuple):
    """What a variant found."""

    calibrations: Sequence[Calibration]
    depth_fits: Sequence[DepthFit]
    tool: ToolFit | None
    vectors: Mapping[str, Floats]
    unexplained: float
    similarity: float


def _calibrate() -> str:
    return f"give known porosities with {option('--calibrate FILE', 'calibrate=(depths, porosities)')}"


def _give_rw() -> str:
    return f"give the resistivity of the formation water with {datum('rw')}"


def assumptions(letter: str, calibration: Calibration) -> str:
    """Which lines failed and what stands in for them, or nothing."""
    assumed = [name for failure in calibration.failures for name in failure.assumed]
    if calibration.origin["w"] == "assumed" and "w" not in assumed:
        assumed.append("w")
    if calibration.failures and (assumed or calibration.entered):
        causes = "; ".join(f"line {line} failed: {reason}" for line, reason, _ in calibration.failures)
        text = f"class {letter}: {causes}. Rules that are not in the original stand in"
    elif assumed:
        text = f"class {letter}: line 25 fixes only one of Rw and w, and neither is given"
    else:
        return ""
    if not assumed:
        return text
    values = ", ".join(f"{name} = {getattr(calibration, name):.3g}" for name in assumed)
    return f"{text}. Assumed: {values}. Give what you know, as with {datum(assumed[0])}"


def _known_scale(job: Job, tool: ToolFit | None) -> Doubt | None:
    """The doubt about a neutron scale that the run did not have to find."""
    control = job.control
    if tool and tool.correlation < 0.5:
        reason = f"the neutron follows the known porosities only weakly (correlation {tool.correlation:.2f})"
        return Doubt(max(100 * tool.misfit, 2.2), reason, "match their depths to the logs first")
    if tool:
        misfit = 100 * tool.misfit
        reason = (
            f"the neutron is calibrated on {tool.used} known porosities, and misses them by {misfit:.1f} p.u. or so"
        )
        return Doubt(math.sqrt(max(misfit**2 - _LOG_NOISE**2, 1)), reason, "add more of them")
    if control.neutron_s is not None:
        return Doubt(1.5, "the neutron's calibration is given, and is taken on trust", _calibrate())
    if job.neutron_in_porosity_units:
        return Doubt(1.5, "the neutron is in porosity units, but not corrected for the rock's minerals", _calibrate())
    return None


def _found_scale(job: Job, found: Analysis) -> Doubt:
    scale, control = found.scale, job.control
    size = 100 * scale.error
    if control.w or control.kp1 or control.w_kp1:
        return Doubt(max(size, 2.5), "the neutron is scaled on given end points, and not on measurements", _calibrate())
    if scale.water_leg < 0.5:
        reason = (
            "the clean rock is too resistive for a water leg, so it probably holds hydrocarbons, "
            "and the neutron is scaled on what rocks usually show"
        )
        return Doubt(max(size, 3), reason, f"take a water leg into the interval, or {_calibrate()}")
    if scale.water.source == "given":
        if scale.water_correlation < 0.3:
            reason = "the neutron is hung on the most conductive clean rock, which may yet hold hydrocarbons"
            return Doubt(max(size, 2.2), reason, _calibrate())
        reason = f"a water leg and the given Rw fix the neutron's scale, to about {max(size, 1):.0f} p.u."
        return Doubt(max(size, 1), f"{reason} in the reservoirs", _calibrate())
    hint = ", and on the Rw that the SP suggests" * (scale.water.source == "SP")
    reason = f"Rw is not given, so the neutron is scaled on what rocks usually show{hint}"
    return Doubt(max(size, 2.2), reason, _give_rw())


def _lithology(found: Analysis) -> Iterator[Doubt]:
    rock = found.rock
    if rock.seen_by == "nothing":
        reason = "gamma does not tell shale from sand here, so shale may show as porous rock"
        yield Doubt(_POOR, reason, "take cleaner beds or an SP curve in, or invert with a density log")
    elif found.clay_left > 0.02:
        reason = "the depths highest in gamma hold little more hydrogen than the clean rock, so may be shale or porous"
        yield Doubt(
            35 * found.clay_left,
            f"{reason}; only part of their clay is allowed for",
            "take a true shale into the interval",
        )
    reason = f"even the cleanest beds are clayey, and lose {100 * found.clay_correction:.0f} p.u. to an uncertain clay"
    yield Doubt(100 * found.clay_correction, reason, "take clean rock into the interval")


def _disagreement(job: Job, found: Analysis) -> Iterator[Doubt]:
    """Of the neutron and Archie's law in the most conductive clean rock, where both are known."""
    scale, control = found.scale, job.control
    if control.rw is None:
        return
    by_resistivity = math.pow(control.rw / scale.wettest_resistivity, 1 / (control.m or 2))
    excess = scale.wettest_porosity - by_resistivity
    both = f"in the most conductive clean rock KpN is {scale.wettest_porosity:.2f} and KpR {by_resistivity:.2f}"
    if excess < -0.03:
        yield Doubt(-70 * excess, f"{both}: the neutron reads low, as in gas, or Rw is too high", "check Rw")
    elif excess > 0.03 and scale.water_correlation > 0.3:
        reason = f"{both}: it holds hydrocarbons, or the neutron reads high, or Rw is too low"
        yield Doubt(min(50 * excess, _POOR), reason, f"check Rw, or {_calibrate()}")


def _lines(job: Job, calibration: Calibration, porosity: float) -> Iterator[Doubt]:
    """Where lines 23 and 24 held. `porosity` is that of a good reservoir, in p.u."""
    if calibration.w_error is not None and calibration.failures:
        reason = "line 25 failed, so the level of the porosity rests on our rules, and hydrocarbons may mislead them"
        yield Doubt(max(porosity * calibration.w_error, 2.2), reason, _calibrate() if job.control.rw else _give_rw())
    elif calibration.origin["w"] == "assumed":
        reason = "line 25 fixes only one of Rw and w, and neither is given, so the level of the porosity is an estimate"
        yield Doubt(max(porosity * (calibration.w_error or _GUESSED_W), 2.2), reason, _give_rw())
    else:
        held = "lines 23 and 24 held" if calibration.failures else "all three lines held"
        yield Doubt(1, held, _calibrate() if job.control.refine else f"remove their bias with {datum('refine', '1')}")
    if calibration.origin["m"] == "fitted" and job.control.rw and not _USUAL_M[0] <= calibration.m <= _USUAL_M[1]:
        reason = f"the lines give m = {calibration.m:.2f}, which few rocks have, and the porosity rests on it"
        yield Doubt(_POOR, reason, f"give m with {datum('m')}")
    implied = calibration.implied_rw
    if implied and not 1 / _RW_FACTOR < implied / calibration.rw < _RW_FACTOR:
        cause = "they hold hydrocarbons" if implied > calibration.rw else "the neutron reads low"
        reason = f"the most conductive clean depths imply Rw = {implied:.3g}, and {calibration.rw:.3g} is used"
        yield Doubt(2.5, f"{reason}, so KpN and KpR disagree: Rw is wrong, or {cause}", "check Rw")


def _shift(job: Job, fit: DepthFit) -> str:
    shift, unit = fit.lag * job.layout.grid.step, job.depth_unit
    moved = f"{abs(shift):.3g} {unit} {'up' if shift > 0 else 'down'}"
    return f"{fit.log} is moved {moved} to fit {fit.reference} (a shift of {shift:+.3g} {unit})"


def _stopped_shift(job: Job, fit: DepthFit) -> str:
    step, unit = job.layout.grid.step, job.depth_unit
    done = _shift(job, fit) if fit.lag else f"{fit.log} is not moved"
    better = f", though {fit.wanted * step:+.3g} {unit} fits better" * (fit.wanted != fit.lag)
    return f"{done}: the shift stops at its limit of {fit.reach * step:.3g} {unit}{better}"


def _results(job: Job, evidence: Evidence) -> Iterator[Doubt]:
    if stopped := [_stopped_shift(job, fit) for fit in evidence.depth_fits if fit.at_limit]:
        yield Doubt(_WORTH_A_WARNING, "; ".join(stopped), f"raise {datum('max_shift', 'D')}")
    if evidence.unexplained > _MOST_UNEXPLAINED and evidence.calibrations[0].entered is None:
        reason = f"{evidence.unexplained:.0%} of the depths lie in beds whose three logs agree with no class"
        yield Doubt(1.5 + 3 * evidence.unexplained, reason, f"run one formation at a time, with {interval()}")
    if evidence.similarity < _SIMILAR and evidence.calibrations[0].entered is None:
        reason = f"the lines hold, but the logs follow them loosely (similarity {evidence.similarity:.2f})"
        yield Doubt(min(20 * (_SIMILAR - evidence.similarity), 4), reason, _calibrate())
    porosity = evidence.vectors["KPN"][np.isfinite(evidence.vectors["KPN"])]
    if (share := float(np.mean(porosity > _MOST_POROSITY))) > 0.005:
        reason = f"KpN exceeds {_MOST_POROSITY} at {share:.0%} of the depths"
        yield Doubt(min(_WORTH_A_WARNING + 40 * share, 10), reason, "look for washouts, coal or a wrong w")


def doubts(job: Job, evidence: Evidence) -> list[Doubt]:
    """All that make the grade, the largest first."""
    found = [*job.doubts, *_results(job, evidence)]
    known = _known_scale(job, evidence.tool)
    porosity = 100 * float(np.nanquantile(evidence.vectors["KPN"], 0.85))
    calibration = min(evidence.calibrations, key=lambda calibration: calibration.is_sound)
    if calibration.entered:
        analysis = calibration.entered.analysis
        found.append(known or _found_scale(job, analysis))
        if known and evidence.tool is None:
            found.append(Doubt(1.6, "the lines failed, so the clay comes from a rule of thumb", _calibrate()))
        # Known porosities have measured what the others only estimate.
        if evidence.tool is None or analysis.rock.seen_by == "nothing":
            found += _lithology(analysis)
        if evidence.tool is None and (known or analysis.scale.water_leg > 0.5):
            found += _disagreement(job, analysis)
    else:
        found += [*([known] if known else []), *_lines(job, calibration, porosity)]
    found.sort(key=lambda doubt: -doubt.size)
    # The noise of the logs adds to the largest, and so never gives the reason.
    return [found[0]._replace(size=math.hypot(found[0].size, _LOG_NOISE)), *found[1:]]


def warnings(job: Job, evidence: Evidence, found: Sequence[Doubt]) -> Iterator[tuple[float, str]]:
    """Each with its weight: the larger doubts that are not yet printed, and what the run did unasked."""
    for place, doubt in enumerate(found):
        least = math.hypot(_WORTH_A_WARNING, _LOG_NOISE) if place == 0 else _WORTH_A_WARNING
        if doubt.size >= least and all(doubt.reason != printed.reason for printed in job.doubts):
            yield doubt.size, doubt.warning()
    for letter, calibration in zip("ABC", evidence.calibrations, strict=False):
        if calibration.failures and (text := assumptions(letter, calibration)):
            yield 1.2, text
        if calibration.is_sound and not calibration.converged:
            settled = f"the iteration ended before the parameters had settled within {job.control.epsilon:.2%}"
            yield 1.1, f"class {letter}: {settled}; release key 20, or raise {datum('iterations', 'N')}"
    for fit in evidence.depth_fits:
        if fit.lag and not fit.at_limit:
            yield 0.5, f"{_shift(job, fit)}; {datum('max_shift', '0')} prevents that"
    vectors = evidence.vectors
    reservoirs = (vectors["KPN"] > job.control.porosity_cutoff) & (vectors["CI"] <= job.control.clay_cutoff)
    if (count := int(np.isnan(vectors["KPR"][reservoirs]).sum())) > max(1, reservoirs.sum() // 100):
        yield 0.4, f"at {count} porous depths no porosity explains so high a conductivity; KpR and Krg are gaps there"
