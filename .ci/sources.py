"""The project's files, for the checks that work on a copy of them."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("tapes", "emulator", "saik3", "algol_ports", "saik3_ui")


def source_files():
    """Every file that git tracks or would, relative to the root."""
    words = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split("\0")
    return sorted({Path(name) for name in names if (ROOT / name).is_file()})


def copy_sources(target):
    for path in source_files():
        (target / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / path, target / path)


def kernels():
    """The names of the compiled modules."""
    return [".".join(path.with_suffix("").parts) for path in source_files() if path.suffix == ".pyx"]
