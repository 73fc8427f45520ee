"""The listings of depth matching."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from algol_ports.depth_matching import ColumnMatch, CoreMatch, LogMatch, Regression, Shift
from algol_ports.depth_matching.internal import given_of
from emulator import Listing

_DEPTHS_LISTED = 21


def _opening(
    listing: Listing, match: LogMatch | CoreMatch | ColumnMatch, rule: str, facts: Sequence[tuple[str, object]]
) -> None:
    well, shape = given_of(match).well, given_of(match).shape
    method = "D. Szendro, relative depth matching: "
    method += "the paper's iteration from no shift" if shape.plain else "search, then Taylor steps"
    if isinstance(match, LogMatch) and shape.is_free and any(own.degree is None for own in match.shifts.values()):
        method = "a local shift: the mean of all paths through the lags, each weighed by its fit"
    listing.section("Task")
    listing.facts(
        [
            ("Logs", f"{well.depth[0]:.2f} to {well.depth[-1]:.2f} {well.depth_unit}, {well.depth.size} depths"),
            *facts,
            ("Method", method),
            ("Largest shift allowed", f"{shape.limit:.4g} {well.depth_unit}"),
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


def _details(listing: Listing, subject: str, shift: Shift, match: LogMatch | CoreMatch | ColumnMatch) -> None:
    shape, unit = given_of(match).shape, given_of(match).well.depth_unit
    is_local = shift.degree is None and shape.spline is None
    listing.section(f"Shift of {subject}")
    chosen = ", chosen from the data" if shape.spline is None and shape.degree is None else ""
    listing.facts([("Form", _form(shift) + chosen), ("Evidence over chance", f"{shift.evidence:.1f} nats")])
    errors, terms = np.sqrt(shift.covariance.diagonal()), range(shift.coefficients.size)
    if is_local:
        listing.paragraph(f"The shift and its standard error are in {unit}.")
    elif shift.powers is None:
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
        depth = np.linspace(shift.top, shift.base, _DEPTHS_LISTED + is_local * min(shift.coefficients.size // 4, 80))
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


def _logs(listing: Listing, match: LogMatch) -> None:
    well, fixed = match.well, given_of(match).to
    facts = [
        ("Moved", ", ".join(match.shifts)),
        ("Matched to", ", ".join(fixed) or "each other, with a mean shift of zero"),
        ("Carried", ", ".join(f"{name} with {leader}" for name, leader in match.carried.items()) or "none"),
    ]
    _opening(listing, match, "corrected(z) = recorded(z + shift)", facts)
    _overview(listing, "Curve", match.shifts, well.depth_unit)
    for name, shift in match.shifts.items():
        _details(listing, name, shift, match)
        _regression(listing, match.regressions[name])


def _core(listing: Listing, match: CoreMatch, where: str) -> None:
    given = given_of(match)
    well, depth, values, by = given.well, given.depths, given.values, given.labels or None
    label = match.regression.target.removeprefix("ln " * given.logarithmic)
    facts = [
        ("Plugs", f"{depth.size}{where}, {np.isfinite(values).sum()} with {label}"),
        ("Matched to", ", ".join(match.regression.slopes)),
    ]
    _opening(listing, match, "log depth = core depth + shift", facts)
    _overview(listing, "Run", {name or "all": shift for name, shift in match.shifts.items()}, well.depth_unit)
    for name, shift in match.shifts.items():
        if by is None or shift.degree:
            _details(listing, "the core" if by is None else f"run {name}", shift, match)
    _regression(listing, match.regression)
    listing.section("Plugs")
    columns = (by or [""] * depth.size, depth, match.shift, match.error, depth + match.shift, values, match.predicted)
    listing.table(
        ("Run", "Core depth", "Shift", "S.e.", "Log depth", label, "From logs"),
        zip(*columns, strict=True),
        ("", ".2f", ".3f", ".3f", ".2f", ".5g", ".4g"),
    )


def _column(listing: Listing, match: ColumnMatch, where: str) -> None:
    well, tops, codes = given_of(match).well, given_of(match).depths, given_of(match).labels
    facts = [("Layers", f"{len(codes)}{where}"), ("Matched to", ", ".join(match.means))]
    _opening(listing, match, "log depth = column depth + shift", facts)
    _overview(listing, "", {"column": match.shift}, well.depth_unit)
    _details(listing, "the column", match.shift, match)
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


def list_match(listing: Listing, match: LogMatch | CoreMatch | ColumnMatch, table: str = "") -> None:
    """`table` names the file of plugs or layers."""
    where = f" in {table}" * bool(table)
    if isinstance(match, LogMatch):
        _logs(listing, match)
    elif isinstance(match, CoreMatch):
        _core(listing, match, where)
    else:
        _column(listing, match, where)
