"""Runs jobs on this machine's cores."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager

from saik3_ui._verbs.batch.crew import Crew
from saik3_ui._verbs.batch.job import Job, Outcome, Runner


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_workers(count: int | None) -> Iterator[Runner]:
    """`count` workers, by default one a core. They start when they are needed, and are killed on leaving."""
    crew, threads = Crew(), ThreadPoolExecutor(count or _cores())

    def run(jobs: Sequence[Job]) -> Iterator[tuple[Job, Outcome]]:
        futures = {threads.submit(crew.run, job): job for job in jobs}
        for future in as_completed(futures):
            yield futures[future], future.result()

    try:
        yield run
    finally:
        crew.stop()
        threads.shutdown(cancel_futures=True)
        crew.dismiss()
