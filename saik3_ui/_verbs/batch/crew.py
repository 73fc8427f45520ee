"""The worker processes of one machine.

Each job has a process to itself while it runs, so a crash, a kill or a timeout costs that job alone. Processes are used
again. The usual pools do not serve: loky 3.7 fails every waiting job when one process dies, pebble 5.2 fails for good
when an idle one is killed, and neither starts within a daemon process, which is what a Dask worker is.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from saik3_ui._verbs.batch.job import Job, Outcome

# The wells are the parallel work; a thread pool in each worker would only crowd the cores.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def _death(status: int) -> str:
    """How a process ended.

    >>> _death(1)
    'the worker died (exit status 1); run the batch again to retry this well'
    """
    how = f"exit status {status}" if status >= 0 else signal.strsignal(-status) or f"signal {-status}"
    if status == -9:
        how = "killed, perhaps for want of memory"
    return f"the worker died ({how}); run the batch again to retry this well"


class _Worker:
    def __init__(self) -> None:
        path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "saik3_ui._verbs.batch.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**_ONE_THREAD, **os.environ, "PYTHONPATH": path},
            # Ctrl-C is for the parent, which then stops its workers.
            start_new_session=True,
        )

    def run(self, job: Job) -> Outcome:
        assert self.process.stdin
        assert self.process.stdout
        late = threading.Event()

        def expire() -> None:
            late.set()
            self.process.kill()

        timer = threading.Timer(min(job.timeout or 0, threading.TIMEOUT_MAX), expire)
        if job.timeout:
            timer.start()
        try:
            pickle.dump(job, self.process.stdin)
            self.process.stdin.flush()
            outcome: Outcome = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(5)
            self.close()
            cause = f"not finished in {job.timeout:g} s; allow more with --timeout" if late.is_set() else None
            outcome = Outcome(cause or _death(self.process.returncode))
        finally:
            timer.cancel()
        if late.is_set():
            self.close()
        return outcome

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:
            pass


class Crew:
    """Gives each job an idle worker, or a new one. Any number of threads may call `run` at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._stopped = False

    def run(self, job: Job) -> Outcome:
        with self._lock:
            if self._stopped:
                return Outcome("the batch was stopped")
            while self._idle and self._idle[-1].process.poll() is not None:
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle else _Worker()
            self._busy.add(worker)
        outcome = worker.run(job)
        with self._lock:
            self._busy.remove(worker)
            self._idle.append(worker)
        return outcome

    def dismiss(self) -> None:
        """End the workers that have no job."""
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def stop(self) -> None:
        """Kill the workers that have a job, and take no more jobs."""
        with self._lock:
            self._stopped = True
            for worker in self._busy:
                worker.process.kill()
