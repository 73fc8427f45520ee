"""Media in and out: well files, paper tape, and the one `Well` type that all of them yield."""

from tapes._files.formats import write_well
from tapes._files.reading import read_well
from tapes.common.errors import InputError, MethodError, Saik3Error
from tapes.common.well import Curve, Well

__all__ = ["Curve", "InputError", "MethodError", "Saik3Error", "Well", "read_well", "write_well"]
