"""The files of SAIK3_TEST_DATA/awkward. lasio is the witness wherever it reads a file rightly."""

import io

import lasio
import numpy as np
import pytest

from tapes import InputError, read_well
from tapes.common.roles import Role, find_curve
from tests.tapes.files.samples import NAN, warned

# Each file's encoding, for lasio.
AS_LASIO = {
    **dict.fromkeys(
        [
            "1.2_issue-264-dot-delimiter.las",
            "1.2_sample.las",
            "1.2_sample_wrapped.las",
            "2.0_sample_2.0.las",
            "2.0_sample_2.0_tab_dlm.las",
            "2.0_sample_2.0_wrapped.las",
            "2.0_sample_2.0_wrong_stop_value.las",
            "autodepthindex_M_FT.las",
            "comma_decimal_mark.las",
            "missing_vers.las",
            "mnemonic_case.las",
            "mnemonic_duplicate.las",
            "mnemonic_missing.las",
            "null_policy_9999.las",
            "sample_bracketed_units.las",
            "sample_cyrillic_depth_unit.las",
            "sample_rev.las",
            "skip_data_section_comments.las",
        ],
        "utf-8",
    ),
    "cp1251.las": "cp1251",
    "cp866.las": "cp866",
    "cp866_duplicate_cyrillic_mnemonics.las": "cp866",
    "encodings_cp1252.las": "cp1252",
    "encodings_utf16lebom.las": "utf-16",
    "koi8r.las": "koi8-r",
}
# A curve's values from the top down, and words of a warning.
REPAIRED = [
    ("made-wrapped-equal-lines.las", "GR", [50, 60, 70], None),
    ("made-wrapped-equal-lines.las", "RT", [10, 11, 12], None),
    ("made-undeclared-null.las", "GR", [50, NAN, 70], "NULL is -999, but -999.25"),
    ("made-undeclared-null.las", "RHOB", [2.31, 2.32, NAN], "2 in GR, RHOB"),
    ("missing_null.las", "DT", [123.45, NAN, NAN], "no NULL is declared"),
    ("null_policy_ERR.las", "RHOB", [NAN, 2550, 2550], "ERR"),
    ("null_policy_ERR.las", "DT", [10000, 9999, 9998], None),
    ("null_policy_ind.las", "CN", [NAN] * 10, "-1.#IND0000"),
    ("null_policy_runon.las", "C04", [7.682, 7.345, 7.33, 7.02, 9.207], "run-on"),
    ("null_policy_runon.las", "C05", [4182.679, 116238.453, -19508.961, 101130.188, 4648.011], "run-on"),
    ("data_characters.las", "ARC_GR_UNC_RT", [126.56, 126.56], "DEPT is taken as the depth"),
    ("3.0_sample_3.0.las", "NMR[5]", [17, 25, 13], "only the log data"),
    ("3.0_sample_3.0.las", "YME", [2.85e12, 1.47e12, 1.45e12], "columns of text are left out: CDES"),
]
REFUSED = {
    "made-ragged-rows.las": "line 16 has 3 values where 4 curves are declared",
    "excess_curves.las": r"line \d+ has 4 values where 6 curves are declared",
    "header_only.las": "no data",
    "blank_line.las": "no data after ~A",
}


@pytest.fixture
def awkward(data_folder):
    return data_folder / "awkward"


def test_every_file_has_a_test(awkward):
    tested = {*AS_LASIO, *(case[0] for case in REPAIRED), *REFUSED, "wireline.dlis", "mud-log.lis"}
    assert {path.name for path in awkward.iterdir()} == tested


@pytest.mark.parametrize("name", AS_LASIO)
def test_values_are_those_of_lasio(awkward, name):
    witness = lasio.read(io.StringIO((awkward / name).read_text(AS_LASIO[name]))).data
    well = read_well(awkward / name)
    ours = np.column_stack([well.depth, *(curve.values for curve in well.curves)])
    np.testing.assert_array_equal(ours, witness[np.argsort(witness[:, 0])])


@pytest.mark.parametrize(("name", "mnemonic", "values", "warning"), REPAIRED)
def test_repaired_values(awkward, name, mnemonic, values, warning):
    well = read_well(awkward / name)
    np.testing.assert_array_equal(well[mnemonic].values, values)
    assert warning is None or warned(well, warning)


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(awkward, command, name):
    outcome = command("info", awkward / name)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    with pytest.raises(InputError, match=REFUSED[name]):
        read_well(awkward / name)


@pytest.mark.parametrize("name", ["cp1251.las", "cp866.las", "koi8r.las"])
def test_cyrillic_well_names(awkward, name):
    assert read_well(awkward / name).name.startswith("Примерная-10")


@pytest.mark.parametrize(
    ("name", "mnemonics"),
    [
        ("1.2_issue-264-dot-delimiter.las", ["Speed", "Cond.", "Gamma", "I. Res."]),
        ("cp866_duplicate_cyrillic_mnemonics.las", ["аПС:1", "аПС:2", "аПС:3"]),
        ("mnemonic_case.las", ["Sflu:1", "NPHI", "SFLU:2", "SFLU:3", "sflu:4", "SfLu:5"]),
        ("mnemonic_duplicate.las", ["DT", "RHOB", "NPHI", "SFLU:1", "SFLU:2", "ILM", "ILD"]),
        ("mnemonic_missing.las", ["DT", "RHOB", "NPHI", "UNKNOWN", "SFLA", "ILM", "ILD"]),
    ],
)
def test_mnemonics(awkward, name, mnemonics):
    assert list(read_well(awkward / name).mnemonics) == mnemonics


@pytest.mark.parametrize(
    ("name", "words"),
    [("autodepthindex_M_FT.las", "both m and ft"), ("2.0_sample_2.0_wrong_stop_value.las", "STRT and STOP give")],
)
def test_a_header_at_odds_is_announced(awkward, name, words):
    assert warned(read_well(awkward / name), words)


@pytest.mark.parametrize("name", ["sample_bracketed_units.las", "sample_cyrillic_depth_unit.las"])
def test_odd_spellings_of_units_need_no_inference(awkward, name):
    well = read_well(awkward / name)
    density = find_curve(well, Role.DENSITY)
    assert (well.depth_unit, warned(well, "unit"), density.warnings) == ("m", False, ())
    assert density.values == pytest.approx(2.55)
