"""The work of each action of `saik3 tape`, from plain values. Nothing here prints but through a `Voice`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from saik3_ui._shared.attendant import hand_over
from saik3_ui._shared.report import output_file
from saik3_ui._verbs.tape.listing import Inspection, learned_table, merging_table, ranking_table
from saik3_ui._verbs.tape.settings import Selection, TapeSource, Voice
from saik3_ui._verbs.tape.tables import numbers_csv
from tapes import InputError, MethodError
from tapes.internal.paper import (
    BUILT_IN,
    METRES_PER_FRAME,
    MOST_FRAMES,
    SOUND,
    Job,
    Reel,
    draw_svg,
    draw_text,
    file_bytes,
    fitting_job,
    frame_place,
    is_drawing,
    judge,
    labels_of,
    learn_code,
    merge_reads,
    open_job,
    parse_drawing,
    parse_orientation,
    read_image,
    read_reel,
    refuse_damaged_numbers,
    salvaged_text,
    title_of,
    typed_text,
    with_leader,
)
from tapes.paper import encode, load_code

_MOST_SVG_FRAMES = 20_000
_BEST_READINGS = 6


def _typed(path: Path) -> str:
    data = sys.stdin.buffer.read(MOST_FRAMES + 1) if str(path) == "-" else file_bytes(path)
    if len(data) > MOST_FRAMES:
        raise InputError(f"the input has over {MOST_FRAMES:,} bytes, more than any job on paper; check it")
    return typed_text(data, str(path))


def _write(data: bytes, path: Path, inputs: Sequence[Path | str | None]) -> None:
    """`inputs` may hold options that were left out, and names of built-in codes."""
    with output_file(path, [Path(source) for source in inputs if source and Path(source).exists()]) as scratch:
        scratch.write_bytes(data)


def _deliver(text: str, path: Path | None, inputs: Sequence[Path | str | None], voice: Voice) -> None:
    if path:
        _write(text.encode(), path, inputs)
        voice.tell(f"wrote {path}")
    else:
        voice.show(text)


def _warn_of(warnings: Iterable[str], voice: Voice) -> None:
    for warning in warnings:
        voice.warn(warning)


def _noted(reel: Reel, voice: Voice) -> Reel:
    if reel.note:
        voice.tell(reel.note)
    return reel


def _image(path: Path, form: str | None, voice: Voice) -> bytes:
    reel = _noted(read_image(path, form), voice)
    _warn_of(reel.warnings, voice)
    return reel.image


def _one_tape(source: TapeSource, voice: Voice) -> tuple[bytes, Job]:
    """The frames of a file, and their likeliest reading, whether or not it fits."""
    image = _image(source.paths[0], source.form, voice)
    orientation = parse_orientation(source.orientation) if source.orientation else None
    job = open_job([Reel(str(source.paths[0]), image)], source.code, orientation)
    if job.choice and not job.misfit:
        voice.tell(f"read as {job.choice}")
    _warn_of(filter(None, [job.misfit, *job.warnings]), voice)
    return image, job


def _whole_job(source: TapeSource, voice: Voice, *, for_values: bool) -> Job:
    prefers_frames = bool(source.code or source.orientation)
    reels = [_noted(read_reel(path, source.form, prefers_frames=prefers_frames), voice) for path in source.paths]
    orientation = parse_orientation(source.orientation) if source.orientation else None
    job = fitting_job(reels, source.code, orientation, salvage=source.salvage, for_values=for_values)
    if job.choice and not job.misfit:
        voice.tell(f"read as {job.choice}")
    _warn_of(job.warnings, voice)
    return job


def punch(source: Path, tape: Path, code_name: str, form: str | None, voice: Voice) -> None:
    code = load_code(code_name)
    if form not in (None, "text"):
        image, how = _image(source, form, voice), "hole for hole"
    elif is_drawing((text := _typed(source))[:4096]) and not form:
        image, how = parse_drawing(text, str(source)), "as drawn"
    else:
        image, how = with_leader(encode(text, code), code), f"in the {title_of(code)} code"
    _write(image, tape, [source, code_name])
    voice.tell(f"wrote {tape}: {len(image)} frames, {len(image) * METRES_PER_FRAME:.2f} m, {how}")


def read(source: TapeSource, out: Path | None, voice: Voice) -> None:
    reading = _whole_job(source, voice, for_values=False).reading
    if not source.salvage:
        reading.refuse_damage(but=reading.with_cause(*SOUND))
    text, notes = salvaged_text(reading) if source.salvage else (reading.as_printed(), reading.marks())
    _deliver(text, out, source.files, voice)
    _warn_of(notes, voice)


def numbers(source: TapeSource, selection: Selection, out: Path | None, voice: Voice) -> None:
    reading = _whole_job(source, voice, for_values=True).reading
    if not source.salvage:
        refuse_damaged_numbers(reading)
    _deliver(numbers_csv(reading, selection, voice.tell), out, source.files, voice)
    _warn_of(salvaged_text(reading)[1] if source.salvage else reading.marks(), voice)


def inspect(source: TapeSource, in_full: bool, voice: Voice) -> None:
    image, job = _one_tape(source, voice)
    voice.show(Inspection(job, image, in_full=in_full).text() + "\n")
    _warn_of(job.reading.doubts(), voice)


def identify(tape: Path, form: str | None, own_codes: Sequence[str], in_full: bool, voice: Voice) -> None:
    codes = [load_code(name) for name in dict.fromkeys([*BUILT_IN, *own_codes])]
    verdict = judge(_image(tape, form, voice), codes)
    voice.show(f"{ranking_table(verdict.ranking[: None if in_full else _BEST_READINGS])}\n\nTape: {verdict.build}.\n")
    if verdict.misfit:
        raise MethodError(f"no known code fits {tape}: {verdict.misfit}")
    voice.show(f"{verdict}{' Read it both ways, with --code and --orientation.' * bool(verdict.rivals)}\n")


def learn(
    source: TapeSource, transcript: Path | None, start: str | None, mirrored: bool, out: Path | None, voice: Voice
) -> None:
    tape = source.paths[0]
    image = _image(tape, source.form, voice)
    name = f"{tape.name} and the transcript {transcript.name}" if transcript else tape.name
    learned = learn_code(image, name, _typed(transcript) if transcript else None, start, mirrored)
    reading = open_job(
        [Reel(str(tape), image)], learned.code, parse_orientation(learned.orientation), prose=True
    ).reading
    if out:
        voice.show(learned_table(learned, reading) + "\n")
    else:
        voice.tell(learned_table(learned, reading))
    _deliver(learned.toml, out, [tape, transcript, start], voice)
    hand_over(learned)
    _warn_of(learned.warnings, voice)
    is_damaged = reading.damaged.size > reading.with_cause(*SOUND).size
    options = f"--code {out or 'TABLE'} --orientation {learned.orientation}{' --salvage' * is_damaged}"
    voice.tell(f"read it with: saik3 tape read {tape} {options}{f' --form {source.form}' * bool(source.form)}")


def draw(source: TapeSource, first: int, count: int | None, out: Path | None, voice: Voice) -> None:
    image, job = _one_tape(source, voice)
    offsets = range(len(image))[first:][:count]
    if not offsets:
        raise InputError(f"{source.paths[0]} has {len(image)} frames, so --first must be below that")
    upright = (len(image) - 1 - at for at in offsets) if job.orientations[0].tail_first else offsets
    frames = image[offsets.start : offsets.stop]
    # Characters of a code that does not fit would only mislead.
    is_unread = bool(job.misfit) and source.code is None
    labels = [""] * len(frames) if is_unread else labels_of(job.reading, upright)
    if out and out.suffix.lower() == ".svg":
        if len(frames) > _MOST_SVG_FRAMES:
            raise InputError(f"an SVG holds up to {_MOST_SVG_FRAMES:,} frames; choose a part with --first and --frames")
        how = "in no known code" if is_unread else f"read as {title_of(job.reading.code)}, {job.orientations[0]}"
        drawing = draw_svg(frames, labels, f"{source.paths[0].name}, {how}", first)
    else:
        drawing = draw_text(frames, labels, first)
    _deliver(drawing, out, source.files, voice)


def merge(source: TapeSource, out: Path, voice: Voice) -> None:
    if len(source.paths) < 2:
        raise InputError("a vote needs two reads or more; name them all")
    names = list(map(str, source.paths))
    merged = merge_reads([_image(path, source.form, voice) for path in source.paths], names)
    places = ", ".join(map(frame_place, merged.unsettled[:10])) + " and more" * (len(merged.unsettled) > 10)
    if merged.unsettled and not source.salvage:
        raise MethodError(
            f"the vote leaves {len(merged.unsettled)} frames of the merged tape open: {places}; add another read, or "
            "give --salvage to write them as damage"
        )
    _write(merged.image, out, source.paths)
    voice.show(merging_table(merged, names) + "\n")
    if merged.unsettled:
        voice.warn(f"{len(merged.unsettled)} frames that the vote leaves open were written as damage: {places}")
    if merged.parity_errors:
        voice.warn(f"parity errors that no read mends: {merged.parity_errors}; `saik3 tape inspect` lists them")
    voice.tell(f"wrote {out}: {len(merged.image)} frames")
