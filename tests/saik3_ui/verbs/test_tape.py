import io
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from saik3_ui import listing
from tapes import read_well
from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.code.table import BUILT_IN
from tapes.paper import encode, identify, learn, numbers
from tests.tapes.paper.samples import ALGOL, TITLE, image_of, smooth_log, typed_numbers, with_wrong_hole
from tests.tapes.paper.trials import scrambled

VALUES = smooth_log(600)
NUMBERS = typed_numbers(VALUES)
SVG = "{http://www.w3.org/2000/svg}"
in_one_folder = settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def tape(command, tmp_path, monkeypatch):
    """Runs `saik3 tape` in an empty folder, after writing each keyword's bytes to the file of that name."""
    monkeypatch.chdir(tmp_path)

    def run(words, **files):
        for name, data in files.items():
            Path(name).write_bytes(data)
        return command("tape", *words.split())

    return run


@pytest.mark.parametrize("action", ["", "punch", "read", "numbers", "inspect", "identify", "learn", "draw", "merge"])
def test_each_help_says_that_optima_is_provisional(tape, action):
    assert "`optima` code is provisional" in tape(f"{action} --help").out


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_punched_text_reads_back_without_naming_its_code(tape, name):
    text = "GAMMA OF WELL 3\n12.5 -7 0.25\n"
    assert tape(f"punch text t.ptp --code {name}", text=text.encode()).status == 0
    result = tape("read t.ptp")
    assert (result.status, result.out) == (0, text)
    assert result.err.startswith(f"read as {name}")


@in_one_folder
@given(st.text("0123456789.-+ \nabdeAEZ;:=()<#", min_size=1, max_size=30))
def test_any_text_that_we_punched_reads_back(tape, text):
    tape("punch text t.ptp", text=text.encode())
    result = tape("read t.ptp")
    assert (result.out, result.err) == (text, "read as optima (provisional), upright\n")


def test_punch_takes_standard_input_and_windows_text(tape, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("1 £\r\n2\r\n".encode("utf-16"))))
    tape("punch - t.ptp")
    tape("read t.ptp --out back.txt")
    assert Path("back.txt").read_bytes() == "1 £\n2\n".encode()


@pytest.mark.parametrize("words", ["punch t t", "read t --out t", "draw t --out t", "merge t t --out t"])
def test_an_input_is_never_overwritten(tape, words):
    data = b"12\n" if "punch" in words else image_of(ALGOL)
    result = tape(words, t=data)
    assert (result.status, Path("t").read_bytes()) == (2, data)
    assert "is an input" in result.err


def test_a_turned_tape_is_read_and_the_choice_reported(tape):
    result = tape("read t", t=ORIENTATIONS[-1].turn(image_of(ALGOL, "gier")))
    assert (result.out, result.err) == (ALGOL, "read as gier, bit-reversed,tail-first,inverted\n")


def test_damage_stops_a_read_unless_it_is_salvaged(tape):
    stopped = tape("read t", t=with_wrong_hole(image_of(NUMBERS), 21))
    assert (stopped.status, stopped.out) == (2, "")
    salvaged = tape("read t --salvage")
    assert (salvaged.status, salvaged.out) == (0, "gap " + NUMBERS.partition(" ")[2])
    assert "frame 21 (0.053 m" in stopped.err
    assert "frame 21 (0.053 m" in salvaged.err


def test_reels_are_spliced_each_in_its_own_orientation(tape):
    cut = NUMBERS.index("\n", 1500) + 1
    first, second = image_of(NUMBERS[:cut]), image_of(NUMBERS[cut:])
    assert tape("read a b", a=first, b=second[::-1]).out == NUMBERS
    result = tape("read a --reel b", b=with_wrong_hole(second[::-1], 100))
    assert re.search(r"frame 100 \(.*\) of b", result.err)


def test_inspect_lists_the_make_up_and_every_parity_error(tape):
    image = bytes(12) + encode("Log A\n") + b"\xff\xff\x0b" + bytes(9) + encode(NUMBERS) + b"\x80" + bytes(30)
    offsets = range(100, 3000, 100)
    for offset in offsets:
        image = with_wrong_hole(image, offset)
    out = tape("inspect t", t=image).out
    for fact in ("Leader +12 ", "Trailer +30 ", "Shifts +2 to upper case, 2 to", "Deletes +2", "Unknown +1 "):
        assert re.search(fact, out)
    assert re.search(r"1 +12 +24 +13 +Log A↵\n +2 +34 ", out)
    assert re.findall(r"(\d+) +(\d\.\d{3}) .*parity error", out) == [(str(n), f"{n / 393.7008:.3f}") for n in offsets]
    turned = tape("inspect t", t=image[::-1]).out
    assert re.findall(r"(\d+) +\d\.\d{3} .*parity", turned) == [str(len(image) - 1 - n) for n in offsets[::-1]]


def test_identify_gives_its_verdict(tape):
    assert "Clear: gier, tail-first." in tape("identify t", t=image_of(ALGOL, "gier")[::-1]).out
    assert "Unclear" in tape("identify t", t=image_of("12 345 67")).out
    result = tape("identify t", t=np.random.default_rng(0).bytes(500))
    assert result.status == 3
    assert "no known code fits" in result.err


def test_from_an_unknown_code_to_a_well(tape):
    image, _ = scrambled(image_of(f"gamma of wola\n{NUMBERS}"), np.random.default_rng(0))
    assert "tape learn" in tape("read t", t=image[::-1]).err
    assert "tail-first" in tape("learn t --out mine.toml").err
    assert "Clear: learned (provisional), tail-first" in tape("identify t --code mine.toml").out
    assert tape("numbers t --code mine.toml --salvage --top 50 --step 0.1 --columns GR --out w.csv").status == 0
    well = read_well("w.csv")
    assert np.array_equal(well["GR"].values, VALUES)
    assert well.depth[[0, -1]].tolist() == [50, 109.9]


def test_a_table_from_a_transcript_reads_the_tape(tape):
    image, _ = scrambled(image_of(NUMBERS), np.random.default_rng(1))
    table = tape("learn t --transcript part", t=image, part=NUMBERS[400:1500].encode()).out
    assert tape("read t --code mine", mine=table.encode()).out == NUMBERS


def test_numbers_takes_runs_and_columns(tape):
    image = image_of("header\n2 3\nlogs\n1,+10.5-3\n2 11 4e1\n")
    listed = tape("numbers t --code optima", t=image)
    assert listed.status == 2
    assert re.search("run 2: 6 numbers .* after 'logs'", listed.err)
    assert tape("numbers t --runs 2 --columns DEPTH,A,B").out == "DEPTH,A,B\n1,10.5,-3\n2,11,40\n"
    assert tape("numbers t --runs 1,2 --skip 1 --take 2").out == "VALUE\n3\n1\n"
    assert "do not fill rows of 4" in tape("numbers t --runs 2 --columns A,B,C,D").err


def test_mended_text_stands_in_for_its_tape(tape):
    assert tape("numbers mended.txt", **{"mended.txt": b"1 gap\r\n3\r\n"}).out == 'VALUE\n1\n""\n3\n'
    assert "is blank" in tape("read empty.txt", **{"empty.txt": b""}).err


def test_a_drawing_reads_back_hole_for_hole(tape):
    image = with_wrong_hole(image_of(ALGOL), 30)[::-1]
    drawing = tape("draw t", t=image).out
    assert re.search(rf"{len(image) - 31} \|.{{9}}\| ! parity error", drawing)
    tape("punch drawing again", drawing=drawing.encode())
    assert Path("again").read_bytes() == image


def test_a_tape_typed_by_eye_is_read(tape):
    typed = b"|-----.--o|\r\n|--ooo.-oo|\r\n|---X-.X-X|\r\n"
    assert tape("read t --code optima --orientation upright", t=typed).out == "1.5"
    assert "line 2" in tape("read t", t=typed.replace(b"ooo", b"oo")).err


def test_the_svg_has_every_hole_and_keeps_text_as_text(tape):
    image = image_of("<a>&", "ascii")
    tape("draw t --code ascii --orientation upright --out t.svg --first 20 --frames 4", t=image)
    root = ElementTree.parse("t.svg").getroot()
    assert sum(hole.get("r") == "3.6" for hole in root.iter(f"{SVG}circle")) == sum(map(int.bit_count, image))
    assert [text.text for text in root.iter(f"{SVG}text")][1:] == ["20", "<", "a", ">", "&"]


def test_merge_mends_and_refuses_a_tie(tape):
    image = image_of(NUMBERS)
    assert tape("merge a b --out m", a=with_wrong_hole(image, 50), b=with_wrong_hole(image, 90)[::-1]).status == 0
    assert tape("read m").out == NUMBERS
    assert tape("merge a c --out tie", c=image[:500] + image[501:]).status == 3
    assert not Path("tie").exists()
    assert tape("merge a c --out tie --salvage").status == 0
    assert tape("read tie").status == 2


@in_one_folder
@given(st.binary(max_size=80) | st.lists(st.sampled_from([*encode("019.- \nAe'"), 0, 0, 3, 255])).map(bytes))
def test_arbitrary_bytes_give_a_result_or_our_error(tape, data):
    actions = ("read t --salvage", "numbers t --salvage", "inspect t --all", "identify t", "draw t", "punch t out")
    for words in (*actions, "learn t", "learn t --transcript text", "merge t other --out out --salvage"):
        assert tape(words, t=data, other=data[1:], text=b"10 01\n").status in (0, 2, 3)


@pytest.mark.parametrize(
    ("image", "looks"),
    [
        (np.random.default_rng(0).bytes(900), "looks binary"),
        (scrambled(image_of(3 * ALGOL), np.random.default_rng(0))[0], "text in an unknown code"),
        (bytes(frame * 5 % 64 for frame in image_of(3 * ALGOL.upper(), "ascii")), "another width (6 tracks"),
        (bytes(20) + TITLE + bytes(20), "letters punched for the eye"),
    ],
    ids=["binary", "unknown", "narrow", "title"],
)
def test_read_and_identify_say_alike_what_a_tape_in_no_code_looks_like(tape, image, looks):
    for words in ("read t", "read t --salvage", "numbers t", "identify t"):
        result = tape(words, t=image)
        assert (result.status, looks in result.err) == (3, True)
    assert "which does not fit" in tape("inspect t").out


def test_an_unknown_frame_is_marked_in_a_text_but_stops_its_number(tape):
    image = image_of(NUMBERS).replace(encode("15.2"), encode("15.") + b"\x80", 1)
    result = tape("read t", t=image)
    assert (result.status, result.out) == (0, NUMBERS.replace("15.2", "15.\ufffd", 1))
    assert "1 unknown frame of sound parity" in result.err
    assert tape("numbers t").status == 2


def test_inspect_shows_the_letters_punched_for_the_eye(tape):
    out = tape("inspect t", t=bytes(10) + TITLE + image_of(ALGOL, "ascii")).out
    assert re.search("10 +38 +29 +letters punched for the eye", out)
    assert "\nO      OOO   OOOO        OOO\n" in out


def test_a_dump_is_read_and_punched_hole_for_hole(tape):
    image = image_of(ALGOL, "gier")
    result = tape("read d", d=image.hex(" ").encode())
    assert (result.out, result.err.splitlines()[0]) == (ALGOL, f"d is a dump of {len(image)} frames in hex")
    tape("punch d t --form hex")
    assert Path("t").read_bytes() == image


def test_a_file_that_may_be_typed_or_a_dump_names_the_option(tape):
    result = tape("numbers d", d=b"49 50 32 51 10\n")
    assert (result.out, "--form decimal" in result.err) == ("VALUE\n49\n50\n32\n51\n10\n", True)
    assert tape("numbers d --form decimal --code ascii").out == "VALUE\n12\n3\n"


def test_learn_extends_a_known_table(tape):
    image = image_of(ALGOL + NUMBERS).replace(encode("r"), b"\x80")
    assert tape("learn t --transcript part --start optima --out mine", t=image, part=ALGOL[:60].encode()).status == 0
    assert tape("read t --code mine").out == ALGOL + NUMBERS


def test_a_notebook_lists_each_result():
    image = image_of("gamma\n1200.0625 7\n" + ALGOL, "gier")
    assert "CLEAR: GIER, UPRIGHT" in listing(identify(image)).upper()
    assert re.search(r"10 +SPACE +SPACE", listing(learn(image, ALGOL)))
    assert re.search(r"1 +1200.0625\n", listing(numbers(image)))
