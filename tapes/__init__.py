"""Media in and out: well files, paper tape, and the one `Well` type that all of them yield."""

from tapes._errors import InputError, MethodError, Saik3Error
from tapes._files import read_well, write_well
from tapes._well import Curve, Well

__all__ = ["Curve", "InputError", "MethodError", "Saik3Error", "Well", "read_well", "write_well"]
