"""The actions of `saik3 tape`. Each docstring is the action's help."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from saik3_ui._shared.report import output_file
from saik3_ui._shared.terminal import show, tell, warn
from saik3_ui._verbs.tape.listing import Inspection, learned_table, merging_table, ranking_table
from saik3_ui._verbs.tape.tables import numbers_csv
from tapes import InputError, MethodError
from tapes.internal.paper import (
    BUILT_IN,
    METRES_PER_FRAME,
    MOST_FRAMES,
    Job,
    Reel,
    draw_svg,
    draw_text,
    frame_place,
    is_drawing,
    labels_of,
    learn_from_numbers,
    learn_from_transcript,
    merge_reads,
    open_job,
    parse_drawing,
    parse_orientation,
    rank,
    read_frames,
    read_image,
    read_reel,
    refuse_misfit,
    rivals,
    salvaged_text,
    table_text,
    typed_text,
    with_leader,
)
from tapes.paper import encode, load_code

_MOST_SVG_FRAMES = 20_000
_BEST_READINGS = 6


def _typed(path: Path) -> str:
    if str(path) == "-":
        data = sys.stdin.buffer.read(MOST_FRAMES + 1)
    else:
        with path.open("rb") as file:
            data = file.read(MOST_FRAMES + 1)
    if len(data) > MOST_FRAMES:
        raise InputError(f"{path} has over {MOST_FRAMES:,} bytes, more than any job on paper; check the file")
    return typed_text(data, str(path))


def _write(data: bytes, path: Path, inputs: Sequence[Path | str | None]) -> None:
    """`inputs` may hold options that were left out, and names of built-in codes."""
    with output_file(path, [Path(source) for source in inputs if source and Path(source).exists()]) as scratch:
        scratch.write_bytes(data)


def _deliver(text: str, path: Path | None, inputs: Sequence[Path | str | None]) -> None:
    if path:
        _write(text.encode(), path, inputs)
        tell(f"wrote {path}")
    else:
        show(text, end="")


def _opened(args: Namespace, reels: Sequence[Reel], *, prose: bool = True) -> Job:
    orientation = parse_orientation(args.orientation) if args.orientation else None
    job = open_job(reels, args.code, orientation, prose=prose)
    if job.choice and job.fits:
        tell(f"read as {job.choice}")
    return job


def _one_tape(args: Namespace) -> tuple[bytes, Job]:
    image = read_image(args.tape)
    job = _opened(args, [Reel(str(args.tape), image)], prose=False)
    for warning in job.warnings:
        warn(warning)
    return image, job


def _whole_job(args: Namespace) -> tuple[list[Path], Job]:
    paths = [args.tape, *args.further, *args.reel]
    job = _opened(args, [read_reel(path) for path in paths])
    if not (args.salvage and args.code):
        refuse_misfit(job)
    for warning in (*job.warnings, *job.reading.doubts()):
        warn(warning)
    if not args.salvage:
        job.reading.refuse_damage()
    return paths, job


def punch(args: Namespace) -> None:
    """Punch a text on a tape.

    A drawing, as `draw` prints it or as typed by eye, is punched hole for hole. `saik3 convert` punches a well.
    """
    text, code = _typed(args.text), load_code(args.code)
    if is_drawing(text[:4096]):
        image, how = parse_drawing(text, str(args.text)), "as drawn"
    else:
        image, how = (
            with_leader(encode(text, code), code),
            f"in the {code.name}{' (provisional)' * code.provisional} code",
        )
    _write(image, args.tape, [args.text, args.code])
    tell(f"wrote {args.tape}: {len(image)} frames, {len(image) * METRES_PER_FRAME:.2f} m, {how}")


def read(args: Namespace) -> None:
    """Print the text of a tape.

    Damage stops it. With --salvage each damaged number is printed as `gap`, other damage as U+FFFD, and all is listed.
    """
    paths, job = _whole_job(args)
    text, notes = salvaged_text(job.reading)
    _deliver(text, args.out, [*paths, args.code])
    for note in notes:
        warn(note)


def numbers(args: Namespace) -> None:
    """Print the numbers of a tape in any grammar, as CSV.

    A run is a stretch of lines that hold only numbers, between other text or blank tape. With a column named DEPTH,
    or with --top and --step, the CSV is a well that every verb reads.
    """
    paths, job = _whole_job(args)
    _deliver(numbers_csv(job.reading, args), args.out, [*paths, args.code])
    for note in salvaged_text(job.reading)[1]:
        warn(note)


def inspect(args: Namespace) -> None:
    """List leader, blocks, shifts, deletes, unknown frames and damage.

    Offsets count the file's frames from 0. Distances take ten frames an inch.
    """
    _, job = _one_tape(args)
    show(Inspection(job, in_full=args.all).text())
    for doubt in job.reading.doubts():
        warn(doubt)


def identify(args: Namespace) -> None:
    """Rank the codes and orientations that a tape may be in.

    known: frames that the code has. parity, unknown: frames that break its parity, or that it lacks. sense: text in
    well-formed words and numbers. smooth: 0 for numbers in random order. Exit status 3 if no reading fits.
    """
    codes = [load_code(name) for name in dict.fromkeys([*BUILT_IN, *args.code])]
    ranking = rank(read_image(args.tape), codes)
    show(ranking_table(ranking if args.all else ranking[:_BEST_READINGS]))
    if not ranking[0].fits:
        raise MethodError(f"no known code fits {args.tape} in any orientation; `saik3 tape learn` makes a table")
    if others := rivals(ranking):
        show(f"\nUnclear: {ranking[0]}, or {others[0]}. Read it both ways, with --code and --orientation.")
    else:
        show(f"\nClear: {ranking[0]}.")


def learn(args: Namespace) -> None:
    """Write a code table for a tape.

    With --transcript the table has the characters of that text. Without, the tape must hold smooth logs, and the
    table has the digits, the point, the signs and the separators, each with its confidence.
    """
    image = read_image(args.tape)
    if args.transcript:
        source = f"Learned from {args.tape.name} and the transcript {args.transcript.name}."
        learned = learn_from_transcript(image, _typed(args.transcript), source)
    else:
        learned = learn_from_numbers(image, f"Learned from the statistics of {args.tape.name}.", mirrored=args.mirrored)
    reading = read_frames(image[::-1] if learned.tail_first else image, learned.code, prose=True)
    (show if args.out else tell)(learned_table(learned, reading))
    _deliver(table_text(learned), args.out, [args.tape, args.transcript])
    for warning in learned.warnings:
        warn(warning)
    options = f"--code {args.out or 'TABLE'} --orientation {'tail-first' if learned.tail_first else 'upright'}"
    tell(f"read it with: saik3 tape read {args.tape} {options}{' --salvage' * bool(reading.damaged.size)}")


def draw(args: Namespace) -> None:
    """Show the holes of a tape and their characters, as text or SVG.

    The holes are those of the file, whatever its orientation. Every action reads the text form back.
    """
    image, job = _one_tape(args)
    offsets = range(len(image))[args.first :][: args.frames]
    if not offsets:
        raise InputError(f"{args.tape} has {len(image)} frames, so --first must be below that")
    upright = (len(image) - 1 - at for at in offsets) if job.orientations[0].tail_first else offsets
    frames, labels = image[offsets.start : offsets.stop], labels_of(job.reading, upright)
    if args.out and args.out.suffix.lower() == ".svg":
        if len(frames) > _MOST_SVG_FRAMES:
            raise InputError(f"an SVG holds up to {_MOST_SVG_FRAMES:,} frames; choose a part with --first and --frames")
        code = job.reading.code
        title = f"{args.tape.name}, read as {code.name}{' (provisional)' * code.provisional}, {job.orientations[0]}"
        drawing = draw_svg(frames, labels, title, args.first)
    else:
        drawing = draw_text(frames, labels, args.first)
    _deliver(drawing, args.out, [args.tape, args.code])


def merge(args: Namespace) -> None:
    """Make one tape of several reads, by vote.

    Reads may differ in leader and orientation, skip or double frames, or be of overlapping pieces. The code need not
    be known. Two reads settle a wrong hole by parity; a skipped frame takes three.
    """
    if len(args.tapes) < 2:
        raise InputError("a vote needs two reads or more; name them all")
    names = list(map(str, args.tapes))
    merged = merge_reads([read_image(path) for path in args.tapes], names)
    places = ", ".join(map(frame_place, merged.unsettled[:10])) + " and more" * (len(merged.unsettled) > 10)
    if merged.unsettled and not args.salvage:
        raise MethodError(
            f"the vote leaves {len(merged.unsettled)} frames of the merged tape open: {places}; add another read, or "
            "give --salvage to write them as damage"
        )
    _write(merged.image, args.out, args.tapes)
    show(merging_table(merged, names))
    if merged.unsettled:
        warn(f"{len(merged.unsettled)} frames that the vote leaves open were written as damage: {places}")
    if merged.parity_errors:
        warn(f"parity errors that no read mends: {merged.parity_errors}; `saik3 tape inspect` lists them")
    tell(f"wrote {args.out}: {len(merged.image)} frames")
