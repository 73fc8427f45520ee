"""Runs every benchmark, or those named: `python -m benchmarks [NAME]...`."""

import subprocess
import sys
from pathlib import Path

from benchmarks.harness import machine

known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
chosen = sys.argv[1:] or known
if unknown := set(chosen) - set(known):
    sys.exit(f"no benchmark {', '.join(sorted(unknown))}; choose from {', '.join(known)}")
print(machine())
failed = []
for name in chosen:
    print(f"\n== {name}", flush=True)
    if subprocess.run([sys.executable, "-m", f"benchmarks.bench_{name}"], check=False).returncode:
        failed.append(name)
if failed:
    sys.exit(f"did not finish: {', '.join(failed)}")
