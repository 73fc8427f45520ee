"""The report's settings of the random optimisers, and its start models."""

from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import format_model, invert, parse_model, preset, synthesize
from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._solve.layout import lay_out
from algol_ports.inversion._solve.optimisers import anneal, genetic
from algol_ports.inversion._solve.search import Search
from algol_ports.inversion._synthetic.cases import CASES
from algol_ports.inversion._synthetic.course import follow
from tapes import InputError

SAND = preset("shaly-sand")
MADE = synthesize(SAND)
FILE = """preset = "shaly-sand"
[search]
temperature = 0.01
shrink = 0.85
period = 200
population = 30
crossover = "simple"
[[start]]
H = 5
POR = 0.1
[[start]]
H = 3.5
[[start]]
H = 7
[[start]]
SW = 0.9
"""


def search_of(model):
    forward, made = Forward(model), synthesize(model)
    data = observe(made.well, forward)
    return Search(forward, data, lay_out(forward, data, np.searchsorted(data.depth, made.tops)), False)


def tried(search, optimiser):
    """Every batch of vectors whose cost is asked for."""
    batches, costs = [], search.costs
    search.costs = lambda vectors: batches.append(vectors.copy()) or costs(vectors)
    search.run(optimiser, 0)
    return batches


def test_settings_and_start_are_read_and_written():
    model = parse_model(FILE)
    assert (model.search["period"], model.start[0]) == (200, {"H": 5, "POR": 0.1})
    assert parse_model(format_model(model)) == model


def test_the_commented_examples_are_valid():
    text = format_model(SAND)
    head, tail = text.split("[search]\n")
    examples, rest = tail.split("\n# Parameters that vary")
    lines = [line.removeprefix("# ") for line in examples.splitlines() if " = " in line or "[[" in line]
    model = parse_model("\n".join([head, "[search]", *lines, "#" + rest]))
    assert (len(model.search), len(model.start)) == (9, 1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("temperature", "temprature", "did you mean temperature"),
        ("= 0.01", "= 0", "temperature must be a number above 0"),
        ("= 0.01", "= nan", "temperature must be a number"),
        ("0.85", "1.5", "shrink .* at most 1"),
        ("200", "2.5", "period must be a whole number"),
        ("30", "1", "population .* from 2"),
        ("30", "true", "population must be a whole number"),
        ('"simple"', "3", "choose from mixed"),
        ("POR = 0.1", "PHI = 0.1", "layer 1 of the start.*'PHI'"),
        ("POR = 0.1", "POR = 10", "POR in layer 1 of the start must be 0 to 1"),
        ("H = 3.5", "", "some layers only"),
        ("H = 3.5", "H = 0", "H in layer 2"),
        ("[search]", 'sp = "saraband"\n[search]', "the log SP needs PORCL"),
        ("[search]", 'sp = "sarabande"\n[search]', "choose from linear, saraband"),
    ],
)
def test_a_wrong_setting_is_named(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_model(FILE.replace(old, new))


def test_a_start_must_be_tables():
    with pytest.raises(InputError, match="a table of values for each layer"):
        parse_model('preset = "shaly-sand"\nstart = [0.1, 0.2]')


def test_annealing_begins_at_the_start_and_keeps_to_the_stated_steps():
    settings = {"step": 0.01, "shrink": 0.5, "period": 2, "iterations": 6, "temperature": 0.01}
    search = search_of(replace(SAND, search=settings, start=({"POR": 0.33, "VSH": 0.2},)))
    batches = tried(search, "annealing")
    assert batches[0].reshape(4, 4)[:, [0, 3]].tolist() == [[0.33, 0.2]] * 4
    # A trial changes few unknowns, so the median of a whole batch is the point that it starts from.
    steps = [np.abs(batch - np.median(batch, axis=0)).max() for batch in batches if len(batch) == 40]
    assert steps == pytest.approx([0.01, 0.01, 0.005, 0.005, 0.0025, 0.0025], rel=0.1)


def test_the_temperature_is_that_of_the_data_distance():
    """At 5 % a chain wanders far from the optimum, where a sum of squares at the same temperature would not."""
    model = replace(SAND, start=tuple(bed.values for bed in SAND.beds))
    ends = []
    for temperature in (1e-4, 5):
        search = search_of(replace(model, search={"temperature": temperature, "step": 0.01, "iterations": 20}))
        ends.append(search.step_costs(tried(search, "annealing")[-1]).min() / 1400)
    assert ends[0] < 1.1 < 1.5 < ends[1]


def test_the_population_and_the_range_of_the_coefficients_are_the_reports():
    model = CASES["I-1.4"].model
    search = search_of(replace(model, search={**model.search, "generations": 3}))
    batches = tried(search, "genetic")
    assert [len(batch) for batch in batches] == [30] * 4
    series = np.array([search.solution(vector).within(2, np.linspace(8, 16, 9)) for vector in batches[0]])
    powers = np.polyfit(np.linspace(0, 2, 9), series[..., 0].T, 4)
    assert 0.9 < np.abs(powers).max() <= 1 + 1e-9


def test_simple_crossover_only_recombines():
    seen = []

    def flat(rows):
        seen.append(rows.copy())
        return np.ones(len(rows))

    for crossover in ("simple", "heuristic"):
        genetic(flat, np.zeros(9), np.ones(9), seed=0, generations=1, crossover=crossover)
    simple, heuristic = (np.isin(children, parents).mean() for parents, children in (seen[:2], seen[2:]))
    assert heuristic < 0.2 < 0.9 < simple


def test_watching_shows_the_best_vector_of_each_iteration():
    def bowl(rows):
        return (rows**2).sum(axis=1)

    seen, box = [], np.ones(3)
    for found in (
        genetic(bowl, -box, box, seed=0, generations=9, watch=seen.append),
        anneal(bowl, box, -box, box, seed=0, iterations=9, watch=seen.append),
    ):
        assert bowl(np.array([seen.pop(0) for _ in range(9)])).tolist() == found.history[1:].tolist()


def test_marquardt_begins_at_the_start_model_and_moves_its_boundaries():
    best, result = invert(MADE.well, SAND, layers=4), invert(MADE.well, parse_model(FILE))
    assert result.layers["TOP"].tolist() == MADE.tops.tolist()
    assert result.misfit == pytest.approx(best.misfit)
    true = replace(SAND, start=tuple(bed.values for bed in SAND.beds))
    assert invert(MADE.well, true, tops=MADE.tops).history[0] < 1.05 < result.history[0]


def test_annealing_begins_at_the_start_models_thicknesses():
    model = replace(parse_model(FILE), search={"step": 1e-9, "iterations": 1})
    result = invert(MADE.well, model, optimiser="annealing")
    assert result.layers["TOP"].tolist() == [0, 5, 8.5, 15.5]
    assert any("stopped short" in warning for warning in result.warnings)


def test_a_start_must_fit_the_layers():
    with pytest.raises(InputError, match="has 4 layers, but 2 are inverted"):
        invert(MADE.well, parse_model(FILE), tops=[0, 6])
    with pytest.raises(InputError, match="last top at 80"):
        invert(MADE.well, parse_model(FILE.replace("H = 5", "H = 70")))


@pytest.mark.parametrize("name", ["I-4.3-upper", "I-4.3-lower", "I-4.4", "II-1.4"])
def test_the_reports_start_models_lead_to_the_optimum(name):
    model = CASES[name].model
    made = synthesize(model)
    result = invert(made.well, model, tops=None if CASES[name].boundaries_unknown else made.tops)
    assert result.misfit == pytest.approx(invert(made.well, replace(model, start=()), tops=made.tops).misfit)


def test_a_course_holds_whole_models_and_ends_where_invert_does():
    case = CASES["II-1.3"]
    made = synthesize(case.model)
    course = follow(case, made, iterations=100)
    result = invert(made.well, case.model, layers=4, optimiser="genetic", iterations=100)
    assert course.parameters[..., [0, 3, 4]].sum(axis=-1) == pytest.approx(1)
    assert course.iteration[[0, -1]].tolist() == [1, 100]
    assert course.thickness[-1] == pytest.approx(result.layers["BASE"] - result.layers["TOP"])
