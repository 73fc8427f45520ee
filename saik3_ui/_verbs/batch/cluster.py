"""Runs jobs on a Dask cluster. A Dask worker hands each job to a process of its own, as a local batch does."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from saik3_ui._shared.terminal import tell
from saik3_ui._verbs.batch.crew import Crew
from saik3_ui._verbs.batch.job import Job, Outcome, Runner
from tapes import InputError, MethodError

_CONNECT_SECONDS = 10
_QUIET_SECONDS = 5  # without an outcome, before the scheduler is asked whether it has workers
_CREW = Crew()  # in a Dask worker, shared by its threads


def _run(job: Job) -> Outcome:
    return _CREW.run(job)


def _dismiss() -> None:
    _CREW.dismiss()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise InputError(
            '--scheduler needs Dask; install saik3 with its cluster extra: pip install ".[cluster]"'
        ) from None
    try:
        get_address_host_port(address)
    except (ValueError, NotImplementedError):
        raise InputError(f"{address!r} is not a scheduler's address; write it as tcp://HOST:PORT") from None
    # Dask logs a lost connection with a traceback; the batch has its own message.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}); start `dask scheduler`, "
            "and give the address that it prints"
        ) from None


def _outcome(future: Any) -> Outcome:
    from distributed import KilledWorker

    try:
        outcome: Outcome = future.result()
    except KilledWorker:
        return Outcome("several Dask workers died while they had this well; run the batch again to retry it")
    except Exception as error:
        if future.status != "error":
            raise ConnectionError from error
        return Outcome(f"the cluster could not run this well ({error!r}); install the same saik3 on every machine")
    return outcome


def _next_ended(client: Any, ended: SimpleQueue[Any]) -> Any:
    told = False
    while True:
        with suppress(Empty):
            return ended.get(timeout=_QUIET_SECONDS)
        if client.status != "running":
            raise ConnectionError
        if not told and not client.nthreads():
            tell("the scheduler has no workers; waiting for a `dask worker` to join")
            told = True


def _run_all(client: Any, address: str, jobs: Sequence[Job]) -> Iterator[tuple[Job, Outcome]]:
    try:
        futures = {client.submit(_run, job, pure=False): job for job in jobs}
        ended: SimpleQueue[Any] = SimpleQueue()
        for future in futures:
            future.add_done_callback(ended.put)
        while futures:
            future = _next_ended(client, ended)
            outcome, job = _outcome(future), futures.pop(future)
            # Or the scheduler would run the job again when the worker that holds its outcome dies.
            future.release()
            yield job, outcome
    except OSError:
        raise MethodError(
            f"the scheduler at {address} is gone, or has dropped the batch; check that it runs and has saik3 "
            "installed, then run the batch again to resume"
        ) from None


@contextmanager
def cluster_workers(address: str) -> Iterator[Runner]:
    """The workers of a scheduler, which gives the jobs of one that dies to the others."""
    with _connect(address) as client:
        yield partial(_run_all, client, address)
        with suppress(OSError):
            client.run(_dismiss, on_error="ignore")
