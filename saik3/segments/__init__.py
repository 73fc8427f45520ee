"""The twelve segments of SAIK-3's library, a module each, with their kernels beside them. All are internal.

Their number and their jobs are stated. Their names and lengths are assumed, to fill the stated 20K.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar

if TYPE_CHECKING:
    from saik3._job import Job

SEGMENT_WORDS = {
    "reading": 1536,
    "interpolation": 1280,
    "mathematics": 2048,
    "depth fitting": 1280,
    "radiometry": 1792,
    "lines": 2048,
    "parameters": 2048,
    "interpretation": 1792,
    "printing": 2048,
    "punching": 1280,
    "descriptions": 2048,
    "headings": 1280,
}

_P = ParamSpec("_P")
_T = TypeVar("_T")


def entry(segment: str) -> Callable[[Callable[Concatenate[Job, _P], _T]], Callable[Concatenate[Job, _P], _T]]:
    """Mark a procedure as an entry of a segment, which is brought into core before it runs."""

    def decorate(procedure: Callable[Concatenate[Job, _P], _T]) -> Callable[Concatenate[Job, _P], _T]:
        @wraps(procedure)
        def call(job: Job, /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
            with job.overlays.call(segment):
                return procedure(job, *args, **kwargs)

        return call

    return decorate
