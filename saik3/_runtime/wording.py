"""How advice names a control datum: as an option for the command, and as an entry of `control` for Python."""

from __future__ import annotations

from saik3._runtime.control import GIVEN
from tapes.common.advice import option

_OWN_OPTIONS = {"rw": "--rw OHMM", "refine": "--refine", "strict": "--strict", "top": "--top D", "base": "--base D"}


def datum(name: str, value: str = "V") -> str:
    """
    >>> datum("max_shift", "0")
    '`control={"max_shift": 0}`'
    """
    command = _OWN_OPTIONS.get(name) or f"--{'given' if name in GIVEN else 'control'} {name}={value}"
    return option(command, f'control={{"{name}": {value}}}')


def curve_option(log: str) -> str:
    return option(f"--{log} CURVE", f'control={{"{log}": CURVE}}')


def interval() -> str:
    return option("--top and --base", 'control={"top": D, "base": D}')
