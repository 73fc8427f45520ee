"""The twelve segments of SAIK-3's library, a module each, with their kernels beside them. All are internal.

Every segment that computes does so in the machine's arithmetic. Interpolation, mathematics, depth fitting, radiometry,
lines and interpretation loop over depths in Cython kernels. Reading and parameters have only scalars, as the machine's
reals in Python. Printing, punching, descriptions and headings compute nothing: counting depths, and turning numbers
into characters, holes or pen steps, is the host's work.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from saik3._runtime.job import Job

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
