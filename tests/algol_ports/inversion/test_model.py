from pathlib import Path

import pytest

from algol_ports.inversion import Basis, Bed, Log, Zone, format_model, parse_model, preset
from algol_ports.inversion._model.presets import PRESETS
from algol_ports.inversion._synthetic.cases import CASES
from tapes import InputError

SAMPLE = Path(__file__).with_name("model-v1.toml").read_text()


def test_version_1_is_read():
    model = parse_model(SAMPLE)
    assert model.logs == {"DEN": Log(0, 0.02, "ZDEN"), "RD": Log(0.1)}
    assert (model.resistivity, model.sonic, model.dependent) == ("simandoux", "raymer-hunt", ("SX0", "VLM"))
    assert (model.bounds, model.unknown) == ({"POR": (0, 0.35)}, {"BM": "zone"})
    assert model.bases == (Basis("legendre", 2, ("POR",), (1,)),)
    assert model.zones == (Zone(5, {"RW": 0.04}, {"VSD": (0, 0)}),)
    assert model.beds == (Bed(10, {"POR": (0.2, 0.05), "SW": 0.5, "VSH": 0.1, "VSD": 0}, "legendre"),)
    assert [model.constants_in(zone)["RW"] for zone in (0, 1)] == [0.05, 0.04]


@pytest.mark.parametrize("model", [parse_model(SAMPLE), *PRESETS.values(), *(case.model for case in CASES.values())])
def test_a_written_model_reads_back_the_same(model):
    assert parse_model(format_model(model)) == model


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version = 1", "format_version = 3\nnew = 1", "format version 3.*upgrade"),
        ("sonic =", "sonik =", "'sonik'; did you mean sonic"),
        ("DESH", "DSEH", "'DSEH'; did you mean DESH"),
        ("{ RW = 0.04 }", "{ RWW = 0.04 }", "zone at 5: unknown constant 'RWW'"),
        ("floor", "flor", "the log DEN.*'flor'"),
        ("DEN = {", "RHOB = {", "unknown log 'RHOB'"),
        ("degree", "degre", "a basis.*'degre'"),
        ("SW = 0.5", "WS = 0.5", "parameter of a bed 'WS'"),
        ("POR = [0, 0.35]", "PHI = [0, 0.35]", "'PHI'"),
        ("POR = [0, 0.35]", "POR = [0, 35]", "POR must lie within 0 to 1"),
        ("POR = [0, 0.35]", "POR = 0.3", "two numbers"),
        ("POR = [0, 0.35]", "POR = [0.4, 0.5]\nVSH = [0.7, 1]", "never 1"),
        ("RW = 0.05", "RW = 0", "RW .* above zero"),
        ("RW = 0.05", 'RW = "0.05"', "RW must be a number"),
        ("RW = 0.05", "RW = nan", "RW must be a number"),
        ("RW = 0.05", "RW = 0,05", "not valid TOML.*line 20"),
        ("RW = 0.05", "", "the log RD needs RW"),
        ("relative = 0.1", "relative = 10", "the log RD.*from 0 to 1"),
        ('"simandoux"', '"waxman"', "choose from indonesia"),
        ('"SD", "LM"', '"SD", "LM", "SD"', "ambiguous"),
        ('"SD", "LM"', '"SD", 4', "names in capitals"),
        ("tie_sx0 = true", 'tie_sx0 = "yes"', "true or false"),
        ('["POR"]', '["VLM"]', "VLM is not an unknown"),
        ('BM = "zone"', 'RW = "zone"', "choose from BM, BA, BN"),
        ("top = 5", "", "a zone lacks its top"),
    ],
)
def test_a_wrong_entry_is_named(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_model(SAMPLE.replace(old, new))


def test_a_file_may_change_a_preset():
    model = parse_model('preset = "carbonate"\nminerals = ["LM"]\nbalance = "none"\n[constants]\nRW = 0.1')
    assert (model.constants["RW"], model.constants["DELM"], model.balance) == (0.1, 2.71, None)
    assert (model.origins["RW"], model.origins["DELM"]) == ("given", "stated in table I 23")
    assert "DESD" not in model.constants


def test_a_value_set_holds_in_every_zone():
    model = parse_model(SAMPLE).with_values(RW=0.3, VSD=0.1, SX0=1)
    assert (model.constants_in(1)["RW"], model.bounds_in(1)["VSD"], model.tie_sx0) == (0.3, (0.1, 0.1), False)


def test_presets_are_in_microseconds_per_metre_and_cannot_be_spoilt():
    assert preset("carbonate").constants["ATLM"] == pytest.approx(47.5 / 0.3048)
    preset("carbonate").constants["RW"] = 9
    assert preset("carbonate").constants["RW"] == 0.04


def test_a_wrong_type_says_what_is_wanted():
    with pytest.raises(TypeError, match="the text of a model file"):
        parse_model(Path("model.toml"))
    with pytest.raises(TypeError, match="a Model"):
        format_model("shaly-sand")
