import json

import pytest

from saik3_ui._validation import differences, gather
from saik3_ui._validation.charts import CHARTS
from saik3_ui._validation.figure import CLAIM, RECOVERY, RESULT, Figure, not_reproducible
from tapes import MethodError


def pi(place, published, tolerance, kind=RESULT, computed=3.14159):
    return Figure("Archimedes", kind, place, "pi", published, computed, tolerance, "print precision")


SOUND = [
    pi("proposition 3", 3.14, 0.005),
    pi("proposition 2", 3.143, 0.0005),
    not_reproducible("Archimedes", RESULT, "proposition 1", "a long title " * 9, "the scroll is lost"),
    pi("preface", 3, 0.5),
    pi("lemma", 3.1416, 0.001, RECOVERY),
]


def stopped():
    raise MethodError("no result")


@pytest.fixture
def sources(monkeypatch):
    """Replaces the real sources by these lists of figures, or functions."""

    def put(**parts):
        found = {name: [own if callable(own) else lambda own=own: own] for name, own in parts.items()}
        monkeypatch.setattr(gather, "SOURCES", found)

    known = {("Archimedes", "proposition 2", "pi"): ("he rounds up", 3.14159)}
    monkeypatch.setattr(differences, "KNOWN", known | {("Archimedes", "proposition 3", "pi"): ("not needed", 3.0)})
    return put


def test_json_keeps_its_keys_and_counts_each_kind(sources, command):
    sources(archimedes=SOUND)
    outcome = command("validate", "--json")
    result = json.loads(outcome.out)
    assert (outcome.status, outcome.err, result["passed"], result["format_version"]) == (0, "", True, 1)
    assert result["counts"] == {"agrees": 3, "differs": 1, "not reproducible": 1, "failed": 0}
    assert result["counts_by_kind"]["result"] == result["counts"] | {"agrees": 2, "weak": 1}
    assert [(f["kind"], f["status"], f["reason"], f["pinned"], bool(f["weakness"])) for f in result["figures"]] == [
        ("result", "agrees", "", None, False),
        ("result", "differs", "he rounds up", 3.14159, False),
        ("result", "not reproducible", "the scroll is lost", None, False),
        ("result", "agrees", "", None, True),
        ("recovery", "agrees", "", None, False),
    ]
    released = "source place quantity published computed tolerance basis reason status failed"
    assert result["figures"][0].keys() == {*released.split(), "kind", "pinned", "weakness"}


def test_the_report_has_a_row_a_figure_and_leads_with_results(sources, command):
    sources(archimedes=SOUND)
    text = command("validate").out
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert "PROPOSITION 3 PI RESULT 3.14 3.1416 0.005 AGREES 1" in lines
    assert "PROPOSITION 2 PI RESULT 3.143 3.1416 0.0005 DIFFERS, PINNED 1,2" in lines
    assert "PREFACE PI RESULT 3 3.1416 0.5 AGREES, WEAK 1,4" in lines
    assert {"2 HE ROUNDS UP", "3 THE SCROLL IS LOST", "ALL RESULTS 4 2 1 1 1 0", "RECOVERY 1 1 0 0 0 0"} <= set(lines)
    assert "VALIDATION PASSED: 2 PUBLISHED RESULTS AGREE, 1 OF THEM WEAKLY" in text


@pytest.mark.parametrize(
    "wrong",
    [
        [pi("page 1", 3.15, 0.005)],
        [pi("page 1", 3.14, 0.005, CLAIM, float("nan"))],
        [pi("proposition 2", 3.143, 0.0005, computed=3.1414)],
        [pi("proposition 2", 3.143, 0.0005, computed=3.1418)],
        [pi("proposition 2", 3.143, 0.0005, computed=float("nan"))],
        stopped,
    ],
)
def test_an_unknown_difference_fails_and_so_does_one_that_has_left_its_pin(sources, command, wrong):
    sources(archimedes=SOUND, euler=wrong)
    outcome = command("validate")
    assert (outcome.status, "FAILED: " in outcome.out) == (1, True)
    assert "3 figures agree, and 1 that should do not" in outcome.err
    result = json.loads(command("validate", "--json").out, parse_constant=pytest.fail)
    assert [figure["failed"] for figure in result["figures"]] == [False] * 5 + [True]


def test_checking_nothing_is_no_success(sources, command):
    sources()
    assert command("validate").status == 1


def test_a_source_is_chosen_by_its_author(sources, command):
    sources(archimedes=SOUND, euler=stopped)
    outcome = command("validate", "--source", "Archimédes", "--json")
    assert (outcome.status, len(json.loads(outcome.out)["figures"])) == (0, 5)
    outcome = command("validate", "--source", "gauss")
    assert outcome.status == 2
    assert "choose from archimedes, euler" in outcome.err


def test_out_holds_the_report_and_the_chosen_papers_charts(command, tmp_path):
    outcome = command("validate", "--source", "vermes", "--out", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (outcome.status, summary["passed"], summary["counts"]["differs"]) == (0, True, 2)
    assert sorted(summary["files"]) == ["listing.txt", "vermes-3.png", "vermes-8.png"]
    assert [chart["answers"] for chart in summary["charts"]] == ["Vermes, figure 3", "Vermes, figure 8"]
    assert "NO RESULT THAT CAN BE RECOMPUTED" in (tmp_path / "listing.txt").read_text()
    command("validate", "--source", "frydecki", "--out", tmp_path, "--no-chart")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["listing.txt", "summary.json"]


def test_out_does_not_go_with_against(command, tmp_path):
    outcome = command("validate", "--against", "a.csv", "run", "--out", tmp_path)
    assert (outcome.status, "does not go with --against" in outcome.err) == (2, True)


@pytest.mark.parametrize("chart", [*CHARTS["dobroka"], *CHARTS["szendro"]], ids=lambda chart: chart.file)
def test_each_chart_draws_data_and_names_the_figure_that_it_answers(chart, monkeypatch):
    from saik3_ui._validation.charts import dobroka

    searched = dobroka.searched
    monkeypatch.setattr(dobroka, "searched", lambda name: searched(name, 30))
    figure = chart.draw()
    assert chart.answers in figure.get_suptitle()
    assert all(axes.has_data() for axes in figure.axes)
