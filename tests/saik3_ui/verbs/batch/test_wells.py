from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from saik3_ui._verbs.batch.wells import OWN_FILES, _named, find_wells
from tapes import InputError
from tests.saik3_ui.verbs.batch.conftest import make_well, statuses


def found(*patterns, out="out"):
    return {name: path.as_posix() for name, path in find_wells(patterns, Path(out)).items()}


def test_a_folder_is_searched_to_any_depth_for_well_files(archive):
    for name in ("old/E.LAS", "old/f.ptp", "notes.txt", ".hidden.las", ".git/g.las", "~$open.xlsx"):
        Path("wells", name).parent.mkdir(exist_ok=True)
        Path("wells", name).touch()
    assert list(found("wells")) == ["a", "b", "c", "d", "E", "f"]


def test_files_and_globs_keep_their_order_and_count_once(archive):
    Path("link.las").symlink_to("wells/a.las")
    assert list(found("wells/c.las", "**/[a-c].las", "link.las", "wells/../wells/b.las")) == ["c", "a", "b"]


def test_a_name_with_brackets_is_no_glob(archive):
    make_well("wells/[a].las")
    assert found("wells/[a].las") == {"[a]": "wells/[a].las"}


def test_wells_of_one_name_get_different_folders(archive):
    for name in ("north/a.las", "north/x.las", "north/x.csv", "north/summary.csv.las"):
        make_well(name)
    assert found("wells/a.las", "north") == {
        "wells_a": "wells/a.las",
        "north_a": "north/a.las",
        "north_summary.csv": "north/summary.csv.las",
        "x_csv": "north/x.csv",
        "x_las": "north/x.las",
    }


CLASHING = [
    f"/{top}/{folder}/{stem}.{suffix}"
    for top, folder, stem, suffix in product("pq", "pP", ("a", "A", "p_a", "a_las", "p_a-1", ".."), ("las", "csv"))
]


@given(st.sets(st.sampled_from(CLASHING), max_size=12))
def test_every_well_has_a_folder_of_its_own(paths):
    names = {name.casefold() for name in _named([Path(path) for path in paths])}
    assert len(names) == len(paths)
    assert not any(name.startswith(".") or name in OWN_FILES for name in names)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [("wells/*.dlis", "no well matches"), ("nowhere", "no file or folder nowhere"), ("empty", "holds no file ending")],
)
def test_finding_nothing_is_an_error(archive, pattern, message):
    Path("empty").mkdir()
    with pytest.raises(InputError, match=message):
        found(pattern)


@pytest.mark.parametrize("name", ["out/a/a.las", "out/summary.csv"])
def test_an_input_is_never_where_results_go(batch, name):
    before = make_well(name).read_bytes()
    as_tops = f'[[step]]\nverb = "invert"\ntops = "{name}"'
    for outcome in (batch(wells=[name]), batch(recipe=as_tops)):
        assert outcome.status == 2
        assert "choose another --out" in outcome.err
    assert Path(name).read_bytes() == before


def test_results_are_not_taken_for_wells_unless_asked_for(batch):
    assert batch(out="wells").status == 0
    assert list(statuses("wells")) == list(found("wells", out="wells")) == list("abcd")
    assert list(found("wells")) == list(found("**/*.*s*", out="wells")) == list("abcd")
    assert len(found("wells/*/convert/result.las")) == 4
