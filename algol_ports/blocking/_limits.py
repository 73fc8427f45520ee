"""Refusal, before any work, of a problem that is too large for its method."""

from __future__ import annotations

from tapes import MethodError

MOST_MEMORY = 1e9  # bytes
MOST_WORK = 2e10  # additions, or their worth: about half a minute


def fits(*, memory: float = 0.0, work: float = 0.0) -> bool:
    return memory <= MOST_MEMORY and work <= MOST_WORK


def check_size(what: str, samples: int, way_out: str, *, memory: float = 0.0, work: float = 0.0) -> None:
    if not fits(memory=memory, work=work):
        need = (
            f"{memory / 1e9:.3g} GB, and the limit is {MOST_MEMORY / 1e9:g} GB"
            if memory > MOST_MEMORY
            else f"{work:.2g} operations, and the limit is {MOST_WORK:.2g}"
        )
        raise MethodError(f"{what} over {samples:,} samples would need {need}; {way_out}, or take a shorter interval")
