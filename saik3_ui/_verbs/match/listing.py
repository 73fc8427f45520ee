"""The listings of depth matching."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping, Sequence

import numpy as np

from algol_ports.depth_matching import ColumnMatch, CoreMatch, LogMatch, Regression, Shift
from algol_ports.depth_matching.internal import default_limit
from emulator import Listing
from tapes import Well
from tapes.common.arrays import Floats

_DEPTHS_LISTED = 21


def _opening(listing: Listing, well: Well, args: Namespace, rule: str, facts: Sequence[tuple[str, object]]) -> None:
    method = "the paper's iteration from no shift" if args.plain else "search, then Taylor steps"
    listing.section("Task")
    listing.facts(
        [
            ("Logs", f"{well.depth[0]:.2f} to {well.depth[-1]:.2f} {well.depth_unit}, {well.depth.size} depths"),
            *facts,
            ("Method", f"D. Szendro, relative depth matching: {method}"),
            ("Largest shift allowed", f"{args.max_shift or default_limit(well):.4g} {well.depth_unit}"),
            ("Sign", rule),
        ]
    )


def _form(shift: Shift) -> str:
    if shift.degree is None:
        return f"spline, {shift.coefficients.size - 3} spans"
    return f"degree {shift.degree}"


def _overview(listing: Listing, heading: str, shifts: Mapping[str, Shift], unit: str) -> None:
    listing.section(f"Shifts, {unit}")
    rows = []
    for name, shift in shifts.items():
        values, error = shift.at(shift.depths()), shift.error_at(shift.depths()).mean()
        sizes = values.min(), values.mean(), values.max(), error
        rows.append((name, shift.top, shift.base, _form(shift), *sizes, "see the warnings" if shift.doubtful else ""))
    headings = (heading, "Top", "Base", "Form", "Least", "Mean", "Greatest", "Mean s.e.", "")
    listing.table(headings, rows, ("", ".2f", ".2f", "", ".3f", ".3f", ".3f", ".3f", ""))


def _details(listing: Listing, subject: str, shift: Shift, args: Namespace, unit: str) -> None:
    listing.section(f"Shift of {subject}")
    chosen = ", chosen from the data" if shift.degree is not None and args.degree is None else ""
    listing.facts([("Form", _form(shift) + chosen), ("Evidence over chance", f"{shift.evidence:.1f} nats")])
    errors, terms = np.sqrt(shift.covariance.diagonal()), range(shift.coefficients.size)
    if shift.powers is None:
        spacing = (shift.base - shift.top) / (shift.coefficients.size - 3)
        listing.paragraph(f"Cubic B-splines, each centred on its knot. Coefficients are in {unit}.")
        knots = shift.top + spacing * (np.array(terms) - 1)
        listing.table(("Knot", "Coefficient", "S.e."), zip(knots, shift.coefficients, errors, strict=True), ".3f")
    else:
        listing.paragraph(
            f"Legendre coefficients are in {unit}, with -1 at {shift.top:.4f} and 1 at {shift.base:.4f}. "
            f"The powers are those of equation 3.7, with X = depth - {shift.top:.4f}."
        )
        rows = zip(terms, shift.coefficients, errors, shift.powers, strict=True)
        listing.table(("Term", "Legendre", "S.e.", "Power"), rows, ("", ".4f", ".4f", ".9e"))
    if shift.degree != 0:
        depth = np.linspace(shift.top, shift.base, _DEPTHS_LISTED)
        notes = np.where(shift.in_doubt(depth), "in doubt", "")
        listing.printer.print()
        along = zip(depth, shift.at(depth), shift.error_at(depth), notes, strict=True)
        listing.table(("Depth", "Shift", "S.e.", ""), along, (".2f", ".3f", ".3f", ""))


def _regression(listing: Listing, fit: Regression) -> None:
    listing.section(f"Regression of {fit.target}, after matching")
    listing.facts(
        [
            ("Correlation before", f"{fit.correlation_before:.4f}"),
            ("Correlation after", f"{fit.correlation_after:.4f}"),
            ("Points", fit.count),
        ]
    )
    listing.table(("Term", "Coefficient"), [("constant", fit.intercept), *fit.slopes.items()])


def list_logs(listing: Listing, well: Well, match: LogMatch, args: Namespace) -> None:
    fixed = [name for name in dict.fromkeys(well[name].mnemonic for name in args.to) if name not in match.shifts]
    facts = [
        ("Moved", ", ".join(match.shifts)),
        ("Matched to", ", ".join(fixed) or "each other, with a mean shift of zero"),
        ("Carried", ", ".join(f"{name} with {leader}" for name, leader in match.carried.items()) or "none"),
    ]
    _opening(listing, well, args, "corrected(z) = recorded(z + shift)", facts)
    _overview(listing, "Curve", match.shifts, well.depth_unit)
    for name, shift in match.shifts.items():
        _details(listing, name, shift, args, well.depth_unit)
        _regression(listing, match.regressions[name])


def list_core(
    listing: Listing, well: Well, match: CoreMatch, args: Namespace, depth: Floats, values: Floats, by: list[str] | None
) -> None:
    facts = [
        ("Plugs", f"{depth.size} in {args.table.name}, {np.isfinite(values).sum()} with {args.value}"),
        ("Matched to", ", ".join(match.regression.slopes)),
    ]
    _opening(listing, well, args, "log depth = core depth + shift", facts)
    _overview(listing, "Run", {name or "all": shift for name, shift in match.shifts.items()}, well.depth_unit)
    for name, shift in match.shifts.items():
        if by is None or shift.degree:
            _details(listing, "the core" if by is None else f"run {name}", shift, args, well.depth_unit)
    _regression(listing, match.regression)
    listing.section("Plugs")
    columns = (by or [""] * depth.size, depth, match.shift, match.error, depth + match.shift, values, match.predicted)
    listing.table(
        ("Run", "Core depth", "Shift", "S.e.", "Log depth", args.value, "From logs"),
        zip(*columns, strict=True),
        ("", ".2f", ".3f", ".3f", ".2f", ".5g", ".4g"),
    )


def list_column(
    listing: Listing, well: Well, match: ColumnMatch, args: Namespace, tops: Floats, codes: Sequence[str]
) -> None:
    facts = [("Layers", f"{len(codes)} in {args.table.name}"), ("Matched to", ", ".join(match.means))]
    _opening(listing, well, args, "log depth = column depth + shift", facts)
    _overview(listing, "", {"column": match.shift}, well.depth_unit)
    _details(listing, "the column", match.shift, args, well.depth_unit)
    listing.section("Correlation of each curve with the rock types")
    fits = [(fit.target, fit.correlation_before, fit.correlation_after) for fit in match.regressions.values()]
    listing.table(("Curve", "Before", "After"), fits, ".4f")
    listing.section("Mean readings after matching (geometric for a resistivity)")
    rocks = next(iter(match.means.values()))
    means = [(rock, *(own[rock] for own in match.means.values())) for rock in rocks]
    listing.table(("Rock type", *match.means), means, ("", *[".5g"] * len(match.means)))
    listing.section("Layers")
    listing.table(
        ("Given top", "Shift", "S.e.", "Top", "Base", "Rock type"),
        zip(tops, match.tops - tops, match.shift.error_at(tops), match.tops, match.bases, codes, strict=True),
        (".2f", ".3f", ".3f", ".2f", ".2f", ""),
    )
