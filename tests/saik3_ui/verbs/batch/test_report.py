from pathlib import Path

from saik3_ui._shared.report import Output, open_report
from saik3_ui._verbs.batch.chart import overview
from saik3_ui._verbs.batch.figures import figures_of
from saik3_ui._verbs.batch.job import OK, Outcome, State, StepOutcome
from saik3_ui._verbs.batch.recipe import read_recipe
from saik3_ui._verbs.batch.report import summarise
from tests.saik3_ui.verbs.batch.conftest import rows


def test_a_steps_grade_reaches_the_table_the_listing_and_the_chart(archive):
    Path("recipe.toml").write_text('[[step]]\nverb = "block"')
    grades = {"a": "good", "b": None, "c": "poor"}
    figures = {well: figures_of(Path(), {"verb": "block", "layers": 4, "grade": own}) for well, own in grades.items()}
    outcomes = {well: Outcome(OK, {"block": StepOutcome(State.DONE, (), own)}) for well, own in figures.items()}
    with open_report(Output("batch", Path("out"), charts=False), "", []) as report:
        summarise(report, read_recipe(Path("recipe.toml")), dict.fromkeys(grades, Path()), outcomes, ())
    assert [row["BLOCK_GRADE"] for row in rows().values()] == ["good", "", "poor"]
    assert ["3.", "C", "POOR", "4"] in [line.split() for line in Path("out/listing.txt").read_text().splitlines()]
    panel = overview("", ["block"], outcomes, {"BLOCK_GRADE": list(grades.values())}).axes[1]
    labels = [label.get_text() for label in panel.get_xticklabels()]
    assert [labels[int(x)] for x in panel.lines[0].get_xdata()[::2]] == ["good", "poor"]
