import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from saik3_ui import write_pdf
from saik3_ui._cli import VERBS, verb_parser
from tapes import Curve, InputError, Well, write_well


def pages_of(path):
    """Each page's lines that have print, with their spaces."""
    return [[line for line in page.extract_text().splitlines() if line] for page in PdfReader(path).pages]


def printed(text):
    return [[line for line in page.splitlines() if line] for page in text.split("\f")]


@pytest.mark.parametrize(("words", "inches"), [((), (14.875, 11)), (("A4",), (8.268, 11.693))])
def test_the_text_of_the_pdf_is_the_listing_page_for_page(command, tmp_path, words, inches):
    assert command("demo", "--out", tmp_path, "--no-chart", "--pdf", *words).status == 0
    pages = pages_of(tmp_path / "listing.pdf")
    assert len(pages) > 3
    assert pages == printed((tmp_path / "listing.txt").read_text(encoding="utf-8"))
    box = PdfReader(tmp_path / "listing.pdf").pages[0].mediabox
    assert (box.width / 72, box.height / 72) == pytest.approx(inches, abs=1e-3)
    assert "listing.pdf" in json.loads((tmp_path / "summary.json").read_text())["files"]


def test_fanfold_has_ten_characters_and_six_lines_to_the_inch(tmp_path):
    write_pdf("A\n\nB\n", tmp_path / "a.pdf")
    found = {}

    def note(text, page_matrix, text_matrix, font, size):
        if text.strip():
            found[text.strip()] = text_matrix[5], size * font["/Widths"][ord("A")] / 1000

    PdfReader(tmp_path / "a.pdf").pages[0].extract_text(visitor_text=note)
    assert found["A"][1] == pytest.approx(72 / 10, rel=1e-3)
    assert found["A"][0] - found["B"][0] == pytest.approx(2 * 72 / 6)


def test_letters_of_any_language_can_be_searched_and_the_bytes_repeat(tmp_path):
    text = "ZAŻÓŁĆ GĘŚLĄ JAŹŃ (1) \\\n  ÁRVÍZTŰRŐ  µs σ\n\fСкважина Ёлкина 井\n"
    for name in "ab":
        write_pdf(text, tmp_path / name)
    assert pages_of(tmp_path / "a") == printed(text)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_nothing_runs_off_the_page(tmp_path):
    write_pdf("X" * 130 + "\nY" * 60, tmp_path / "a.pdf", "a4")
    assert pages_of(tmp_path / "a.pdf") == [["X" * 120, "X" * 10, *"Y" * 58], ["Y", "Y"]]


def test_every_verb_with_an_output_folder_has_the_option():
    helps = [verb_parser(verb).format_help() for verb in VERBS]
    assert [text.count("--no-chart ") > 0 for text in helps] == ["--pdf [PAPER]" in text for text in helps]


def test_a_batch_passes_it_on_to_its_steps(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_well(Well(range(40), [Curve("GR", [30, 31] * 10 + [90, 91] * 10, "API")]), "a.las")
    Path("recipe.toml").write_text('step = [{ verb = "block" }, { verb = "convert" }]')
    assert command("batch", "recipe.toml", "a.las", "--out", "out", "--no-chart", "--pdf", "a4").status == 0
    assert sorted(Path("out").rglob("*.pdf")) == [Path("out/a/block/listing.pdf"), Path("out/listing.pdf")]


def test_bad_requests_are_refused(command, tmp_path):
    assert "add --out" in command("demo", "--pdf").err
    assert command("demo", "--out", tmp_path, "--pdf", "a3").status == 2
    with pytest.raises(InputError, match="choose from fanfold, a4"):
        write_pdf("A", tmp_path / "a.pdf", "a3")
