"""What is sought in a field: the options, checked and laid out by boundary and by layer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.inversion._model.forward import SW, SX0, Forward, Indices
from algol_ports.inversion._model.model import HIGHEST_DEGREE
from algol_ports.inversion._model.names import TEXTURE
from algol_ports.inversion.field._columns import Columns
from algol_ports.inversion.field._survey import Survey
from tapes import InputError
from tapes.common.arrays import Floats
from tapes.common.checks import wrong_type
from tapes.common.names import check_name

Mask = NDArray[np.bool_]

MOST_LAYERS = 100


@dataclass(frozen=True, eq=False)
class Problem:
    """By boundary: its `degrees`, whether it is one of the `contacts`, and whether it is `yielding`, which is to end
    against the boundary below instead of cutting it. By well and boundary: the held `tops`, below the datum. By layer
    and parameter: the `given` values and the `lateral` degrees. NaN is unknown."""

    forward: Forward
    survey: Survey
    degrees: Indices
    contacts: Mask
    yielding: Mask
    tops: Floats
    given: Floats
    lateral: Indices

    @property
    def layers(self) -> int:
        return len(self.given)

    @cached_property
    def design(self) -> Floats:
        """The boundaries' polynomials, a row a well. A boundary's coefficients are padded with zeros to this width."""
        return self.survey.frame.polynomials(int(self.degrees.max()), self.survey.x, self.survey.y)

    @cached_property
    def lateral_design(self) -> Floats:
        """The same for the parameters."""
        return self.survey.frame.polynomials(int(self.lateral.max()), self.survey.x, self.survey.y)

    def terms(self, boundary: int) -> int:
        return self.survey.frame.terms(int(self.degrees[boundary]))

    @cached_property
    def held(self) -> Mask:
        return np.isfinite(self.tops)

    @cached_property
    def columns(self) -> Columns:
        survey = self.survey
        shallowest = np.maximum.accumulate(np.where(self.held, self.tops, -np.inf), axis=1)
        deepest = np.minimum.accumulate(np.where(self.held, self.tops, np.inf)[:, ::-1], axis=1)[:, ::-1]
        limits = np.ascontiguousarray(shallowest), np.ascontiguousarray(deepest)
        return Columns(survey.depth, survey.starts, survey.counts, survey.sums, self.yielding.view(np.uint8), *limits)

    def place(self, coefficients: Floats) -> tuple[Floats, Indices]:
        """By well, the boundaries' depths and the rows of the layers' edges. `coefficients` has a row a boundary."""
        depths = np.ascontiguousarray(self.design @ coefficients.swapaxes(-1, -2))
        rows = self.columns.place(depths.reshape(-1, *depths.shape[-2:]))
        return depths, rows.reshape(*depths.shape[:-1], -1)

    def holding(self, tops: Floats) -> Problem:
        """The problem with these tops held too, as far as they keep in order with those that are held already."""
        merged = np.where(self.held, self.tops, tops)
        depths = np.where(np.isfinite(merged), merged, -np.inf)
        self.columns.place(depths[None])
        return replace(self, tops=np.where(np.isfinite(merged), depths, np.nan))

    def rows_near(self, tops: Floats) -> Indices:
        """The rows of these tops and the held ones. A boundary that has none is level, evenly between the others."""
        tops = np.where(self.held, self.tops, tops)
        known = np.flatnonzero(np.isfinite(tops).any(axis=0))
        means = [self.survey.depth.min(), *np.nanmean(tops[:, known], axis=0), self.survey.depth.max()]
        level = np.interp(np.arange(self.layers - 1), [-1, *known, self.layers - 1], means)
        rows: Indices = self.columns.place(np.where(np.isfinite(tops), tops, level)[None])[0]
        return rows


def whole_number(value: object, what: str, least: int, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= (most or int(value)):
        limits = f"of {least} or more" if most is None else f"from {least} to {most}"
        raise InputError(f"{what} must be a whole number {limits}, not {value!r}")
    return int(value)


def checked_progress(progress: Callable[[float], None] | None) -> Callable[[float], None]:
    if progress is not None and not callable(progress):
        raise wrong_type(progress, "progress", "a function that takes the share done")
    return progress or (lambda share: None)


def _determined(survey: Survey, degree: object, what: str) -> int:
    degree = whole_number(degree, what, 0)
    highest = survey.frame.highest_degree(survey.x, survey.y, min(degree, HIGHEST_DEGREE))
    if degree <= highest:
        return degree
    if highest == HIGHEST_DEGREE:
        raise InputError(f"{what} is {degree}, but a series that long is unstable; the highest degree is {highest}")
    places = len(set(zip(survey.x, survey.y, strict=True)))
    layout = "along a line" if survey.frame.dimensions == 1 else "over an area"
    terms = survey.frame.terms(degree)
    cause = "too few" if places < terms else "too close to each other, or to one curve,"
    raise InputError(
        f"{what} is {degree}, but wells at {places} place{'s' * (places > 1)} {layout} are {cause} to determine its "
        f"{terms} coefficients; the highest degree that they can determine is {highest}"
    )


def _marked(numbers: Sequence[int], boundaries: int, what: str) -> Mask:
    mask = np.zeros(boundaries, dtype=bool)
    mask[[whole_number(number, what, 1, boundaries) - 1 for number in np.atleast_1d(numbers).tolist()]] = True
    return mask


def _degrees(survey: Survey, degree: int | Sequence[int], contacts: Mask) -> Indices:
    if np.ndim(degree) == 0:
        return np.where(contacts, 0, _determined(survey, degree, "the degree"))
    listed = np.ravel(degree).tolist()
    if len(listed) != contacts.size:
        raise InputError(
            f"{contacts.size + 1} layers have {contacts.size} boundaries, but there are {len(listed)} degrees; give "
            "one degree, or one for each boundary"
        )
    return np.array([_determined(survey, own, f"the degree of boundary {k}") for k, own in enumerate(listed, 1)])


def _table(values: ArrayLike, shape: tuple[int, ...], what: str) -> Floats:
    try:
        table = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{what}, as numbers with NaN for the unknown") from None
    if table.shape != shape or np.isinf(table).any():
        raise InputError(f"{what}: finite numbers or NaN in the shape {shape}, not {table.shape}")
    return table


def checked_tops(survey: Survey, tops: ArrayLike | None, boundaries: int) -> Floats:
    """Depths in the wells' own scales, as depths below the datum."""
    if tops is None:
        return np.full((len(survey), boundaries), np.nan)
    table = _table(tops, (len(survey), boundaries), "tops need a row a well and a column a boundary")
    for name, row in zip(survey.names, table, strict=True):
        known = np.flatnonzero(np.isfinite(row))
        if (crossed := np.flatnonzero(np.diff(row[known]) < 0)).size:
            upper, lower = known[crossed[0] : crossed[0] + 2]
            raise InputError(
                f"in {name}, boundary {lower + 1} ({row[lower]:g}) is given above boundary {upper + 1} "
                f"({row[upper]:g}); number the boundaries from the top down"
            )
    table = survey.below_datum(table)
    inside = (table >= survey.depth[survey.starts[:-1], None]) & (table <= survey.depth[survey.starts[1:, None] - 1])
    if np.isfinite(table).any() and not inside.any():
        raise InputError("none of the given tops lies within its well's logs; give them as the files give their depths")
    return table


def _given(forward: Forward, parameters: Mapping[str, ArrayLike], contacts: Mask) -> Floats:
    model, given = forward.model, np.full((contacts.size + 1, len(forward.names)), np.nan)
    for name, values in parameters.items():
        check_name(name, forward.names, "parameter")
        own = _table(values, given.shape[:1], f"{name} needs a value for each layer")
        least, most = (0.01, 10) if name in TEXTURE else (0, 1)
        if (outside := np.flatnonzero((own < least) | (own > most))).size:
            raise InputError(f"{name} of layer {outside[0] + 1} is {own[outside[0]]:g}; it must be {least} to {most}")
        given[:, forward.names.index(name)] = own
    if model.tie_sx0:
        given[:, SW] = np.where(
            np.isnan(given[:, SW]), given[:, SX0] ** (1 / forward.constants[0]["SWEXP"]), given[:, SW]
        )
    if forward.balance >= 0:
        _settle_balance(forward, given)
    given[:, [forward.names.index(name) for name in model.dependent]] = np.nan
    rock = np.setdiff1d(np.arange(given.shape[1]), [SX0, SW])
    above = np.flatnonzero(contacts)
    for source, target in (*zip(above, above + 1, strict=True), *zip(above[::-1] + 1, above[::-1], strict=True)):
        given[target, rock] = np.where(np.isnan(given[target, rock]), given[source, rock], given[target, rock])
    return given


def _settle_balance(forward: Forward, given: Floats) -> None:
    """A value for the balancing volume gives the one volume that is left, if just one is."""
    for layer, row in enumerate(given, 1):
        total, left = np.nansum(row[forward.volumes]), forward.volumes[np.isnan(row[forward.volumes])]
        if total > 1.002 or (not left.size and total < 0.998):
            raise InputError(f"the given volumes of layer {layer} add up to {total:.4g}; they must fill the rock to 1")
        if left.size and np.isfinite(row[forward.balance]):
            if left.size > 1:
                raise InputError(
                    f"{forward.model.balance} of layer {layer} follows from the other volumes; give those, or make "
                    "another volume the model's balance"
                )
            row[left] = max(1 - total, 0.0)


def _lateral(forward: Forward, survey: Survey, lateral: Mapping[str, int | Sequence[int]], layers: int) -> Indices:
    degrees = np.zeros((layers, len(forward.names)), dtype=np.intp)
    for name, degree in lateral.items():
        check_name(name, [forward.names[column] for column in forward.free], "free parameter")
        listed = np.ravel(degree).tolist()
        if len(listed) not in (1, layers):
            raise InputError(f"{name} has {len(listed)} lateral degrees; give one, or one for each of {layers} layers")
        degrees[:, forward.names.index(name)] = [_determined(survey, own, f"the degree of {name}") for own in listed]
    return degrees


def pose(
    forward: Forward,
    survey: Survey,
    layers: int,
    degree: int | Sequence[int],
    contacts: Sequence[int],
    onlaps: Sequence[int],
    tops: ArrayLike | None,
    parameters: Mapping[str, ArrayLike],
    lateral: Mapping[str, int | Sequence[int]],
) -> Problem:
    """The problem that `correlate` is given, checked."""
    boundaries = whole_number(layers, "the number of layers", 2, MOST_LAYERS) - 1
    if layers > (longest := int(np.diff(survey.starts).max())):
        raise InputError(f"{layers} layers do not fit in wells of at most {longest} depths; ask for fewer")
    if forward.model.bases:
        raise InputError("a layer of a field does not vary with depth; take the bases out of the model")
    if not forward.free.size:
        raise InputError("the model fixes every parameter, so all layers are alike; give values layer by layer instead")
    fluid = _marked(contacts, boundaries, "a contact's boundary")
    yielding = fluid | _marked(onlaps, boundaries, "an onlapping boundary")
    given = _given(forward, parameters, fluid)
    varying = _lateral(forward, survey, lateral, layers) * np.isnan(given)
    held = checked_tops(survey, tops, boundaries)
    return Problem(forward, survey, _degrees(survey, degree, fluid), fluid, yielding, held, given, varying)
