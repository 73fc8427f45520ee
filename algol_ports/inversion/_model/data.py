"""From a well to the data that a model fits. Missing and impossible readings drop out."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion._model.splicing import whole_curve
from tapes import Curve, InputError, Well
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.names import check_name
from tapes.common.neutron import KINDS, find_neutron
from tapes.common.roles import POROSITY_UNIT
from tapes.common.units import unit_of

# No rock gives a reading outside these, noise included.
_POSSIBLE = {
    "PORN": (-0.2, 1.2),
    "NEUT": (0.0, 1e7),
    "DEN": (0.8, 6.0),
    "PE": (0.0, 300.0),
    "AT": (80.0, 1000.0),
    "RS": (0.0, 1e7),
    "RD": (0.0, 1e7),
}
_ANY = (-1e7, 1e7)
_FOUND: WeakKeyDictionary[Well, dict[Hashable, Curve | None]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Data:
    """A row a depth and a column for each of the model's logs, with NaN where the well has no reading.

    `measured` is in the standard units. `values` is on the stabilised scale, where each standard error is 1: the misfit
    is the sum of `(values - forward.respond(..., stabilised=True))**2`. `curves` maps each log found to its mnemonic.
    `noise` is the `white_noise` of each log, in its standard errors.
    """

    depth: Floats
    measured: Floats
    values: Floats
    zones: Indices
    curves: dict[str, str]
    warnings: tuple[str, ...]
    noise: Floats

    @cached_property
    def present(self) -> NDArray[np.bool_]:
        return np.isfinite(self.values)

    @cached_property
    def logged(self) -> NDArray[np.bool_]:
        """The depths that have a reading."""
        return np.asarray(self.present.any(axis=1))

    @cached_property
    def _centre(self) -> Floats:
        centre: Floats = np.nansum(self.values, axis=0) / np.maximum(self.present.sum(axis=0), 1)
        return centre

    @cached_property
    def _prefix_sums(self) -> Floats:
        centred = np.where(self.present, self.values - self._centre, 0.0)
        sums = np.zeros((3, len(centred) + 1, centred.shape[1]))
        for total, terms in zip(sums, (self.present, centred, centred**2), strict=True):
            np.cumsum(terms, axis=0, out=total[1:])
        return sums

    @cached_property
    def _single_depths(self) -> tuple[Floats, Floats, Floats]:
        nothing = np.broadcast_to(0.0, self.values.shape)
        if self.present.all():
            return np.broadcast_to(1.0, self.values.shape), self.values, nothing
        return self.present.astype(np.float64), np.where(self.present, self.values, 0.0), nothing

    def statistics(self, starts: Indices, stops: Indices) -> tuple[Floats, Floats, Floats]:
        """For the rows from each start to its stop, each log's count, mean and sum of squares about the mean.

        A homogeneous layer with the response f has the misfit `count * (mean - f)**2 + squares`, whatever its length.
        """
        if (
            starts.size == self.depth.size
            and np.array_equal(starts, np.arange(starts.size))
            and np.array_equal(stops, starts + 1)
        ):
            return self._single_depths
        counts, sums, squares = self._prefix_sums[:, stops] - self._prefix_sums[:, starts]
        means = sums / np.maximum(counts, 1)
        return counts, means + self._centre, np.maximum(squares - sums * means, 0.0)


def white_noise(values: Floats) -> float:
    """The standard deviation of a log's noise from sample to sample. Steps and trends hardly affect it."""
    known = values[np.isfinite(values)]
    curvature = np.abs(known[2:] - 2 * known[1:-1] + known[:-2])
    if curvature.size < 8:
        return 0.0
    curvature.partition(curvature.size // 2)
    return float(curvature[curvature.size // 2]) / (0.6745 * 6**0.5)


def usable_readings(log: str, curve: Curve) -> Floats:
    """The values of a curve in the standard unit, with NaN for those that no rock gives."""
    low, high = _POSSIBLE.get(log, _ANY)
    calibrated = log != "PORN" or curve.unit == POROSITY_UNIT
    return np.where((curve.values > low) & (curve.values < high) & calibrated, curve.values, np.nan)


def remembered(well: Well, key: Hashable, find: Callable[[], Curve | None]) -> Curve | None:
    """What `find` gives, which is asked only once for a well and a key: choosing a curve weighs all of them."""
    found = _FOUND.setdefault(well, {})
    advice = curve_option("")
    if (key, advice) not in found:
        found[key, advice] = find()
    return found[key, advice]


def curve_option(log: str) -> str:
    """How the caller names the well's curve for a log."""
    return option(f"--curve {log}=NAME", f'curves={{"{log}": NAME}}')


def curve_of(well: Well, log: str, mnemonic: str | None = None) -> Curve | None:
    """The well's curve for a log, in the standard unit."""
    role = LOGS[log].role
    return remembered(well, (role, mnemonic), lambda: whole_curve(well, role, mnemonic, curve_option(log)))


def _neutron(well: Well, log: str, mnemonic: str | None) -> Curve | None:
    """The well's neutron. A curve that is named is taken for the kind that the log is."""
    curve, is_porosity = curve_of(well, log, mnemonic), log == "PORN"
    if curve is None or mnemonic is None or (curve.unit == POROSITY_UNIT) == is_porosity:
        return curve
    forced = find_neutron(well, mnemonic, "porosity" if is_porosity else "counts") or curve
    kinds = ("a count rate", "a porosity")
    note = f"{curve.mnemonic} looks like {kinds[not is_porosity]}, but is taken as {kinds[is_porosity]}, as asked"
    return replace(forced, warnings=(note,))


def neutron_choice(well: Well, curves: Mapping[str, str], kind: str | None) -> dict[str, str]:
    """The curves, with the neutron's under the log that `kind` asks for: NEUT for "counts", PORN for "porosity"."""
    if kind is None:
        return dict(curves)
    check_name(kind, KINDS, "kind of neutron")
    curve = find_neutron(well, curves.get("NEUT") or curves.get("PORN"), kind)
    if curve is None:
        raise InputError(f"the well has no neutron log to take as {kind}; name it with {curve_option('NEUT')}")
    others = {log: name for log, name in curves.items() if log not in ("NEUT", "PORN")}
    return others | {"NEUT" if kind == "counts" else "PORN": curve.mnemonic}


def gamma_is_in_api(well: Well, mnemonic: str | None) -> bool:
    """Whether the gamma ray's level means anything: its unit is API, or it has none and its values suit API."""
    try:
        curve = curve_of(well, "GR", mnemonic)
    except InputError:
        return False
    if curve is None or curve.unit:
        return curve is not None and unit_of(curve.unit) == "API"
    return bool(np.isfinite(curve.values).any() and 25 < np.nanquantile(curve.values, 0.98) < 500)


def read_log(well: Well, log: str, mnemonic: str | None = None) -> tuple[str | None, Floats, list[str]]:
    """The mnemonic of the well's curve for a log (None if it has none), its usable readings, and warnings."""
    if log in ("PORN", "NEUT"):
        try:
            curve = _neutron(well, log, mnemonic)
        except InputError as error:
            raise InputError(f"{error} ({curve_option(log)} chooses the curve for this log)") from None
    else:
        curve = curve_of(well, log, mnemonic)
    nothing = np.full(well.depth.size, np.nan)
    if curve is None or (log == "NEUT" and curve.unit == POROSITY_UNIT):
        return None, nothing, []
    if log == "PORN" and curve.unit != POROSITY_UNIT:
        problem = f"the neutron curve {curve.mnemonic} is in {curve.unit or 'no unit'}, not in porosity units"
        return None, nothing, [f"{problem}, and is left out; the log NEUT fits a count rate"]
    (low, high), readings = _POSSIBLE.get(log, _ANY), usable_readings(log, curve)
    possible, warnings = np.isfinite(readings), list(curve.warnings)
    if impossible := int((~possible & ~np.isnan(curve.values)).sum()):
        warnings.append(
            f"{curve.mnemonic} lies outside {low:g} to {high:g} {LOGS[log].unit} at {impossible:,} of its depths, "
            "where it is left out" + ("" if possible.any() else "; check the curve's unit")
        )
    return curve.mnemonic if possible.any() else None, readings, warnings


def observe(well: Well, forward: Forward) -> Data:
    """Pick the well's curves for the model's logs. A log that the well lacks stays as an empty column."""
    found = {name: read_log(well, name, log.curve) for name, log in forward.model.logs.items()}
    curves = {name: mnemonic for name, (mnemonic, _, _) in found.items() if mnemonic is not None}
    warnings = [warning for _, _, own in found.values() for warning in own]
    if not curves:
        raise InputError(
            f"none of the model's logs ({', '.join(found)}) has readings in this interval; the well's curves are "
            f"{', '.join(well.mnemonics) or 'none'}; name the curves to use, or choose another interval"
        )
    if lacking := [name for name in found if name not in curves]:
        warnings.append(f"the well has no usable curve for {', '.join(lacking)}; the other logs are fitted")
    measured = np.array([readings for _, readings, _ in found.values()]).T
    values = forward.stabilise(measured)
    noise = np.array([white_noise(column) for column in values.T])
    # Noise lowers the mean of a logarithm by half its variance. A thick layer's standard error is smaller than that.
    for column, relative, scatter in zip(values.T, forward.relative, np.minimum(noise, 1.0), strict=True):
        column += np.copysign(relative * scatter**2 / 2, column) * (relative * np.abs(column) > 1)
    return Data(well.depth, measured, values, forward.zones_at(well.depth), curves, tuple(warnings), noise)


def data_distance(measured: Floats, computed: Floats, least: Floats | float = 0.0) -> float:
    """Dd, the root mean square of (measured - computed) / measured in percent. No divisor is smaller than `least`."""
    shares = measured - computed
    size = np.maximum(np.abs(measured), least)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.divide(shares, size, out=shares).ravel("K")
    usable = np.isfinite(shares)
    shares = shares if usable.all() else shares[usable]
    return 100 * float(np.sqrt(shares @ shares / shares.size)) if shares.size else np.nan
