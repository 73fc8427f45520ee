"""Set SAIK-3's porosity, clay and saturation beside those of the interval inversion, in one chart.

Neither is the truth: this shows where the method of 1975 and the modern one agree. Writes result.las (both sets of
curves, at SAIK-3's depths), listing.txt, chart.png and summary.json.

  saik3 run well.las --out old && saik3 invert well.las --out new && saik3 compare old new --out both
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from saik3_ui._shared.options import add_output_options, number, output_of
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.compare.settings import Settings
from saik3_ui._verbs.compare.work import perform


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("well", type=Path, metavar="SAIK3", help="the output folder of `saik3 run`, or its result.las")
    parser.add_argument("modern", type=Path, metavar="MODERN", help="that of `saik3 invert`")
    parser.add_argument("--top", type=number, metavar="DEPTH", help="first depth to use, in SAIK3's unit")
    parser.add_argument("--base", type=number, metavar="DEPTH", help="last depth to use, in SAIK3's unit")
    add_output_options(parser)


def execute(args: Namespace) -> None:
    show(perform(Settings(args.well, args.modern, args.top, args.base), output_of(args)))
