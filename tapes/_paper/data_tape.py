"""Punching and reading a data tape."""

from __future__ import annotations

from contextlib import suppress

from tapes._paper.code.encoding import encode, with_leader
from tapes._paper.code.table import CodeLike, as_code
from tapes._paper.decoding import checked_frames, plain_text
from tapes._paper.grammar.content import DataTape
from tapes._paper.grammar.formatting import format_data_tape
from tapes._paper.grammar.parsing import Parser
from tapes.common.checks import check_type
from tapes.common.errors import InputError


def punch_data_tape(tape: DataTape, code: CodeLike | None = None) -> bytes:
    """Punch a data tape, with leader. Every value reads back exactly.

    Parameters
    ----------
    tape : DataTape
        The control data and the logs. To punch a `Well`, use `tapes.write_well`.
    code : Code, str or path, optional
        A code, its name, or its table file. The default is the provisional ``optima``.

    Examples
    --------
    >>> import numpy as np
    >>> from tapes.paper import LogInterval, TapeLog, decode
    >>> gamma = TapeLog("GR", "API", (LogInterval(100, 101, 0.5, np.array([41.5, np.nan, 60])),))
    >>> print(decode(punch_data_tape(DataTape((gamma,), control={"sigma_clay": 0.4}))), end="")
    saik tape 1
    depths m
    control sigma-clay 0.4
    log GR
    unit API
    interval 100 101 0.5
    41.5 gap 60
    end
    """
    check_type(tape, DataTape, "tape", "a DataTape", "`tapes.write_well` punches a Well")
    code = as_code(code)
    return with_leader(encode(format_data_tape(tape, code), code), code)


def read_data_tape(frames: bytes, code: CodeLike | None = None, *, salvage: bool = False) -> DataTape:
    """Read what a data tape carries. The number of values in an interval is not checked against its depths.

    Parameters
    ----------
    frames : bytes
        An upright image. `tapes.read_well` takes a file in any code and orientation.
    code : Code, str or path, optional
        A code, its name, or its table file. The default is the provisional ``optima``.
    salvage : bool
        Make each damaged number a missing value, and list them in `warnings`. Otherwise damage raises `InputError`.

    Examples
    --------
    >>> read_data_tape(encode("saik tape 1\\ncontrol rw 5e-2\\nend\\n")).control
    {'rw': 0.05}
    """
    frames, code = checked_frames(frames), as_code(code)
    if (text := plain_text(frames, code)) is not None:
        # An error is worded by the full reading below, which knows the frame of each character.
        with suppress(InputError):
            return Parser(text, str).parse()
    from tapes._paper.recovery.aside import legible_asides
    from tapes._paper.recovery.damage import read_frames
    from tapes._paper.recovery.salvage import data_tape_of

    return data_tape_of(read_frames(frames, code, asides=legible_asides(frames, code)), salvage)
