"""A real scheduler and real workers, on loopback."""

import json
import socket
import sys
from pathlib import Path

import pytest

from tests.saik3_ui.verbs.batch.conftest import has_ended, make_well, results, statuses, wait_for

pytest.importorskip("distributed", reason="install the cluster extra")

BLOCK = '[[step]]\nverb = "convert"\n[[step]]\nverb = "block"\n'
LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def scheduler(start, traps):
    process = start("dask", "scheduler", *LOCAL, "--port", 0, "--scheduler-file", "scheduler.json")
    file = Path("scheduler.json")
    wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"), "the scheduler")
    process.address = json.loads(file.read_text())["address"]
    return process


def start_batch(start, scheduler):
    return start(
        "saik3_ui", "batch", "recipe.toml", "wells", "--out", "out", "--no-chart", "--scheduler", scheduler.address
    )


def test_a_cluster_that_loses_a_worker_gives_the_local_results(batch, start, traps, scheduler):
    for seed in range(4, 10):
        make_well(f"wells/w{seed}.las", seed)
    Path("wells/bad.las").write_text("no well")
    assert batch(recipe=BLOCK, out="local").status == 3

    words = ("dask", "worker", scheduler.address, *LOCAL, "--nthreads", 1, "--no-nanny", "--local-directory", "dask")
    workers = {process.pid: process for process in (start(*words), start(*words))}
    wait_for(lambda: all("Registered to" in process.log.read_text() for process in workers.values()), "two workers")
    traps.lay("w5.hold")
    process = start_batch(start, scheduler)
    child, worker = traps.held("w5")
    wait_for(lambda: "[2/11]" in process.log.read_text(), "some wells to end")
    workers.pop(worker).kill()
    wait_for(lambda: has_ended(child), "the dead worker's process to end")
    assert traps.held("w5")[1] in workers
    traps.lift("w5.hold")

    assert process.wait(180) == 3
    assert "Traceback" not in process.log.read_text()
    assert list(statuses().values()).count("ok") == 10
    assert results() == results("local")
    assert Path("out/summary.csv").read_bytes() == Path("local/summary.csv").read_bytes()

    # The cluster keeps what a local batch did, and a crash in a well does not cost it its last worker.
    make_well("wells/new.las")
    traps.lay("a.crash")
    assert "1 done, 9 kept, 2 failed" in batch("--scheduler", scheduler.address, out="local").out
    assert statuses("local")["a"].startswith("the worker died")


def test_a_batch_waits_for_workers_and_ends_when_the_scheduler_does(start, scheduler):
    process = start_batch(start, scheduler)
    wait_for(lambda: "waiting for a `dask worker`" in process.log.read_text(), "the notice")
    scheduler.kill()
    assert process.wait(180) == 3
    assert "run the batch again to resume" in process.log.read_text()
    assert "Traceback" not in process.log.read_text()


def test_an_address_without_a_scheduler_is_bad_usage(batch, monkeypatch):
    monkeypatch.setattr("saik3_ui._verbs.batch.cluster._CONNECT_SECONDS", 0.3)
    assert batch().status == 0
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        outcome = batch("--scheduler", f"tcp://127.0.0.1:{own.getsockname()[1]}")
    assert outcome.status == 2
    assert "no Dask scheduler answers" in outcome.err
    assert statuses() == dict.fromkeys("abcd", "ok")


@pytest.mark.parametrize("address", ["", "127.0.0.1", "127.0.0.1:port", "bogus://"])
def test_what_is_no_address_is_refused(batch, address):
    outcome = batch("--scheduler", address)
    assert outcome.status == 2
    assert "write it as tcp://HOST:PORT" in outcome.err


def test_without_dask_the_extra_is_named(batch, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = batch("--scheduler", "unused")
    assert outcome.status == 2
    assert "cluster extra" in outcome.err
    assert not Path("out").exists()
