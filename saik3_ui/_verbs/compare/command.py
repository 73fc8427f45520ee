"""Set SAIK-3's porosity, clay and saturation beside those of the interval inversion, in one chart.

Neither is the truth: this shows where the method of 1975 and the modern one agree. Writes result.las (both sets of
curves, at SAIK-3's depths), listing.txt, chart.png and summary.json.

  saik3 run well.las --out old && saik3 invert well.las --out new && saik3 compare old new --out both
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, astuple
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from saik3_ui._shared.options import add_output_options, number, output_of
from saik3_ui._shared.report import open_report
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.compare.tables import QUANTITIES, difference, side_by_side
from tapes import InputError, Well, read_well, write_well

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("well", type=Path, metavar="SAIK3", help="the output folder of `saik3 run`, or its result.las")
    parser.add_argument("modern", type=Path, metavar="MODERN", help="that of `saik3 invert`")
    parser.add_argument("--top", type=number, metavar="DEPTH", help="first depth to use, in SAIK3's unit")
    parser.add_argument("--base", type=number, metavar="DEPTH", help="last depth to use, in SAIK3's unit")
    add_output_options(parser)


def _result(path: Path, mnemonic: str, verb: str) -> Well:
    well = read_well(path)
    if mnemonic not in well:
        raise InputError(
            f"{path} has no {mnemonic}, so `saik3 {verb}` did not write it; give run's result, then invert's"
        )
    return well


def _doubts(paths: Sequence[Path]) -> str:
    """How many warnings came with the two results, where their summaries still lie beside them."""
    counts = []
    for method, path in zip(("SAIK-3", "the inversion"), paths, strict=True):
        with suppress(OSError, ValueError, KeyError, TypeError):
            if count := len(json.loads(path.with_name("summary.json").read_bytes())["warnings"]):
                counts.append(f"{method} gave {count} warning{'s' * (count > 1)}")
    return f"{' and '.join(counts)}: see the listing{'s' * (len(counts) > 1)}" if counts else ""


def execute(args: Namespace) -> None:
    paths = [path / "result.las" if path.is_dir() else path for path in (args.well, args.modern)]
    old, new = _result(paths[0], "KPN", "run").between(args.top, args.base), _result(paths[1], "POR", "invert")
    both = side_by_side(old, new)
    found = {
        name: difference(both[first].values, both[second].values)
        for name, (_, first, second) in QUANTITIES.items()
        if first in both
    }
    porosity, name = found["porosity"], both.name or paths[0].name
    with open_report(output_of(args), name, paths) as report:
        if old.name and new.name and old.name != new.name:
            report.warn(f"the results are of wells with different names, {old.name} and {new.name}")
        report.summary |= {name: asdict(own) for name, own in found.items()}
        write_well(both, report.path("result.las"))
        listing = report.listing
        listing.facts([("Well", name), ("Depths", f"{both.depth[0]:.8g} to {both.depth[-1]:.8g} {both.depth_unit}")])
        if "FLAG" in both:
            listing.facts([("Flagged by the inversion", f"{np.mean(both['FLAG'].values > 0):.0%} of the depths")])
        if doubts := _doubts(paths):
            listing.facts([("Caution", doubts)])
        listing.section("SAIK-3 beside the inversion")
        listing.table(
            ["Quantity", "Curves", "Depths", "SAIK-3", "Inversion", "Bias", "RMS", "Correlation"],
            [[QUANTITIES[key][0], ", ".join(QUANTITIES[key][1:]), *astuple(own)] for key, own in found.items()],
            ".3f",
        )
        listing.printer.print()
        listing.paragraph(
            "Means over the depths where both have a value. Bias and RMS are of SAIK-3 less the inversion. Neither is "
            "the truth: the figures measure agreement."
        )

        def draw() -> Figure:
            from saik3_ui._verbs.compare.chart import comparison

            return comparison(f"SAIK-3 beside the interval inversion: {name}", both, porosity, doubts)

        report.chart(draw)
    show(
        f"porosity at {porosity.depths:,} depths: SAIK-3 {porosity.saik3_mean:.3f}, inversion "
        f"{porosity.modern_mean:.3f}, RMS difference {porosity.rms:.3f}"
    )
