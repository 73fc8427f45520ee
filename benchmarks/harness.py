"""Timing, peak memory and the lines of a benchmark's report."""

import os
import platform
import subprocess
import sys
import time
from pathlib import Path

SAIK3 = [sys.executable, "-m", "saik3_ui"]

# A child starts with its parent's peak memory, so a small process stands between the benchmark and the command.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def machine():
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"


def wells_folder():
    """The real wells, or None after saying that their part is skipped."""
    folder = os.environ.get("SAIK3_TEST_DATA")
    if not folder:
        print("skipped: set SAIK3_TEST_DATA to measure on real wells")
        return None
    return Path(folder) / "wells"


def named_folder(variable):
    """The folder that an environment variable names, or None after saying that its part is skipped."""
    if folder := os.environ.get(variable):
        return Path(folder)
    print(f"skipped: set {variable} to measure on its data")
    return None


def best_time(work, repeats=5):
    """The shortest time of `work()` in seconds, and its result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def process_cost(words):
    """Seconds and peak megabytes of a whole process."""
    done = subprocess.run(
        [sys.executable, "-c", _MEASURE, *map(str, words)], capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise RuntimeError(f"{words} failed:\n{done.stderr}")
    seconds, peak = map(float, done.stdout.split())
    return seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def figure(name, value, *, at_least=None, at_most=None, note=""):
    """Print one figure, with its target if it has one."""
    bounds = [
        f"{word} {bound:.4g}" for word, bound in (("at least", at_least), ("at most", at_most)) if bound is not None
    ]
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    verdict = f"{'met' if met else 'MISSED'} ({', '.join(bounds)})" if bounds else ""
    print(f"{name:<68} {value:>10.4g}  {verdict} {note}".rstrip(), flush=True)
