"""The report of `saik3 validate --against`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from emulator import Listing
from emulator.internal import LinePrinter
from saik3_ui._validation.figure import AGREES, DIFFERS
from saik3_ui._verbs.validate.columns import CLASS
from saik3_ui._verbs.validate.comparison import Comparison, CurveComparison
from saik3_ui._verbs.validate.enlargements import Trial, conclusion
from tapes import Well
from tapes.common.version import VERSION

_LETTERS = {1.0: "A", 2.0: "B", 3.0: "C"}
_RULES = (
    "Differences are the results less the run, as fractions. The tolerance is half a unit of the last printed digit, "
    "plus --tolerance. At a depth between two samples of the run, a value agrees if it lies between theirs. A value "
    "where the run has a blank differs."
)


def _described(path: Path, well: Well) -> str:
    return f"{path.name or path}, {well.depth[0]:.10g} to {well.depth[-1]:.10g} {well.depth_unit}, step {well.step:.4g}"


def _value(curve: str, value: float) -> str:
    if math.isnan(value):
        return "blank"
    return _LETTERS.get(value, f"{value:g}") if curve == CLASS else f"{value:.4f}"


def _differences(listing: Listing, curve: CurveComparison, depth_unit: str) -> None:
    worst, count = curve.worst(), int(curve.differs.sum())
    listing.section(
        f"Where {curve.curve} differs" + (f": the worst {len(worst)} of {count} depths" * (count > len(worst)))
    )
    heading = f"{'depth ' + depth_unit:>12}{'results':>10}{'run':>10}"
    lines = [f"{depth:12.10g}" + "".join(f"{_value(curve.curve, v):>10}" for v in pair) for depth, *pair in worst]
    listing.ruled([heading, "-" * len(heading)], lines)


def _enlargements(listing: Listing, trials: Sequence[Trial]) -> None:
    listing.section("Readings of the step enlargement")
    listing.table(
        ("reading", "step", "is yours", "your depths off its samples", "values", "differ"),
        [
            (
                t.enlargement,
                t.step,
                "yes" if t.same_step else "no",
                t.depths_between,
                t.values_compared,
                t.values_differing,
            )
            for t in trials
        ],
        "g",
    )
    listing.printer.print()
    listing.paragraph(f"{conclusion(trials)}.")


def verdict(comparison: Comparison) -> str:
    status = AGREES if comparison.passed else DIFFERS
    names = ", ".join(curve.curve for curve in comparison.curves if curve.status == status)
    return f"the run {status} {'with' if comparison.passed else 'from'} these results in {names}"


def report(
    comparison: Comparison,
    results: tuple[Path, Well],
    run: tuple[Path, Well],
    warnings: Sequence[str],
    trials: Sequence[Trial],
) -> str:
    listing = Listing(LinePrinter(f"saik3 {VERSION}: a run held against your results"))
    listing.facts([("results", _described(*results)), ("run", _described(*run))])
    depths = comparison.depths
    listing.facts(
        [
            ("depths on a sample of the run", depths["on_sample"]),
            ("depths between its samples", depths["between_samples"]),
            ("depths outside it", depths["outside"]),
        ]
    )
    for warning in warnings:
        listing.warning(warning)
    for curve in comparison.curves:
        if curve.status == DIFFERS:
            _differences(listing, curve, results[1].depth_unit)
    if trials:
        _enlargements(listing, trials)
    listing.section("Curve by curve")
    listing.table(
        ("curve", "column", "read as", "depths", "differ", "blank", "tolerance", "mean", "rms", "largest", "status"),
        [(c.curve, c.column[:10], c.scale, *c.statistics.values(), c.status) for c in comparison.curves],
        ".5f",
    )
    listing.printer.print()
    listing.paragraph(_RULES)
    listing.paragraph(f"{verdict(comparison)}.", "" if comparison.passed else "*** ")
    return listing.printer.text.rstrip("\n")
