import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from saik3_ui._verbs.batch.crew import Crew
from saik3_ui._verbs.batch.job import Job, Outcome
from tests.saik3_ui.verbs.batch.conftest import TWO_STEPS, has_ended, rows, statuses, wait_for


def test_bad_wells_cost_only_themselves(batch):
    Path("wells/b.las").write_bytes(b"")
    outcome = batch(wells=["wells", "lost.las"])
    assert outcome.status == 3
    assert "2 of 5 wells failed" in outcome.err
    assert "[2/5] b: FAILED: convert: " in outcome.err
    found = statuses()
    assert [found[name] for name in "acd"] == ["ok"] * 3
    assert "the file is empty" in found["b"]
    assert "there is no file" in found["lost"]
    assert "the file is empty" in Path("out/b/error.txt").read_text()


def test_a_failed_step_costs_only_the_steps_that_need_it(batch):
    batch(recipe=f'{TWO_STEPS}[[step]]\nverb = "info"\nfrom = "input"\n[well.a.convert]\ncurves = "DT"')
    assert statuses()["a"].startswith("convert: the well has no curve DT")
    assert sorted(path.name for path in Path("out/a").iterdir()) == ["error.txt", "info-2", "steps.json"]


def test_a_worker_that_dies_costs_one_well_which_the_next_batch_does(batch, traps):
    traps.lay("b.crash")
    assert batch("--jobs", 2).status == 3
    found = statuses()
    assert found.pop("b").startswith("the worker died (killed")
    assert found == dict.fromkeys("acd", "ok")
    traps.lift("b.crash")
    again = batch()
    assert (again.status, again.out) == (0, "4 well(s): 1 done, 3 kept, 0 failed\n")


def test_a_fault_is_a_row_and_its_traceback_a_file(batch, traps):
    traps.lay("a.fault")
    outcome = batch()
    assert outcome.status == 3
    assert "Traceback" not in outcome.err
    assert "a fault in saik3 (ZeroDivisionError" in statuses()["a"]
    assert "Traceback" in Path("out/a/error.txt").read_text()
    traps.lift("a.fault")
    assert batch().status == 0
    assert not Path("out/a/error.txt").exists()


def test_a_well_that_hangs_is_given_up(batch, traps):
    traps.lay("a.hold")
    assert batch("--timeout", 0.5, wells=["wells/a.las"]).status == 3
    assert statuses() == {"a": "not finished in 0.5 s; allow more with --timeout"}


def test_wells_run_side_by_side_and_rows_keep_their_order(batch, traps):
    traps.lay("a.hold")

    def release_a_after_the_others():
        try:
            wait_for(Path("out/d/info/listing.txt").exists, "the other worker")
        finally:
            traps.lift("a.hold")

    with ThreadPoolExecutor() as threads:
        waited = threads.submit(release_a_after_the_others)
        outcome = batch("--jobs", 2)
    waited.result()
    assert "[1/4] b: ok" in outcome.err
    assert list(rows()) == list("abcd")


def test_a_worker_that_dies_between_wells_costs_none(archive):
    crew, job = Crew(), Job(archive / "wells/a.las", archive / "a", ())
    assert crew.run(job) == Outcome("ok")
    pid = crew._idle[0].process.pid
    os.kill(pid, signal.SIGKILL)
    os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
    assert crew.run(job) == Outcome("ok")
    pid = crew._idle[0].process.pid
    crew.dismiss()
    assert has_ended(pid)


def test_a_worker_refuses_another_version_and_a_disk_that_it_cannot_see(archive):
    crew, file = Crew(), archive / "wells/a.las"
    assert "install the same on every machine" in crew.run(Job(file, archive / "a", (), version="0")).status
    assert "a disk that all machines share" in crew.run(Job(file, archive / "unshared/a", ())).status
    crew.dismiss()
    assert not Path("unshared").exists()


def test_options_for_a_well_that_is_not_there_are_pointed_out(batch):
    outcome = batch(recipe=f"{TWO_STEPS}[well.A.read]\ntop = 110")
    assert outcome.status == 0
    assert "warning: the recipe has options for A," in outcome.err


def test_a_file_is_no_output_folder(batch):
    outcome = batch(out="recipe.toml")
    assert outcome.status == 2
    assert "name a folder" in outcome.err
