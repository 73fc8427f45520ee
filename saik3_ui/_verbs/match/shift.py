"""The options that shape a shift, and what the summary says of one."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from algol_ports.depth_matching import Shift
from algol_ports.depth_matching.internal import default_limit
from saik3_ui._shared.options import positive, whole
from saik3_ui._shared.report import Report
from tapes import Well


class ShiftOptions(TypedDict):
    degree: int | None
    spline: float | None
    max_shift: float
    plain: bool


def add_shift_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the shift (lengths in the well's depth unit)").add_argument
    add("--degree", type=whole, metavar="P", help="of the polynomial, 0 for a constant (default: chosen from the data)")
    add("--spline", type=positive, metavar="SPACING", help="a cubic spline with knots this far apart instead")
    add("--max-shift", type=positive, metavar="LENGTH", help="the largest shift allowed (default: 5 m)")
    add("--plain", action="store_true", help="the paper's own iteration, which reaches only shifts of a few samples")


def shift_options(args: Namespace, well: Well, report: Report) -> ShiftOptions:
    """The keywords of the matching functions. The report notes the limit that holds."""
    report.settings["max_shift"] = limit = args.max_shift or default_limit(well)
    return {"degree": args.degree, "spline": args.spline, "max_shift": limit, "plain": args.plain}


def _described(shift: Shift) -> dict[str, object]:
    depth = shift.depths()
    values, errors = shift.at(depth), shift.error_at(depth)
    return {
        "top": shift.top,
        "base": shift.base,
        "degree": shift.degree,
        "coefficients": shift.coefficients,
        "coefficient_errors": np.sqrt(shift.covariance.diagonal()),
        "powers": shift.powers,
        "least": values.min(),
        "mean": values.mean(),
        "greatest": values.max(),
        "mean_error": errors.mean(),
        "evidence": shift.evidence,
        "doubtful": shift.doubtful,
    }


def summarise(report: Report, kind: str, well: Well, shifts: Mapping[str, Shift]) -> None:
    report.summary |= {
        "kind": kind,
        "depth_unit": well.depth_unit,
        "shifts": {name: _described(shift) for name, shift in shifts.items()},
    }


def headline(well: Well, shifts: Mapping[str, Shift]) -> str:
    lines = []
    for name, shift in shifts.items():
        along = shift.at(shift.depths())
        extent = " to ".join(dict.fromkeys(f"{end:+.3f}" for end in (along.min(), along.max())))
        lines.append(f"{name}: shift {extent} {well.depth_unit}" + ", in doubt" * bool(shift.doubtful))
    return "\n".join(lines)
