"""The command line of `saik3 tape scan`."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from saik3_ui._shared.attendant import hand_over
from saik3_ui._shared.terminal import show, tell, warn


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("images", type=Path, nargs="+", metavar="IMAGE", help="PNG, JPEG or TIFF files, in the order of the tape")
    add("--out", type=Path, required=True, metavar="TAPE", help="the tape image to write")
    add("--check", type=Path, metavar="FILE", help="the check picture to write, a PNG (default: TAPE-check.png)")
    add("--tracks", type=int, choices=(5, 6, 7, 8), help="the tape's tracks (default: found)")
    add("--backwards", action="store_true", help="read each strip from the right, or from below")
    add("--no-overlap", action="store_true", help="put strips end to end, even where they share frames")
    add(
        "--hole",
        type=_hole,
        action="append",
        default=[],
        metavar="FRAME:TRACK=0|1",
        help="set a place to paper (0) or a hole (1), which clears its doubt (repeatable)",
    )


def _hole(text: str) -> tuple[tuple[int, int], bool]:
    if not (parts := re.fullmatch(r"(\d{1,9}):(\d{1,9})=([01])", "".join(text.split()))):
        raise ArgumentTypeError(f"{text!r} is not FRAME:TRACK=0 or 1; 17:6=1 sets a hole in track 6 of frame 17")
    return (int(parts[1]), int(parts[2])), parts[3] == "1"


def scan(args: Namespace) -> None:
    """Read a tape from scans or photographs.

    Strips are read from the left and follow from the top; upright ones are read from the top and follow from the left.
    Pieces that overlap are joined. A check picture shows every hole that was read, and marks the doubtful ones.
    A picture needs 75 dpi or more, and may have 150 million pixels.
    """
    from saik3_ui._verbs.tape.scan_report import check_path, save_scan, scan_listing
    from tapes.internal.scans import read_scans

    check = check_path(args.out, args.check)
    tape = read_scans(args.images, tracks=args.tracks, backwards=args.backwards, overlaps=not args.no_overlap)
    tape = tape.corrected(dict(args.hole))
    checks = save_scan(tape, args.out, check, args.images)
    hand_over(tape)
    show(scan_listing(tape))
    for warning in tape.warnings:
        warn(warning)
    tell(f"wrote {args.out}: {len(tape.frames)} frames; to check them, see {', '.join(map(str, checks))}")
