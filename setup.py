"""Builds every Cython kernel. Metadata lives in pyproject.toml.

SAIK3_BOUNDS_CHECK=1 restores Cython's index checks.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("SAIK3_BOUNDS_CHECK") == "1"
# A fused multiply-add would skip a rounding, and results would differ between x86-64 and arm64.
FLAGS = ["/fp:strict"] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
KERNELS = sorted(
    path for package in ("tapes", "emulator", "saik3", "algol_ports") for path in Path(package).rglob("*.pyx")
)

setup(
    ext_modules=cythonize(
        [
            Extension(".".join(path.with_suffix("").parts), [path.as_posix()], extra_compile_args=FLAGS)
            for path in KERNELS
        ],
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
