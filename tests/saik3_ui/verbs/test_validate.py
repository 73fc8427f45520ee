import json
import sys

import pytest

from saik3_ui import _validation

HEAD = """
from saik3_ui._validation.figure import *
from tapes import MethodError
def figures():
    """


@pytest.fixture
def sources(tmp_path, monkeypatch):
    """Replaces the real sources by modules whose `figures()` has the given body."""
    written = []

    def write(**bodies):
        for name, body in bodies.items():
            (tmp_path / f"{name}.py").write_text(HEAD + body, encoding="utf-8")
            written.append(name)

    import saik3_ui._verbs.validate.command  # noqa: F401

    monkeypatch.setattr(_validation, "__path__", [str(tmp_path)])
    yield write
    for name in written:
        sys.modules.pop(f"{_validation.__name__}.{name}", None)


SOUND = """return [
        printed("Archimedes", "proposition 3", "pi", "3.14", 3.14159, "an excuse that is not needed"),
        printed("Archimedes", "proposition 2", "pi again", "3.143", 3.14159, "he rounds up"),
        not_reproducible("Archimedes", "proposition 1", "a long title " * 9, "the scroll is lost"),
    ]"""
WRONG = 'return [printed("Euler", "page 1", "e", "2.71", 2.71828)]'


def test_a_new_module_is_found_and_explained_differences_pass(sources, command):
    sources(archimedes=SOUND)
    outcome = command("validate", "--json")
    result = json.loads(outcome.out)
    assert (outcome.status, outcome.err, result["passed"], result["format_version"]) == (0, "", True, 1)
    assert result["counts"] == {"agrees": 1, "differs": 1, "not reproducible": 1, "failed": 0}
    assert [(figure["status"], figure["reason"]) for figure in result["figures"]] == [
        ("agrees", ""),
        ("differs", "he rounds up"),
        ("not reproducible", "the scroll is lost"),
    ]


def test_the_report_has_a_row_a_figure_and_its_notes(sources, command):
    sources(archimedes=SOUND)
    lines = [" ".join(line.split()) for line in command("validate").out.splitlines()]
    assert "PROPOSITION 3 PI 3.14 3.1416 0.005 AGREES 1" in lines
    assert "PROPOSITION 2 PI AGAIN 3.143 3.1416 0.0005 DIFFERS 1,2" in lines
    assert {"1 PRINT PRECISION", "2 HE ROUNDS UP", "3 THE SCROLL IS LOST", "ALL 3 1 1 1 0"} <= set(lines)
    assert lines[-1].startswith("VALIDATION PASSED")


@pytest.mark.parametrize(
    "body",
    [WRONG, 'return [printed("Euler", "page 1", "e", "2.72", float("nan"))]', 'raise MethodError("no result")'],
)
def test_an_unexplained_difference_fails(sources, command, body):
    sources(archimedes=SOUND, euler=body)
    outcome = command("validate")
    assert outcome.status == 1
    assert "FAILED: EULER" in outcome.out
    assert "1 figures agree, and 1 that should do not" in outcome.err
    result = json.loads(command("validate", "--json").out, parse_constant=pytest.fail)
    assert [figure["failed"] for figure in result["figures"]] == [False, False, False, True]


def test_checking_nothing_is_no_success(sources, command):
    assert command("validate").status == 1


def test_a_source_is_chosen_by_its_author(sources, command):
    sources(archimedes=SOUND, archimedes_again=SOUND, euler=WRONG)
    outcome = command("validate", "--source", "Archimédes", "--json")
    assert (outcome.status, len(json.loads(outcome.out)["figures"])) == (0, 6)
    outcome = command("validate", "--source", "gauss")
    assert outcome.status == 2
    assert "choose from archimedes, euler" in outcome.err
