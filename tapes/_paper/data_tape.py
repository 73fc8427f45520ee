"""Punching and reading a data tape."""

from __future__ import annotations

from contextlib import suppress

from tapes._paper.code.encoding import encode, with_leader
from tapes._paper.code.table import Code, load_code
from tapes._paper.decoding import plain_text
from tapes._paper.grammar.content import DataTape
from tapes._paper.grammar.formatting import format_data_tape
from tapes._paper.grammar.parsing import Parser
from tapes.common.errors import InputError


def punch_data_tape(tape: DataTape, code: Code | None = None) -> bytes:
    """The image of a data tape, with leader. None is the ``optima`` code. Every value reads back exactly.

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
    code = code or load_code()
    return with_leader(encode(format_data_tape(tape, code), code), code)


def read_data_tape(frames: bytes, code: Code | None = None, *, salvage: bool = False) -> DataTape:
    """What the image of a data tape carries. None is the ``optima`` code.

    Damage raises `InputError`. With `salvage` each damaged number is a missing value, and `warnings` lists them.
    The number of values in an interval is not checked against its depths.

    >>> read_data_tape(encode("saik tape 1\\ncontrol rw 5e-2\\nend\\n")).control
    {'rw': 0.05}
    """
    code = code or load_code()
    if (text := plain_text(frames, code)) is not None:
        # An error is worded by the full reading below, which knows the frame of each character.
        with suppress(InputError):
            return Parser(text, str).parse()
    from tapes._paper.recovery.damage import read_frames
    from tapes._paper.recovery.salvage import data_tape_of

    return data_tape_of(read_frames(frames, code), salvage)
