import csv
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from tapes import Curve, Well, write_well

# Loaded by every worker at its start. A file NAME.crash, NAME.fault or NAME.hold in the folder of traps springs when a
# step opens the well NAME.las. A held worker leaves its process id, and waits until the trap is taken away.
TRAPS = """
import os, sys, time

def watch(event, arguments):
    if event == "open" and "saik3_ui._verbs.batch.steps" in sys.modules and str(arguments[0]).endswith(".las"):
        trap = os.path.join(os.path.dirname(__file__), os.path.basename(arguments[0])[:-4])
        if os.path.exists(trap + ".crash"):
            os.kill(os.getpid(), 9)
        if os.path.exists(trap + ".fault"):
            raise ZeroDivisionError("planted")
        if os.path.exists(trap + ".hold"):
            os.mkdir(f"{trap}.held.{os.getpid()}.{os.getppid()}")
            while os.path.exists(trap + ".hold"):
                time.sleep(0.02)

sys.addaudithook(watch)
"""
TWO_STEPS = '[[step]]\nverb = "convert"\n[[step]]\nverb = "info"\n'


def make_well(path, seed=0):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    rng = np.random.default_rng(seed)
    gamma = np.repeat(rng.uniform(30, 120, 6), 20) + rng.normal(0, 2, 120)
    write_well(Well(100 + 0.5 * np.arange(120), (Curve("GR", gamma.round(2), "API"),), name=path.stem), path)
    return path


def rows(out="out"):
    with Path(out, "summary.csv").open(encoding="utf-8") as file:
        return {row["WELL"]: row for row in csv.DictReader(file)}


def statuses(out="out"):
    return {name: row["STATUS"] for name, row in rows(out).items()}


def results(out="out"):
    """The content of every file in the wells' folders."""
    return {path.relative_to(out).as_posix(): path.read_bytes() for path in Path(out).glob("*/**/*") if path.is_file()}


def wait_for(condition, what):
    deadline = time.monotonic() + 180
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return found


def has_ended(pid):
    """An orphan stays a zombie where nothing reaps it."""
    try:
        os.kill(pid, 0)
        return Path("/proc/self").exists() and Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] == "Z"
    except (ProcessLookupError, FileNotFoundError):
        return True


@pytest.fixture
def archive(tmp_path, monkeypatch):
    """The working folder, with wells/a.las to wells/d.las and a quick recipe.toml."""
    monkeypatch.chdir(tmp_path)
    for seed, name in enumerate("abcd"):
        make_well(f"wells/{name}.las", seed)
    Path("recipe.toml").write_text(TWO_STEPS)
    return tmp_path


@pytest.fixture
def batch(archive, command):
    def run(*words, recipe=None, wells=("wells",), out="out"):
        if recipe is not None:
            Path("recipe.toml").write_text(recipe, encoding="utf-8")
        where = [] if {"--jobs", "--scheduler"} & set(words) else ["--jobs", 1]
        return command("batch", "recipe.toml", *wells, "--out", out, "--no-chart", *where, *words)

    return run


class Traps:
    def __init__(self, folder):
        self.folder = folder

    def lay(self, name):
        (self.folder / name).touch()

    def lift(self, name):
        (self.folder / name).unlink()

    def held(self, well):
        """Wait until a worker is held at this well, and give its process id and its parent's."""
        marks = wait_for(lambda: list(self.folder.glob(f"{well}.held.*")), f"a worker to reach {well}")
        marks[0].rmdir()
        return tuple(map(int, marks[0].name.split(".")[-2:]))


@pytest.fixture
def traps(archive, monkeypatch):
    folder = archive / "traps"
    folder.mkdir()
    (folder / "sitecustomize.py").write_text(TRAPS)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep if os.environ.get("PYTHONPATH") else None)
    return Traps(folder)


@pytest.fixture
def start(archive):
    """Starts `python -m WORDS...`, with its messages in the file `process.log`, and kills it after the test."""
    processes = []

    def run(*words):
        log = archive / f"process-{len(processes)}.log"
        with log.open("wb") as file:
            process = subprocess.Popen([sys.executable, "-m", *map(str, words)], stdout=file, stderr=file)
        process.log = log
        processes.append(process)
        return process

    yield run
    for process in processes:
        process.kill()
        process.wait()
