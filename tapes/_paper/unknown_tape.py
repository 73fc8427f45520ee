"""What a notebook does with a tape of unknown make: identify it, learn its code, and take its numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tapes._paper.code.orientation import ORIENTATIONS, Orientation, parse_orientation
from tapes._paper.code.table import Code, CodeLike, as_code
from tapes._paper.learning.table_writing import Learned
from tapes.common.advice import option
from tapes.common.arrays import Floats, frozen_vector
from tapes.common.checks import check_type
from tapes.common.errors import InputError
from tapes.common.results import Columns, Tabular

# SAIK-3 imports `tapes.paper` for its data tape, so the readers of old tapes are loaded where they are used.
if TYPE_CHECKING:
    from tapes._paper.images.files import Reel

Tape = bytes | bytearray | memoryview | str | PathLike[str]


@dataclass(frozen=True, eq=False)
class Identification(Tabular):
    """What `identify` found. Its table, ``readings``, has the evidence for each code and orientation.

    Attributes
    ----------
    code : Code or None
        None if no code fits.
    orientation : str or None
        ``upright``, or any of ``bit-reversed,tail-first,inverted``.
    clear : bool
        Whether no other reading comes near.
    verdict : str
        All this in a sentence, or what the tape looks like if no code fits.
    tracks : int
        Five to eight.
    parity : str
        ``even``, ``odd``, ``always punched`` or ``none``. It is found even if no code fits.
    text : str
        The tape's text, with U+FFFD for each unknown or damaged frame. It is empty if no code fits.
    warnings : tuple of str
        What is marked, set aside or in doubt.

    Examples
    --------
    >>> identify(bytes(range(256))).verdict[:42]
    'No known code fits: it looks binary (8 tra'
    """

    code: Code | None
    orientation: str | None
    clear: bool
    verdict: str
    tracks: int
    parity: str
    text: str
    warnings: tuple[str, ...]
    _readings: Columns = field(repr=False)

    def _facts(self) -> Mapping[str, object]:
        return {"verdict": self.verdict, "tracks": self.tracks, "parity": self.parity, "characters": len(self.text)}

    def _tables(self) -> Mapping[str, Columns]:
        return {"readings": self._readings}


@dataclass(frozen=True, eq=False)
class Numbers(Tabular):
    """The numbers of a tape. ``np.asarray`` gives them all, and the table ``numbers`` gives each with its run.

    Attributes
    ----------
    runs : tuple of numpy.ndarray
        Each stretch of lines that hold only numbers. NaN is a gap, or a number lost to damage.
    headings : tuple of str
        The line of text before each run, or an empty one.
    warnings : tuple of str
        What is lost, set aside or in doubt.

    Examples
    --------
    >>> from tapes.paper import encode
    >>> np.asarray(numbers(encode("first\\n1 2\\nsecond\\n3.5\\n"), "optima")).tolist()
    [1.0, 2.0, 3.5]
    """

    runs: tuple[Floats, ...]
    headings: tuple[str, ...]
    warnings: tuple[str, ...] = ()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(np.concatenate(self.runs), dtype)

    def _facts(self) -> Mapping[str, object]:
        return {"runs": len(self.runs), "numbers": sum(run.size for run in self.runs)}

    def _tables(self) -> Mapping[str, Columns]:
        runs = np.repeat(np.arange(1, len(self.runs) + 1), [run.size for run in self.runs])
        return {"numbers": {"RUN": runs, "VALUE": np.asarray(self)}}


def _reel(tape: Tape, form: str | None, *, needs_frames: bool, prefers_frames: bool = True) -> Reel:
    from tapes._paper.images.files import raw_reel, read_image, read_reel

    check_type(tape, (bytes, bytearray, memoryview, str, PathLike), "tape", "the bytes of its frames or a file's path")
    if not isinstance(tape, str | PathLike):
        return raw_reel("the tape", bytes(tape))
    try:
        if needs_frames:
            return read_image(Path(tape), form)
        return read_reel(Path(tape), form, prefers_frames=prefers_frames)
    except OSError as error:
        raise InputError(f"cannot read the tape {str(tape)[:200]!r}: {error.strerror}") from None


def _way(orientation: str | Orientation | None) -> Orientation | None:
    check_type(orientation, (str, Orientation, type(None)), "orientation", 'a name such as "tail-first"')
    return None if orientation is None else parse_orientation(str(orientation))


def identify(
    tape: Tape, code: CodeLike | None = None, *, orientation: str | None = None, form: str | None = None
) -> Identification:
    """Tell a tape's code and how it was threaded, and read its text.

    Each code is tried in each orientation. A reading gets points, roughly the logarithm of its odds:
    the sum of log P(character | the one before) over its text, the smoothness of its numbers, and a prior for
    upright. ``saik3 tape read`` makes the same choice.

    Parameters
    ----------
    tape : bytes, str or path
        The frames, or a file that holds them raw or as a dump.
    code : Code, str or path, optional
        The only code to try. By default all the built-in ones are.
    orientation : str, optional
        The only orientation to try: ``upright``, or any of ``bit-reversed,tail-first,inverted``.
    form : str, optional
        How the file holds the frames, if its content leaves that open: ``raw``, ``hex``, ``decimal``, ``octal``,
        ``bits`` or ``holes``.

    Returns
    -------
    Identification

    Examples
    --------
    >>> from tapes.paper import encode
    >>> frames = encode("Gamma of the third well, in counts:\\n41.5, 43, 47.25;\\n", "gier")
    >>> found = identify(frames[::-1])
    >>> found.verdict
    'Clear: gier, tail-first.'
    >>> found.text.splitlines()[1]
    '41.5, 43, 47.25;'
    """
    from tapes._paper.images.reels import open_job
    from tapes._paper.learning.identify import judge, known_codes

    reel, way = _reel(tape, form, needs_frames=True), _way(orientation)
    verdict = judge(reel.image, known_codes() if code is None else [as_code(code)], [way] if way else ORIENTATIONS)
    best, (tracks, parity) = verdict.best, verdict.build
    if verdict.misfit and code is None:
        return Identification(None, None, False, str(verdict), tracks, parity, "", reel.warnings, verdict.table())
    reading = open_job([reel], best.code, best.orientation, prose=True).reading
    warnings = (*reel.warnings, *reading.marks(), *reading.doubts())
    if verdict.misfit or verdict.doubt:
        warnings = (f"read as {best}, but {verdict.doubt or 'the text makes little sense'}", *warnings)
    is_clear = not (verdict.misfit or verdict.doubt)
    return Identification(
        best.code,
        str(best.orientation),
        is_clear,
        str(verdict),
        tracks,
        parity,
        reading.as_printed(),
        warnings,
        verdict.table(),
    )


def learn_code(image: bytes, name: str, transcript: str | None, start: CodeLike | None, mirrored: bool) -> Learned:
    """The table of a tape. `name` says, for the table's source, what it is learned from."""
    from tapes._paper.learning.extending import learn_from_start
    from tapes._paper.learning.numeric import learn_from_numbers
    from tapes._paper.learning.transcript import learn_from_transcript

    if transcript is None:
        if start is not None:
            raise InputError(f"a known table is extended from a text; give {option('--transcript')} too")
        return learn_from_numbers(image, f"Learned from the statistics of {name}.", mirrored=mirrored)
    if mirrored:
        raise InputError(f"a transcript settles the digits; leave out {option('--mirrored')}")
    if start is None:
        return learn_from_transcript(image, transcript, f"Learned from {name}.")
    return learn_from_start(image, transcript, f"Learned from {name}.", as_code(start))


def learn(
    tape: Tape,
    transcript: str | None = None,
    *,
    start: CodeLike | None = None,
    mirrored: bool = False,
    form: str | None = None,
) -> Learned:
    """Recover the code of a tape that is in none of the known ones.

    A transcript is placed where the frames repeat as its characters do, and gives their keys. Without one the tape
    must hold a few hundred numbers of smooth logs: the digits are put in the order that makes the first and second
    differences of the logs smallest.

    Parameters
    ----------
    tape : bytes, str or path
        The frames, or a file that holds them raw or as a dump.
    transcript : str, optional
        The text of one unbroken passage; some 400 characters are enough. It may have spaces for tabs, and a few slips.
    start : Code, str or path, optional
        A related code, such as ``"optima"``. Its keys are kept where the transcript does not gainsay them.
    mirrored : bool
        Without a transcript, take 9 - d for each digit d, which is as smooth.
    form : str, optional
        As for `identify`.

    Returns
    -------
    Learned

    Examples
    --------
    >>> from tapes.paper import decode, encode
    >>> text = "the depth of the top, then the depth of the base\\n1200 1210.5\\n"
    >>> frames = bytes(frame ^ 0x03 for frame in encode(2 * text + "the top 12\\n"))
    >>> learned = learn(frames, text)
    >>> decode(frames, learned.code).splitlines()[-1]
    'the top 12'
    """
    check_type(transcript, (str, type(None)), "transcript", "the text itself", "read the file first")
    reel = _reel(tape, form, needs_frames=True)
    name = Path(reel.name).name + " and a transcript" * (transcript is not None)
    return learn_code(reel.image, name, transcript, start, mirrored)


def numbers(
    tape: Tape,
    code: CodeLike | None = None,
    *,
    orientation: str | None = None,
    salvage: bool = False,
    form: str | None = None,
) -> Numbers:
    """Take the numbers from a tape in any grammar.

    A run is a stretch of lines that hold only numbers, between other text or long blank tape. Spaces, commas,
    semicolons and signs part the numbers. Damage raises `InputError`, and a tape in no known code `MethodError`.

    Parameters
    ----------
    tape : bytes, str or path
        The frames, or a file that holds them raw, as a dump or as typed text.
    code : Code, str or path, optional
        By default it is identified.
    orientation : str, optional
        By default it is identified.
    salvage : bool
        Go on past damage, with NaN for each damaged number. No digit is guessed.
    form : str, optional
        As for `identify`, or ``text``.

    Returns
    -------
    Numbers

    Examples
    --------
    >>> from tapes.paper import encode
    >>> found = numbers(encode("gamma\\n41.5, 43, 47.25,\\nneutron\\n1200, 1180,\\n", "gier"))
    >>> found.headings, found.runs[1].tolist()
    (('gamma', 'neutron'), [1200.0, 1180.0])
    """
    from tapes._paper.images.reels import fitting_job
    from tapes._paper.recovery.bare_numbers import number_runs, refuse_damaged_numbers, run_values
    from tapes._paper.recovery.salvaged_text import salvaged_text

    reel = _reel(tape, form, needs_frames=False, prefers_frames=code is not None)
    job = fitting_job([reel], code, _way(orientation), salvage=salvage, for_values=True)
    reading = job.reading
    if not salvage:
        refuse_damaged_numbers(reading)
    runs = number_runs(reading)
    if not runs:
        raise InputError("no line of the tape holds only numbers; `identify` gives its text")
    values = tuple(frozen_vector(run_values(reading, run), "a run") for run in runs)
    notes = salvaged_text(reading)[1] if salvage else reading.marks()
    return Numbers(values, tuple(run.heading for run in runs), (*job.warnings, *notes))
