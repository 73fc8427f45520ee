"""The pages that work on one well, in a real browser."""

import json
from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import preset, synthesize
from saik3 import synthetic_well
from tapes import Curve, Well, read_well, write_well
from tests.saik3_ui.workbench.driver import ACTIONS

_NAMES = """() => {
    const within = (root) => [...root?.querySelectorAll("*") ?? []].flatMap((own) => [own, ...within(own.shadowRoot)])
    return within(document)
        .filter((own) => own.matches("input, select, textarea") && own.checkVisibility())
        .map((own) => [own.getAttribute("aria-label") ?? own.labels[0]?.textContent ?? "", own.tabIndex])
}"""


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


@pytest.fixture
def old(tmp_path):
    well = synthetic_well(samples=6000)
    write_well(replace(well, curves=well.curves[:3]), path := tmp_path / "old well.las")
    return path


@pytest.fixture
def modern(command, tmp_path):
    command("synth", "--beds", 14, "--top", 1500, "--no-chart", "--out", tmp_path / "made")
    return tmp_path / "made/result.las"


def test_roles_units_and_a_dragged_interval_reach_the_methods(visit, same_as_command, old, tmp_path):
    well = read_well(old)
    odd = replace(well["GR"], mnemonic="QQ", unit="", description="", values=well["GR"].values * 2)
    write_well(replace(well, curves=(*well.curves, odd)), old)
    user = visit()
    user.drop("Well file", old)
    assert user.result() == ["saik3 info 'old well.las'"]

    user.page.mouse.move(*user.pixel("tracks", 0.5, well.depth[3000]))
    depth, resistivity, *_ = (float(text) for text in user.page.locator("output").all_inner_texts())
    assert depth == pytest.approx(well.depth[3000], abs=20 * well.step)
    assert resistivity == pytest.approx(np.interp(depth, well.depth, well["RT"].values), rel=1e-3)

    user.choose("Curve to change", "QQ")
    user.choose("Its role", "gamma")
    user.result("--vocabulary")
    user.type("Its unit", "cps")
    user.result("--unit QQ=cps")
    user.drag("tracks", (1, well.depth[1000]), (2, well.depth[3000]))
    user.sees("old well.las, from")
    user.press("SAIK-3")
    user.press("Run SAIK-3")
    found = summary(same_as_command(user, "saik3 run"))
    assert found["curves"]["gamma"] == "QQ"
    assert [found["top"], found["base"]] == pytest.approx(well.depth[[1000, 3000]], abs=20 * well.step)

    user.press("Well")
    user.press("Take the whole well")
    user.press("SAIK-3")
    user.sees("has changed since this result")


def test_a_zoom_brings_every_sample_of_a_long_log_and_its_outline_keeps_a_spike(visit, tmp_path):
    values = np.random.default_rng(0).normal(50, 5, 100_000)
    write_well(Well(np.arange(values.size) / 10, [Curve("GR", values, "API")]), tmp_path / "long.las")
    user = visit(tmp_path / "long.las")
    user.result()
    drawn = np.array(user.model("logs", "[...m.data.ys[0]]"))
    assert drawn.size < 4000
    assert values.argmax() / 10 in drawn

    user.page.mouse.move(*user.pixel("tracks", 0.5, 5000))
    while user.model("tracks", "m.y_range.start - m.y_range.end") > 100:
        user.page.mouse.wheel(0, -400)
        user.page.wait_for_timeout(100)
    user.until("logs", "m.data.ys[0].at(-1) - m.data.ys[0][0] < 210")
    assert np.diff(user.model("logs", "[...m.data.ys[0]]")) == pytest.approx(0.1)


def test_saik3_with_its_console_and_cross_plots(visit, same_as_command, old):
    user = visit(old)
    user.result()
    user.press("SAIK-3")
    user.type("Rw, ohm.m", 0.05)
    user.tick("Key 19")
    user.choose("Listing as PDF", "on fanfold paper")
    user.press("Run SAIK-3")
    got = same_as_command(user, "--rw 0.05 --key 19 --pdf fanfold")
    assert {"result.ptp", "listing.pdf", "chart.png"} < {path.name for path in got.iterdir()}
    found = summary(got)
    user.sees(f"grade {found['grade']}")

    # The top of line 23's plot holds the highest neutron readings.
    user.drag("cross-plot", (-3.5, 1.0), (-0.5, 0.7))
    user.sees("depths are lit")
    lit = np.array(user.model("lit", "[...m.data.top]")) + found["step"] / 2
    well = read_well(old)
    assert np.median(np.interp(lit, well.depth, well["NEUT"].values)) > np.quantile(well["NEUT"].values, 0.8)

    user.press("Console")
    user.sees(f"enlarged from {found['requested_step']:g} to {found['step']:g} m")
    user.sees("corrected neutron")
    assert user.page.get_by_role("button", name="19 punch").get_attribute("aria-pressed") == "true"
    user.press("Listing")
    user.sees("A RECONSTRUCTION")
    assert "\f".join(user.page.locator(".paper pre").all_text_contents()) == (got / "listing.txt").read_text()


def test_key_20_waits_for_the_operator(visit):
    user = visit()
    user.press("Old example")
    user.result()
    user.press("SAIK-3")
    user.tick("Key 20")
    user.press("Run SAIK-3")
    monitor = user.page.locator(".monitor pre")
    user.sees("KEY 20 WAIT")
    user.page.wait_for_timeout(1500)
    assert (monitor.inner_text().count("WAIT"), user.page.locator(".takeaway code").count()) == (1, 0)

    user.press("Continue")
    user.sees("KEY 20 WAIT KEY 20 WAIT")
    user.page.get_by_role("button", name="20 wait").click()
    user.page.get_by_role("button", name="20 wait", pressed=False).wait_for()
    user.press("Continue")
    user.result("--key 20")
    assert monitor.inner_text().count("WAIT") == 2
    user.sees("Keys were changed at a WAIT")


def test_inversion_with_dragged_boundaries_and_an_edited_model(visit, same_as_command, modern):
    user = visit(modern)
    user.result()
    user.press("Inversion")
    steps = ["1. Logs", "2. Model and equations", "3. Unknowns", "4. Method", "5. Results"]
    user.sees(steps[-1])
    assert user.page.locator("h2").all_inner_texts() == steps
    user.choose("Resistivity", "simandoux")
    user.press("Fit the model")
    first = same_as_command(user, "--equation resistivity=simandoux")
    tops = np.genfromtxt(first / "layers.csv", delimiter=",", names=True)["TOP"]

    thickest = int(np.diff(tops)[1:].argmax()) + 1
    user.drag("tracks", (1, tops[thickest]), (1, tops[thickest] + 3))
    user.sees("The boundaries have changed")
    user.page.mouse.dblclick(*user.pixel("tracks", 1, tops[thickest] + 8))
    user.until("boundaries", f"m.data.depth.length == {tops.size}")
    user.press("Model")
    editor = user.page.get_by_label("The model that was used")
    editor.fill(editor.input_value().replace('resistivity = "simandoux"', 'resistivity = "archie"'))
    user.choose("Resistivity", "usual")
    editor.blur()
    user.press("Fit the model")
    second = same_as_command(user, "--model edited.toml --tops tops.csv")
    expected = sorted([*np.delete(tops, thickest), tops[thickest] + 3, tops[thickest] + 8])
    assert np.genfromtxt(second / "layers.csv", delimiter=",", names=True)["TOP"] == pytest.approx(expected, abs=0.3)
    assert 'resistivity = "archie"' in (second / "model.toml").read_text()
    user.press("Convergence and correlations")
    user.page.wait_for_function("image => image.naturalWidth > 1000", arg=user.page.locator("img").element_handle())


def test_layers_and_matching(visit, same_as_command, modern, tmp_path):
    well = read_well(modern)
    late = replace(well["RD"], values=np.roll(well["RD"].values, 5))
    write_well(replace(well, curves=(*well.curves[:-1], late)), modern)
    user = visit(modern)
    user.result()
    user.press("Layers")
    user.tick("GR", "Curves")
    user.choose("Set by", "a number of layers")
    user.type("Number of layers", 6)
    user.press("Find the layers")
    assert len((same_as_command(user, "--curves GR --layers 6") / "layers.csv").read_text().splitlines()) == 7

    user.press("Matching")
    user.tick("RD", "Curves to move")
    user.tick("GR", "Curves whose depths are right")
    user.press("Match the depths")
    assert summary(same_as_command(user, "match logs"))["shifts"]["RD"]["mean"] == pytest.approx(0.5, abs=0.1)

    plugs = np.c_[well.depth[50:-50:4] - 1, well["GR"].values[50:-50:4]]
    np.savetxt(tmp_path / "plugs.csv", plugs, "%g", ",", header="DEPTH,CLAY", comments="")
    user.choose("Move", "core plugs")
    user.drop("Table of plugs or layers", tmp_path / "plugs.csv")
    user.sees("plugs.csv")
    user.type("Column of values", "CLAY")
    user.press("Match the depths")
    assert summary(same_as_command(user, "match core"))["shifts"]["core"]["mean"] == pytest.approx(1, abs=0.1)


def test_correlation(visit, same_as_command):
    user = visit()
    user.press("Correlation")
    user.press("Example: a field of six wells")
    user.sees("The example is synthetic")
    user.press("Correlate the wells")
    assert "W6.las" in (same_as_command(user, "saik3 correlate") / "boundaries.csv").read_text()


def test_bad_input_gives_the_commands_message_and_loses_no_setting(visit, command, old, save):
    user = visit(old)
    user.result()
    user.type("Top", 1100)
    user.drop("Well file", notes := save("no well at all", "notes.las"))
    assert user.problem() == command("info", notes).err.strip().replace(str(notes), notes.name)
    assert user.field("Top").input_value() == "1100"

    user.press("SAIK-3")
    user.type("Rw, ohm.m", "salty")
    user.type("Control data", "m = 2")
    user.press("Run SAIK-3")
    user.sees("salty")
    assert user.problem() == command("run", old, "--rw", "salty", "--out", "x").err.strip()

    user.page.reload()
    user.sees("old well.las, from 1100")
    assert user.field("Control data").input_value() == "m = 2"
    user.type("Rw, ohm.m", 0.05)
    user.press("Run SAIK-3")
    assert user.result("saik3 run") == ["saik3 run 'old well.las' --top 1100 --rw 0.05 --control m=2 --out run"]


def test_long_work_shows_its_progress_and_can_be_cancelled(visit, tmp_path):
    write_well(synthesize(preset("shaly-sand")).well, tmp_path / "well.las")
    user = visit(tmp_path / "well.las")
    user.result()
    user.press("Inversion")
    user.choose("Optimiser", "annealing")
    user.type("Iterations", 100_000)
    user.press("Fit the model")
    user.page.locator("progress[value]").wait_for()
    user.press("Cancel")
    user.sees("Cancelled")
    user.choose("Optimiser", "marquardt")
    user.press("Fit the model")
    assert user.result("saik3 invert") == ["saik3 invert well.las --out inversion"]


def test_text_from_a_file_stays_text(visit, old, tmp_path):
    markup, short = "<img src=x onerror=window.broken=1> $$x^2$$", "<u>X"
    well = read_well(old)
    curves = (*well.curves, replace(well["GR"], mnemonic=short, unit="<u>", description=markup))
    write_well(replace(well, name=markup, curves=curves), path := tmp_path / '<b onclick="x">\'.csv')
    write_well(replace(well, name=markup, curves=curves), las := path.with_suffix(".las"))
    user = visit()
    for file in (path, las):
        user.drop("Well file", file)
        user.result(file.suffix)
        assert short in user.page.locator(".heads b").all_inner_texts()
    user.sees(markup)
    user.press("Layers")
    user.tick(short, "Curves")
    user.press("Find the layers")
    user.result("saik3 block")
    user.press("Listing")
    user.sees(markup)
    assert user.page.locator("img, u, b[onclick]").count() == 0
    assert user.page.evaluate("window.broken") is None


def test_every_control_has_a_label_and_the_keyboard_works_the_pages(visit):
    user = visit()
    for title, action in (ACTIONS | {"Well": "Read the file again"}).items():
        user.button(title).press("Enter")
        user.button(action).press("Enter")
        assert "yet" in user.problem()
        controls = user.page.evaluate(_NAMES)
        assert len(controls) >= 5
        assert [name for name, order in controls if not name.strip() or order < 0] == []
        assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
