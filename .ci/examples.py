"""Runs the `sh` and `python` blocks of README.md and docs/: `make test-docs [ARGS="PAGE..."]`.

A page's blocks run in order in one empty folder. Each `sh` block is a shell of its own, and stops at its first
failure. The `python` blocks share their names, and one with >>> is a doctest. Other blocks are not run.

An `output` block quotes the `sh` block before it. Its lines must be printed in that order, though others may come
between. Runs of spaces count as one, and ... stands for any text.

A picture's title names the file that it shows, as in ![The chart](pictures/saik3.png "result/chart.png"). The blocks
above it must have written that file, and pictures.py makes the picture from it.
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
PICTURE = re.compile(r'!\[[^\]]*\]\((\S+) "([^"]+)"\)')
KINDS = ("sh", "python", "output", "picture")
PAGE_SECONDS = 600


def steps(page):
    """The line, the kind and the content of each block to run or check, and of each picture that a block draws."""
    text = page.read_text(encoding="utf-8")
    found = [(block.start(4), block[3], textwrap.dedent(block[4])) for block in FENCE.finditer(text)]
    found += [(picture.start(), "picture", picture.groups()) for picture in PICTURE.finditer(text)]
    return [(text.count("\n", 0, start), kind, content) for start, kind, content in sorted(found) if kind in KINDS]


def run_shell(code):
    """Run a block, and return all that it printed."""
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", code], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    )
    printed = done.stdout.decode(errors="replace")
    if done.returncode:
        sys.exit(f"{printed}\nexit status {done.returncode} from:\n{code}")
    return printed


def check_quotation(quoted, printed):
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for wanted in filter(str.strip, quoted.splitlines()):
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in wanted.split("..."))
        if pattern != ".*" and not any(re.fullmatch(pattern, line) for line in lines):
            sys.exit(f"{printed}\nthe page quotes a line that is not printed, or not in this order:\n{wanted}")


def run_steps(page):
    """Run a page in the working folder. At each picture, yield its file and the chart that it shows."""
    names, printed = {"__name__": "__main__"}, ""
    for line, kind, content in steps(page):
        print(f"-- {page.name}, line {line}", flush=True)
        if kind == "sh":
            printed = run_shell(content)
        elif kind == "output":
            check_quotation(content, printed)
        elif kind == "picture":
            picture, chart = content
            if not Path(chart).is_file():
                sys.exit(f"no example has written {chart}, which {picture} shows")
            yield page.parent / picture, Path(chart)
        elif content.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(content, names, page.name, str(page), line)
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            if doctest.DocTestRunner(optionflags=flags).run(test, clear_globs=False).failed:
                sys.exit(1)
            names = test.globs
        else:
            exec(compile("\n" * line + content, page, "exec"), names)


def chosen_pages(names):
    return [Path(name).resolve() for name in names] or [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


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
    report = f"{page.name}: {len(steps(page))} steps, {'FAILED' if done.returncode else 'ok'}"
    print(report + ("\n" + done.stdout.decode(errors="replace")[-4000:] if done.returncode else ""), flush=True)
    return not done.returncode


def main(names):
    pages = [page for page in chosen_pages(names) if steps(page)]
    if not pages:
        sys.exit("no page has an example")
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        passed = list(threads.map(check, pages))
    sys.exit(not all(passed))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        list(run_steps(Path(sys.argv[2])))
    else:
        main(sys.argv[1:])
