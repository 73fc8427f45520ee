from pathlib import Path

from tapes.common.roles import role_of


def test_a_vocabulary_of_version_1_keeps_its_meaning(read):
    text = "XG2,KOTE,RT,Long detector 2\n60,100,5,900\n70,101,6,950\n65,102,4,800\n"
    well = read(text, "well.csv", vocabulary=Path(__file__).with_name("vocabulary-v1.toml"))
    assert well.depth.tolist() == [100, 101, 102]
    assert [role_of(curve, well) for curve in well.curves] == ["gamma", None, "neutron"]
