from algol_ports.depth_matching import _paper
from saik3_ui._validation import szendro
from saik3_ui._validation.differences import explained
from saik3_ui._validation.figure import AGREES, DIFFERS
from saik3_ui._validation.gather import gather


def test_the_papers_claims_hold_but_for_those_with_a_reason():
    figures = gather(["szendro"])
    assert [figure for figure in figures if figure.fails] == []
    assert [figure for figure in figures if figure.reason and figure.status == AGREES] == []
    differing = [figure.place for figure in figures if figure.status == DIFFERS]
    assert differing == ["eq. 3.5", "eq. 5.14", "abstract", "section 6"]


def test_equation_3_5_as_printed_would_fail_them(monkeypatch):
    right = _paper.derivative
    monkeypatch.setattr(_paper, "derivative", lambda values, step: -right(values, step))
    assert {figure.place for figure in szendro._matrices() if explained(figure).fails} == {
        "eq. 3.14",
        "eq. 4.20",
        "eq. 5.10",
        "eq. 5.14",
    }
