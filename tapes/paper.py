"""Paper tape: its codes, tapes of unknown make, and the data tape that carries control data and logs.

The ``optima`` code is provisional, and the grammar of the data tape is assumed: neither original has been found.
"""

from tapes._paper.code.encoding import encode
from tapes._paper.code.table import Code, load_code
from tapes._paper.data_tape import punch_data_tape, read_data_tape
from tapes._paper.decoding import decode
from tapes._paper.grammar.content import DataTape, LogInterval, TapeLog
from tapes._paper.learning.table_writing import Learned
from tapes._paper.unknown_tape import Identification, Numbers, identify, learn, numbers

__all__ = [
    "Code",
    "DataTape",
    "Identification",
    "Learned",
    "LogInterval",
    "Numbers",
    "TapeLog",
    "decode",
    "encode",
    "identify",
    "learn",
    "load_code",
    "numbers",
    "punch_data_tape",
    "read_data_tape",
]
