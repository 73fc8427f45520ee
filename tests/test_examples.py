"""The runner of the manual's examples must notice a page that has gone stale."""

import subprocess
import sys
from pathlib import Path

import pytest

RUNNER = Path(__file__).parents[1] / ".ci/examples.py"
EXAMPLE = "```sh\necho 'grade   good: 1.25 p.u.'; echo between; echo warning >&2; touch chart.png\n```\n"


@pytest.mark.parametrize(
    ("rest", "complaint"),
    [
        ('```output\ngrade good: 1... p.u.\n...\nwarning\n```\n![A chart](a.png "chart.png")', None),
        ("```output\ngrade fair: ...\n```", "not printed"),
        ("```output\ngrade good\n```", "not printed"),
        ("```output\nwarning\nbetween\n```", "not in this order"),
        ("```sh\ntrue\n```\n```output\nwarning\n```", "not printed"),
        ('![A chart](a.png "other.png")', "no example has written other.png"),
        ("```sh\nfalse\ntrue\n```", "exit status 1"),
        ("```python\n>>> 1 + 1\n3\n```", "Failed example"),
    ],
)
def test_a_page_passes_only_if_it_is_true(tmp_path, rest, complaint):
    (page := tmp_path / "page.md").write_text(EXAMPLE + rest)
    done = subprocess.run([sys.executable, RUNNER, page], capture_output=True, text=True, check=False)
    assert done.returncode == (complaint is not None)
    assert (complaint or "ok") in done.stdout
