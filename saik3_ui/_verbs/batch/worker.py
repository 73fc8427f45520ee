"""A worker process: takes pickled jobs on standard input, and answers each on standard output."""

from __future__ import annotations

import gc
import os
import pickle
import sys
import threading
from queue import SimpleQueue

from saik3_ui._verbs.batch.job import Job
from saik3_ui._verbs.batch.steps import run_steps


def _listen(jobs: SimpleQueue[Job]) -> None:
    """The input ends when the parent does, however it died. The worker must not go on writing without it."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers
    jobs: SimpleQueue[Job] = SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    while True:
        pickle.dump(run_steps(jobs.get()), answers)
        answers.flush()
        # A chart is full of reference cycles, which would pile up over several wells.
        gc.collect()


if __name__ == "__main__":
    serve()
