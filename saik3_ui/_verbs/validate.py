"""Recompute the numbers that the source papers print, with this program's own code, and report how each compares.

The exit status is 1 if a figure that should agree does not.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from saik3_ui._listings.validate import report
from saik3_ui._report import plain
from saik3_ui._terminal import progress, show, tell
from saik3_ui._validation.figure import AGREES, Figure
from saik3_ui._validation.gather import gather, passed, tally
from saik3_ui._version import VERSION
from tapes._names import latin

JSON_FORMAT = 1
MISMATCH = 1


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of the report")
    parser.add_argument(
        "--source",
        type=latin,
        action="append",
        default=[],
        metavar="AUTHOR",
        help="only this paper: dobroka, frydecki, szendro or vermes (repeatable)",
    )


def _as_json(content: dict[str, object]) -> str:
    return json.dumps(plain({"format_version": JSON_FORMAT, "saik3_version": VERSION, **content}), indent=2)


def _described(figure: Figure) -> dict[str, object]:
    reason = "" if figure.status == AGREES else figure.reason
    return asdict(figure) | {"reason": reason, "status": figure.status, "failed": figure.fails}


def execute(args: Namespace) -> int:
    with progress("recomputing") as advance:
        figures = gather(args.source, advance)
    counts, success = tally(figures), passed(figures)
    if args.json:
        show(_as_json({"passed": success, "counts": counts, "figures": [_described(figure) for figure in figures]}))
    else:
        show(report(figures))
    if not success:
        tell(f"saik3 validate: failed: {counts[AGREES]} figures agree, and {counts['failed']} that should do not")
    return 0 if success else MISMATCH
