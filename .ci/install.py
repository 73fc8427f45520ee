"""Installs saik3 into clean environments outside the checkout: `make test-install [ARGS="sdist wheel git"]`.

Without extras, each must hold every kernel, stub and data file, and pass `saik3 demo`, `saik3 validate` and a batch.
With the users' extras it must then serve the workbench. The git route installs the last commit; the others, the files
as they are.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from sources import PACKAGES, ROOT, copy_sources, kernels, source_files

ROUTES = ("sdist", "wheel", "git")
WORKBENCH = "saik3_ui._workbench."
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
    """Every file of the packages must be installed, the workbench's assets too. Return the names of the modules."""
    site = Path(run(python, "-c", "import sysconfig; print(sysconfig.get_path('platlib'))", cwd=work).strip())
    wanted = [
        path for path in source_files() if path.parts[0] in PACKAGES and path.suffix not in (".pyx", ".pxd", ".pxi")
    ]
    wanted += [Path(name, "py.typed") for name in PACKAGES]
    if missing := [str(path) for path in wanted if not (site / path).is_file()]:
        sys.exit(f"not installed: {', '.join(missing)}; see package-data in pyproject.toml, and MANIFEST.in")
    return [".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in wanted if path.suffix == ".py"]


def check_imports(python, modules, work):
    """A dependency that is not declared shows here."""
    run(python, "-c", f"import {', '.join(modules)}", cwd=work)


def check_workbench(saik3, work):
    """It must start, and serve its page."""
    words = [saik3, "gui", "--no-browser"]
    with subprocess.Popen(words, cwd=work, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True) as server:
        try:
            if not (address := server.stdout.readline().strip()):
                sys.exit("the installed workbench does not start")
            with build_opener(ProxyHandler({})).open(address, timeout=60) as answer:
                if b"saik3" not in answer.read():
                    sys.exit("the installed workbench does not serve its page")
        finally:
            server.terminate()


def check(route):
    with tempfile.TemporaryDirectory(prefix="saik3-install-") as folder:
        scratch = Path(folder)
        python, saik3, work = scratch / "env/bin/python", scratch / "env/bin/saik3", scratch / "work"
        work.mkdir()
        run(sys.executable, "-m", "venv", scratch / "env", cwd=work)
        run(python, "-m", "pip", "install", package(route, scratch), cwd=work)
        modules = [*kernels(), *check_contents(python, work)]
        check_imports(python, [name for name in modules if not name.startswith(WORKBENCH)], work)
        run(saik3, "demo", "--out", "demo", cwd=work)
        run(saik3, "validate", cwd=work)
        run(saik3, "synth", "--beds", "30", "--out", "made", cwd=work)
        (work / "recipe.toml").write_text(RECIPE)
        run(saik3, "batch", "recipe.toml", "made/result.las", "--out", "batch", cwd=work)
        # saik3 is installed, so pip adds only what its extras name.
        run(python, "-m", "pip", "install", "saik3[dlis,cluster,gui]", cwd=work)
        check_imports(python, [*modules, "dlisio", "distributed"], work)
        check_workbench(saik3, work)
    print(f"{route}: installed whole; demo, validate, a batch and the extras pass", flush=True)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(ROUTES):
        sys.exit(f"no route {', '.join(sorted(unknown))}; choose from {', '.join(ROUTES)}")
    for chosen in sys.argv[1:] or ROUTES:
        check(chosen)
