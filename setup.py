"""Builds every Cython kernel, on all cores. Metadata lives in pyproject.toml.

SAIK3_BOUNDS_CHECK=1 restores Cython's index checks; `make test-checked` uses it on a copy of the sources.
SAIK3_NO_KERNELS=1 builds none, for the Makefile, which compiles them in place and only when they change.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("SAIK3_BOUNDS_CHECK") == "1"
# A fused multiply-add would skip a rounding, and results would differ between x86-64 and arm64.
FLAGS = ["-O1" if CHECKED else "-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
if sys.platform == "win32":
    FLAGS = ["/fp:strict"]
PACKAGES = () if os.environ.get("SAIK3_NO_KERNELS") == "1" else ("tapes", "emulator", "saik3", "algol_ports")
KERNELS = sorted(path for package in PACKAGES for path in Path(package).rglob("*.pyx"))

# Cython's worker processes may import this file.
if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            [
                Extension(".".join(path.with_suffix("").parts), [path.as_posix()], extra_compile_args=FLAGS)
                for path in KERNELS
            ],
            build_dir="build/checked" if CHECKED else "build/cython",
            nthreads=os.cpu_count() or 1,
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "initializedcheck": CHECKED,
                "wraparound": False,
                "cdivision": True,
            },
        ),
        # Objects of the two kinds must never be taken for each other.
        options={
            "build": {"build_base": "build/checked" if CHECKED else "build"},
            "build_ext": {"parallel": os.cpu_count()},
        },
    )
