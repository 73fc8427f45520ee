import codecs

import pytest

from tapes import InputError
from tests.tapes.files.samples import assert_is_sample, las, table, warned

RUSSIAN = ["Самотлорская-12", "скв. 7 Южная", "ТАЛИНСКАЯ", "Ромашкино", "Уренгой 5", "Шебелинка", "куст 4", "ЯМБУРГ"]
CENTRAL = ["Łódź-3", "Głęboka 1", "Żuchlów", "Algyő-2", "Szőreg", "Ždánice 7", "Příbor", "Kőrösújfalu", "Września"]
CENTRAL += ["Dębno", "Poznań 2", "Zamość", "Kamień Pomorski", "Děčín", "Buzău"]
WESTERN = ["Snøhvit", "Åsgard", "Rühlermoor", "Château 2", "Cañadón", "São João", "Ærfugl", "Große 1", "Saint-Médard"]
NAMED = [
    *((name, page) for name in RUSSIAN for page in ("cp1251", "cp866", "koi8-r")),
    *((name, "cp1250") for name in CENTRAL),
    *((name, "cp1252") for name in WESTERN),
]


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_with_or_without_a_mark(read, mark, encoding):
    well = read((mark + las().replace("Test 1", "Żółć Ямал")).encode(encoding))
    assert_is_sample(well)
    assert (well.name, well.warnings) == ("Żółć Ямал", ())
    assert_is_sample(read((mark + table().replace("DEPT", "Глубина")).encode(encoding), "a.csv"))


@pytest.mark.parametrize(("name", "page"), NAMED)
def test_one_word_tells_the_code_page(read, name, page):
    well = read(las().replace("Test 1", name).encode(page))
    assert_is_sample(well)
    assert well.name == name
    assert warned(well, "not UTF-8", "--encoding")


@pytest.mark.parametrize("page", ["cp1251", "cp866", "koi8-r"])
@pytest.mark.parametrize("mnemonic", ["ГК", "НГК", "ПС", "БК", "ИК", "ДС", "НКТ", "ННК", "гк"])
def test_one_mnemonic_tells_the_code_page(read, page, mnemonic):
    assert read(las().replace("GR  .", mnemonic + ".").encode(page)).mnemonics[0] == mnemonic


@pytest.mark.parametrize(
    ("unit", "page"),
    [("kg/m³", "cp1252"), ("µs/ft", "cp1252"), ("°C", "cp1252"), ("Ohm·m", "cp1250"), ("м", "cp1251"), ("м", "cp866")],
)
def test_one_unit_tells_the_code_page(read, unit, page):
    assert read(las().replace("GAPI", unit).encode(page))["GR"].unit == unit


def test_a_stray_byte_leaves_the_rest_of_utf8_alone(read):
    well = read(las().replace("Test 1", "Żółć").encode().replace(b"Gamma ray", b"Gamma \xe9t\xe9"))
    assert (well.name, well["GR"].description) == ("Żółć", "Gamma été")
    assert warned(well, "stray")


def test_accents_are_composed(read):
    assert read(las().replace("Test 1", "Algyo\u030b")).name == "Algyő"


def test_a_given_encoding_is_obeyed(read):
    well = read(las().replace("Test 1", "大庆").encode("gbk"), encoding="gbk")
    assert (well.name, well.warnings) == ("大庆", ())


@pytest.mark.parametrize(
    ("content", "encoding", "cause"),
    [
        (las().encode(), "klingon", "unknown encoding klingon"),
        (las().encode(), "hex", "unknown encoding hex"),
        (b"~V\n\xff\n", "utf-8", "not valid utf-8 at byte 3"),
        (codecs.BOM_UTF16_LE + las().encode("utf-16-le")[:-1], None, "not valid utf-16"),
    ],
)
def test_text_that_cannot_be_decoded(read, content, encoding, cause):
    with pytest.raises(InputError, match=cause):
        read(content, encoding=encoding)


@pytest.mark.parametrize("name", ["苏1井", "大庆油田", "长庆 7", "塔里木"])
def test_chinese_in_gbk(read, name):
    well = read(las().replace("Test 1", name).encode("gbk"))
    assert well.name == name
    assert warned(well, "GBK")
