"""Logs to logs: section 3 of the paper."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.depth_matching._curves import Curves, mnemonics
from algol_ports.depth_matching._cycle import Cycle
from algol_ports.depth_matching._findings import cautions, regression_of, shift_of
from algol_ports.depth_matching._local import choose_shifts
from algol_ports.depth_matching._results import Given, LogMatch
from algol_ports.depth_matching._shape import shape_of
from algol_ports.depth_matching._signal import resample
from tapes import Curve, InputError, Well
from tapes.common.advice import option
from tapes.common.arrays import Floats


def _leaders(well: Well, carry: str | Sequence[str] | Mapping[str, str], moved: list[str]) -> dict[str, str]:
    """The moved curve that each carried curve follows."""
    if not isinstance(carry, Mapping):
        followers = mnemonics(well, carry, "carry")
        if followers and len(moved) > 1:
            example = option(f"--carry {followers[0]}={moved[0]}", f"carry={ ({followers[0]: moved[0]})!r}")
            raise InputError(f"several curves move, so say which one to follow: {example}")
        carry = dict.fromkeys(followers, moved[0])
    leaders = {well[name].mnemonic: well[leader].mnemonic for name, leader in carry.items()}
    for name, leader in leaders.items():
        if leader not in moved:
            raise InputError(f"{name} cannot follow {leader}, which does not move; choose from {', '.join(moved)}")
    return leaders


def _corrected(well: Well, curve: Curve, shift: Floats, step: float, leader: str) -> Curve:
    some = curve.values[np.isfinite(curve.values)]
    # Codes and flags have no values between their own.
    coded = bool((some == np.rint(some)).all() and 4 * np.count_nonzero(np.diff(some)) < some.size)
    values = resample(well.depth, curve.values, well.depth + shift, step, nearest=coded)
    note = "depth matched" if leader == curve.mnemonic else f"moved with {leader}"
    return replace(curve, values=values, description=f"{curve.description} ({note})".strip())


def match_logs(
    well: Well,
    move: str | Sequence[str],
    to: str | Sequence[str] = (),
    *,
    degree: int | None = None,
    spline: float | None = None,
    max_shift: float | None = None,
    gradient: str | Sequence[str] = (),
    carry: str | Sequence[str] | Mapping[str, str] = (),
    plain: bool = False,
) -> LogMatch:
    """Correct the depths of the curves in `move`, so that they agree with those in `to` and with each other.

    The shift Δ makes Y1(z + Δ(z)) ≈ b1 + b2·Y2(z) + ... + bN·YN(z) (Szendrő's equations 3.1 and 3.2). If no curve
    stays in place, the shifts add up to zero at every depth.

    Parameters
    ----------
    well : Well
        All the curves. Lengths are in its depth unit.
    move, to : str or list of str
        The curves to correct, each by its own shift, and the curves whose depths are right.
    degree : int, optional
        Make Δ a polynomial of this degree, as the paper does.
    spline : float, optional
        Make Δ a cubic spline with knots about this far apart. With neither, the logs choose how freely Δ varies, the
        moved logs help each other, and Δ returns to no shift, or to the pass's offset, where the rock shows nothing.
    max_shift : float, optional
        The largest shift. By default it is 5 m, which a Δ of no given form widens up to 50 m if the logs call for it.
    gradient : str or list of str
        The curves of gradient type, which are compared with the derivatives of the others.
    carry : str, list of str or dict
        Curves that take the shift of the moved curve, or for each of them the moved curve that it follows.
    plain : bool
        Use the paper's own iteration from no shift.

    Returns
    -------
    LogMatch
        The corrected well, and each shift with its standard error.

    Raises
    ------
    MethodError
        If the curves share too little to be matched.

    Examples
    --------
    >>> depth = np.arange(2000.0, 2200.0, 0.1)
    >>> beds = np.random.default_rng(1).normal(size=201)
    >>> gamma, density = (np.interp(depth - late, np.arange(2000, 2201), beds) for late in (0.0, 1.5))
    >>> well = Well(depth, (Curve("GR", 70 + 20 * gamma), Curve("RHOB", 2.4 - 0.1 * density)))
    >>> shift = match_logs(well, "RHOB", "GR", degree=0).shifts["RHOB"]
    >>> round(float(shift.at(2100.0)), 2)
    1.5
    """
    shape = shape_of(well, degree, spline, max_shift, plain)
    moved = mnemonics(well, move, "move")
    if not moved:
        raise InputError(f"no curve to move; name some with {option('--move')}")
    names = mnemonics(well, [*moved, *mnemonics(well, to)])
    if len(names) < 2:
        raise InputError(f"{moved[0]} needs another curve to be matched to; name one with {option('--to')}")
    leaders = _leaders(well, carry, moved)
    if both := [name for name in leaders if name in names]:
        raise InputError(f"{both[0]} takes part in the match, so it cannot be carried; name it only once")
    gradients = mnemonics(well, gradient, "gradient")
    if stray := [name for name in gradients if name not in names]:
        raise InputError(
            f"the gradient curve {stray[0]} takes no part in the match; "
            f"name it in {option('--move')} or {option('--to')} too"
        )

    curves = Curves(well, names, moved, [name for name in names if gradients and name not in gradients])
    if shape.is_free:
        fits, shape, notes = choose_shifts(curves, moved, shape)
    else:
        fits, notes = Cycle(curves, moved, shape).run(), []
    shifts = {name: shift_of(fits[name]) for name in moved}
    along = {name: shift.at(well.depth) for name, shift in shifts.items()}
    follows = {name: name for name in moved} | leaders
    corrected = tuple(
        _corrected(well, curve, along[follows[curve.mnemonic]], curves.step, follows[curve.mnemonic])
        if curve.mnemonic in follows
        else curve
        for curve in well.curves
    )
    if not np.array_equal(curves.depth, well.depth):
        along = {name: shift.at(curves.depth) for name, shift in shifts.items()}
    after = curves.values | {
        name: resample(curves.depth, curves.values[name], curves.depth + along[name], curves.step) for name in moved
    }
    regressions, warnings = {}, [*curves.warnings, *notes]
    for name in moved:
        order = [name, *(other for other in curves.values if other != name)]
        labels = [curves.labels[other] for other in order]
        tables = (np.array([values[other] for other in order]) for values in (curves.values, after))
        regressions[name] = regression_of(labels[0], labels[1:], *tables)
        warnings += cautions(name, shifts[name], shape, fits[name])
    given = Given(well, shape, tuple(name for name in names if name not in moved))
    return LogMatch(replace(well, curves=corrected), shifts, regressions, leaders, tuple(warnings), given)
