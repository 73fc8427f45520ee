"""Runs the `sh` and `python` blocks of README.md and docs/: `make test-docs [ARGS="PAGE..."]`.

A page's blocks run in order in one empty folder. Each `sh` block is a shell of its own, and stops at its first
failure. The `python` blocks share their names, and one with >>> is a doctest. Other blocks are not run.
"""

import doctest
import os
import re
import subprocess
import sys
import tempfile
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sources import ROOT

FENCE = re.compile(r"^( *)(`{3,})(\w*)[^\n`]*\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
PAGE_SECONDS = 600


def blocks(page):
    """The line, the language and the code of each block to run."""
    text = page.read_text(encoding="utf-8")
    return [
        (text.count("\n", 0, found.start(4)), found[3], textwrap.dedent(found[4]))
        for found in FENCE.finditer(text)
        if found[3] in ("sh", "python")
    ]


def run_blocks(page):
    names = {"__name__": "__main__"}
    for line, language, code in blocks(page):
        print(f"-- {page.name}, line {line}", flush=True)
        if language == "sh":
            if status := subprocess.run(["bash", "-euo", "pipefail", "-c", code], check=False).returncode:
                sys.exit(f"exit status {status} from:\n{code}")
        elif code.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), line)
            if doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed:
                sys.exit(1)
            names = test.globs
        else:
            exec(compile("\n" * line + code, page, "exec"), names)


def check(page):
    """Run a page in a process of its own, and say whether it passed."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory(prefix="saik3-docs-") as folder:
        done = subprocess.run(
            [sys.executable, Path(__file__).resolve(), "--here", page],
            cwd=folder,
            env=os.environ | {"PATH": path, "MPLBACKEND": "Agg"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=PAGE_SECONDS,
            check=False,
        )
    report = f"{page.name}: {len(blocks(page))} examples, {'FAILED' if done.returncode else 'ok'}"
    print(report + ("\n" + done.stdout.decode(errors="replace")[-4000:] if done.returncode else ""), flush=True)
    return not done.returncode


def main(names):
    pages = [Path(name).resolve() for name in names] or [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    pages = [page for page in pages if blocks(page)]
    if not pages:
        sys.exit("no page has an example")
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        passed = list(threads.map(check, pages))
    sys.exit(not all(passed))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        run_blocks(Path(sys.argv[2]))
    else:
        main(sys.argv[1:])
