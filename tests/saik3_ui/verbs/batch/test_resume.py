import json
import os
import shutil
import signal
from pathlib import Path

import pytest

from saik3_ui._verbs.batch.record import Record
from tests.saik3_ui.verbs.batch.conftest import TWO_STEPS, has_ended, make_well, results, rows, statuses, wait_for


def stamps():
    return {
        f"{path.parts[1]}/{path.parts[2]}": (path.stat().st_mtime_ns, path.stat().st_ino)
        for path in sorted(Path("out").glob("*/*/*"))
    }


@pytest.fixture
def redone(batch):
    """After a first batch: runs another, and gives the steps that it wrote anew."""
    assert batch().status == 0

    def run(*words, **options):
        before = stamps()
        assert batch(*words, **options).status == 0
        return {step for step, stamp in stamps().items() if before.get(step) != stamp}

    return run


def test_only_what_is_missing_or_has_another_input_is_redone(redone):
    table = Path("out/summary.csv").read_bytes()
    Path("wells/a.las").touch()
    assert redone() == set()
    assert Path("out/summary.csv").read_bytes() == table
    assert json.loads(Path("out/summary.json").read_bytes())["kept"] == 4

    times = Path("wells/a.las").stat()
    make_well("wells/a.las", seed=9)
    os.utime("wells/a.las", ns=(times.st_atime_ns, times.st_mtime_ns))
    Path("out/b/convert/result.las").unlink()
    Path("out/c/info/listing.txt").write_bytes(b"")
    make_well("wells/e.las")
    # b's well comes out as it was, so the step that reads it is kept.
    assert redone() == {"a/convert", "a/info", "b/convert", "c/info", "e/convert", "e/info"}


def test_only_steps_with_other_settings_are_redone(redone):
    assert redone(recipe=f"# a remark\n{TWO_STEPS}[well.b.info]\nheader = true") == {"b/info"}
    assert len(redone("--redo")) == 8


def test_a_moved_archive_is_kept(redone):
    Path("wells").rename("moved")
    assert redone(wells=["moved"]) == set()


def test_a_change_in_a_file_that_a_step_names_counts(batch):
    recipe = '[[step]]\nverb = "block"\nrocks = "rocks.csv"'
    for shale in (100, 110):
        Path("rocks.csv").write_text(f"ROCK,GR\nsand,40\nshale,{shale}\n")
        assert "1 done" in batch(recipe=recipe, wells=["wells/a.las"]).out
        assert f",{shale}," in Path("out/a/block/layers.csv").read_text()


def test_an_edited_result_feeds_later_steps_and_is_never_lost(redone):
    edited = make_well("out/a/convert/result.las", seed=9).read_bytes()
    assert redone() == {"a/info"}
    assert "was edited" in Path("out/listing.txt").read_text().lower()
    assert redone("--redo") >= {"a/convert"}
    assert [path.read_bytes() for path in Path("out/a/convert").glob("result.edited-*.las")] == [edited]


def test_outdated_results_leave_but_other_files_stay(batch):
    batch()
    Path("out/b/convert/notes.txt").write_text("mine")
    Path("wells/b.las").write_text("no well")
    assert batch(recipe='[[step]]\nverb = "convert"').status == 3
    assert [name for name in sorted(results()) if name[0] in "ab"] == [
        *("a/convert/result.las", "a/info/listing.txt", "a/steps.json"),
        *("b/convert/notes.txt", "b/error.txt", "b/info/listing.txt", "b/steps.json"),
    ]


def test_a_damaged_record_is_made_again_and_a_newer_one_is_left_alone(batch):
    batch()
    before = results()
    Path("out/a/steps.json").write_text('{"format_version": 1, "ste')
    Path("out/b/steps.json").write_text('{"format_version": 2}')
    assert "1 done, 2 kept, 1 failed" in batch().out
    assert "a newer saik3" in rows()["b"]["STATUS"]
    assert results() == before | {"b/steps.json": b'{"format_version": 2}'}


def test_a_record_of_format_1_is_read(tmp_path):
    shutil.copy(Path(__file__).with_name("steps-v1.json"), tmp_path / "steps.json")
    entry = Record(tmp_path).entries["block"]
    assert (entry.figures, entry.warnings, list(entry.files)) == ({"LAYERS": 6}, ["a warning"], ["layers.csv"])


@pytest.mark.parametrize(("sign", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_killed_batch_leaves_no_worker_and_resumes(batch, start, traps, sign, status):
    batch(out="whole")
    batch(wells=["wells/a.las"])
    traps.lay("c.hold")
    # A shell's background job ignores SIGINT, and so would the batch.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = start("saik3_ui", "batch", "recipe.toml", "wells", "--out", "out", "--jobs", 1, "--no-chart")
    signal.signal(signal.SIGINT, usual)
    worker, _ = traps.held("c")
    process.send_signal(sign)
    assert process.wait(120) == status
    wait_for(lambda: has_ended(worker), "the worker to end")
    assert "Traceback" not in process.log.read_text()
    assert not list(Path("out").glob("summary.*"))

    traps.lift("c.hold")
    Path("out/c/.saik3-half").mkdir()
    Path("out/c/.saik3-half/result.las").write_text("cut short")
    assert "2 done, 2 kept" in batch().out
    assert results() == results("whole")
    assert statuses() == statuses("whole")
