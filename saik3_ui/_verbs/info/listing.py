"""What `saik3 info` prints."""

from __future__ import annotations

import numpy as np
from tabulate import tabulate

from tapes import Curve, InputError, Well
from tapes.common.roles import Role, find_curve, role_of
from tapes.common.roles.evidence import vetoed
from tapes.internal.files import constant_step, plain_text

_HEADINGS = ("curve", "unit", "role", "min", "median", "max", "top", "base", "values", "gaps")
_MOST_GAPS = 3


def _gaps(well: Well, curve: Curve) -> list[tuple[float, float]]:
    """The first and the last depth of each run of missing values that has values on both sides."""
    present = np.flatnonzero(np.isfinite(curve.values))
    breaks = np.flatnonzero(np.diff(present) > 1)
    tops, bases = well.depth[present[breaks] + 1], well.depth[present[breaks + 1] - 1]
    return list(zip(tops.tolist(), bases.tolist(), strict=True))


def _spans(spans: list[tuple[float, float]]) -> str:
    """The longest intervals, in the order of depth."""
    longest = sorted(sorted(spans, key=lambda span: span[0] - span[1])[:_MOST_GAPS])
    texts = [f"{top:.8g}" if top == base else f"{top:.8g} to {base:.8g}" for top, base in longest]
    return ", ".join(texts) + (f" and {len(spans) - len(longest)} more" if len(spans) > len(longest) else "")


def _choices(well: Well) -> tuple[dict[str, Curve], list[str]]:
    """The curves that the verbs would take, in standard units and by mnemonic, and the warnings of taking them."""
    chosen, warnings = {}, []
    for role in Role:
        try:
            curve = find_curve(well, role)
        except InputError as ambiguity:
            warnings.append(str(ambiguity))
            continue
        if curve is not None:
            chosen[curve.mnemonic] = curve
            warnings += curve.warnings
    return chosen, warnings + [reason for curve in well.curves if (reason := vetoed(curve))]


def _row(well: Well, curve: Curve, is_chosen: bool) -> list[str]:
    present = np.isfinite(curve.values)
    values, depth = np.sort(curve.values[present]), well.depth[present]
    row = [curve.mnemonic, curve.unit, f"{role_of(curve, well) or ''}{' *' * is_chosen}"]
    if not values.size:
        return [*row, "", "", "", "", "", "0", ""]
    median = values[(values.size - 1) // 2] / 2 + values[values.size // 2] / 2
    row += [f"{value:.7g}" if abs(value) >= 1e4 else f"{value:.5g}" for value in (values[0], median, values[-1])]
    return [*row, f"{depth[0]:.8g}", f"{depth[-1]:.8g}", str(values.size), str(len(_gaps(well, curve)))]


def _depth_lines(well: Well) -> list[str]:
    depth, step = well.depth, constant_step(well.depth)
    spacing = f", step {step:g}" if step else f", irregular, usual step {well.step:g}" if depth.size > 1 else ""
    lines = [f"Depths  {depth[0]:.10g} to {depth[-1]:.10g} {well.depth_unit}, {depth.size} rows{spacing}"]
    jumps = np.flatnonzero(np.diff(depth) > 2.5 * well.step)
    if jumps.size:
        lines.append(f"No rows {_spans(list(zip(depth[jumps].tolist(), depth[jumps + 1].tolist(), strict=True)))}")
    return lines


def describe(well: Well, *, with_header: bool) -> tuple[str, list[str]]:
    """The text for standard output, and the warnings."""
    chosen, warnings = _choices(well)
    rows = [list(map(plain_text, _row(well, curve, curve.mnemonic in chosen))) for curve in well.curves]
    lines = [f"Well    {plain_text(well.name)}", *_depth_lines(well), ""]
    if rows:
        lines.append(tabulate(rows, _HEADINGS, disable_numparse=True, colalign=["left"] * 3 + ["right"] * 7))
    else:
        lines.append("The file has no curve beside the depth.")
    if chosen:
        lines += ["", "* taken for this role unless you name another curve"]
    gaps = [f"  {curve.mnemonic}: {_spans(spans)}" for curve in well.curves if (spans := _gaps(well, curve))]
    if gaps:
        lines += ["", "Gaps", *map(str.rstrip, gaps)]
    if with_header and well.header:
        items = [(key, value, getattr(value, "unit", "")) for key, value in well.header.items()]
        lines += ["", "Header", *(f"  {plain_text(f'{key}: {value} {unit}')}" for key, value, unit in items)]
    return "\n".join(lines), list(dict.fromkeys([*well.warnings, *warnings]))
