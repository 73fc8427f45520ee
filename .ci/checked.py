"""Runs the tests on kernels with bounds checks: `make test-checked [ARGS="pytest's arguments"]`.

They are compiled in a scratch copy of the sources, so the build in the checkout stays fast.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from sources import copy_sources, kernels

# One more kernel for the same build. Its index is out of range by one, and lands in memory that it owns.
CANARY = """
def overrun():
    cdef unsigned char[::1] values = bytearray(8)
    cdef unsigned char[::1] half = values[:4]
    return half[4]
"""
# A test among the others, so that it proves what that very run has loaded.
PROOF = """
from importlib import import_module
from pathlib import Path

import pytest


def test_an_index_out_of_range_is_caught():
    with pytest.raises(IndexError, match="Out of bounds"):
        import_module("tapes._canary").overrun()


@pytest.mark.parametrize("kernel", {kernels})
def test_the_checked_kernel_is_the_one_loaded(kernel):
    assert Path(import_module(kernel).__file__).is_relative_to(Path(__file__).parent)
"""
# These start many processes, and reach no kernel that the others do not.
USUAL = ["--ignore=tests/saik3_ui/verbs/batch", "--ignore=tests/saik3_ui/workbench"]


def main(arguments):
    with tempfile.TemporaryDirectory(prefix="saik3-checked-") as scratch:
        tree = Path(scratch).resolve()
        copy_sources(tree)
        exempt = [
            path.name
            for path in tree.rglob("*.p[yx][xdi]")
            if re.search(r"boundscheck\W+False", path.read_text("utf-8"))
        ]
        if exempt:
            sys.exit(f"{', '.join(exempt)} turn the checks off for good; leave that to setup.py")
        (tree / "tapes/_canary.pyx").write_text(CANARY)
        (tree / "tapes/_canary.pyi").write_text("def overrun() -> int: ...\n")
        (tree / "test_checks_are_on.py").write_text(PROOF.format(kernels=kernels()))
        environment = os.environ | {"SAIK3_BOUNDS_CHECK": "1", "PYTHONPATH": str(tree)}
        # A kernel that runs without the GIL and may not raise can only print its IndexError; pytest sees that too.
        pytest = ["-m", "pytest", "-q", "-W", "error::pytest.PytestUnraisableExceptionWarning"]
        for words in (
            ["setup.py", "--quiet", "build_ext", "--inplace"],
            [*pytest, "test_checks_are_on.py", *(arguments or ["tests", *USUAL])],
        ):
            if status := subprocess.run([sys.executable, *words], cwd=tree, env=environment, check=False).returncode:
                sys.exit(status)


if __name__ == "__main__":
    main(sys.argv[1:])
