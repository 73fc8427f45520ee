"""Installs saik3 into clean environments outside the checkout: `make test-install [ARGS="sdist wheel git"]`.

Each gets no extras. It must hold every kernel, stub and data file, and pass `saik3 demo`, `saik3 validate` and a
batch. The git route installs the last commit; the others, the files as they are.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from sources import PACKAGES, ROOT, copy_sources, kernels, source_files

ROUTES = ("sdist", "wheel", "git")
RECIPE = '[[step]]\nverb = "block"\n[[step]]\nverb = "invert"\n[[step]]\nverb = "run"\n'
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "SAIK3_"))}


def run(*words, cwd):
    done = subprocess.run(words, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{done.stdout[-3000:]}{done.stderr[-3000:]}\nfailed: {' '.join(map(str, words))}")
    return done.stdout


def package(route, scratch):
    """What pip is to install."""
    if route == "git":
        return f"git+{ROOT.as_uri()}@{run('git', 'rev-parse', 'HEAD', cwd=ROOT).strip()}"
    copy_sources(scratch / "tree")
    hook = f"from setuptools import build_meta; build_meta.build_{route}('../dist')"
    run(sys.executable, "-c", hook, cwd=scratch / "tree")
    (built,) = (scratch / "dist").iterdir()
    return built


def check_contents(python, work):
    site = Path(run(python, "-c", "import sysconfig; print(sysconfig.get_path('platlib'))", cwd=work).strip())
    wanted = [
        path for path in source_files() if path.parts[0] in PACKAGES and path.suffix not in (".pyx", ".pxd", ".pxi")
    ]
    wanted += [Path(name, "py.typed") for name in PACKAGES]
    if missing := [str(path) for path in wanted if not (site / path).is_file()]:
        sys.exit(f"not installed: {', '.join(missing)}; see package-data in pyproject.toml, and MANIFEST.in")
    # Every module, so that a dependency that is not declared shows.
    modules = [
        ".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in wanted if path.suffix == ".py"
    ]
    run(python, "-c", f"import {', '.join([*kernels(), *modules])}", cwd=work)


def check(route):
    with tempfile.TemporaryDirectory(prefix="saik3-install-") as folder:
        scratch = Path(folder)
        python, saik3, work = scratch / "env/bin/python", scratch / "env/bin/saik3", scratch / "work"
        work.mkdir()
        run(sys.executable, "-m", "venv", scratch / "env", cwd=work)
        run(python, "-m", "pip", "install", package(route, scratch), cwd=work)
        check_contents(python, work)
        run(saik3, "demo", "--out", "demo", cwd=work)
        run(saik3, "validate", cwd=work)
        run(saik3, "synth", "--beds", "30", "--out", "made", cwd=work)
        (work / "recipe.toml").write_text(RECIPE)
        run(saik3, "batch", "recipe.toml", "made/result.las", "--out", "batch", cwd=work)
    print(f"{route}: installed whole; demo, validate and a batch pass", flush=True)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(ROUTES):
        sys.exit(f"no route {', '.join(sorted(unknown))}; choose from {', '.join(ROUTES)}")
    for chosen in sys.argv[1:] or ROUTES:
        check(chosen)
