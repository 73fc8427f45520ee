"""The page Tape, in a real browser."""

import numpy as np
from PIL import ImageDraw

from tapes.internal.scans import read_scans
from tapes.paper import encode
from tests.tapes.paper.scans.synthetic import picture_of

PROSE = (
    "the well was logged in the spring, and the readings were punched in the office by the river.\n"
    "each line of the table gives a depth and the gamma reading at that depth, in counts a second.\n"
    "a second clerk checked every figure against the field film, and found very few that were wrong.\n"
)
TABLE = "".join(f"{1000 + row / 2} {40 + (row * 7) % 23}\n" for row in range(40))


def test_a_dump_is_read_and_its_numbers_become_a_well(visit, same_as_command, save):
    frames = encode(PROSE + TABLE, "ascii")
    user = visit()
    user.press("Tape")
    user.drop("Tape", save(frames.hex(" "), "dump.txt"))
    assert (same_as_command(user, "tape read") / "text.txt").read_text() == PROSE + TABLE
    user.sees("Clear: ascii")
    assert user.model("frames", "m.data.label.slice(0, 4)") == ["t", "h", "e", "space"]

    user.type("Columns", "DEPTH,GR")
    user.press("Send the numbers on as a well")
    user.sees("1 curves at 40 depths, from 1000 to 1019.5")


def test_damage_is_shown_and_stops_the_text_unless_it_is_passed(visit, save):
    frames = bytearray(encode(PROSE * 2, "ascii"))
    frames[300] ^= 4
    user = visit(save(bytes(frames), "worn.ptp"))
    user.result("tape read")
    assert "parity" in user.problem()
    assert user.field("Frame").input_value() == "300"
    user.tick("Go on past damage")
    user.press("Read the tape")
    user.result("--salvage")
    user.sees("punched in the office")


def test_a_typed_passage_teaches_an_unknown_code(visit, same_as_command, save):
    keys = sorted(set(PROSE))
    secret = dict(zip(keys, np.random.default_rng(1).permutation(np.arange(1, 255)).tolist(), strict=False))
    user = visit(save(bytes(secret[key] for key in PROSE * 3), "strange.ptp"))
    user.sees("not read")
    user.type("A passage of the tape", PROSE)
    user.press("Learn the code")
    assert (same_as_command(user, "--code code.toml") / "text.txt").read_text() == PROSE * 3


def test_a_click_corrects_a_doubtful_hole_of_a_scan(visit, same_as_command, tmp_path):
    frames = encode(PROSE[:60], "ascii")
    frame = next(at for at in range(20, 40) if not frames[at] & 4)
    picture, path = picture_of([frames]), tmp_path / "scan.png"
    picture.save(path)
    place = read_scans([path]).pieces[0].strip.places[frame, 2]
    ImageDraw.Draw(picture).rectangle((place.real - 7, place.imag - 7, place.real + 7, place.imag + 7), "white")
    picture.save(path)
    torn = read_scans([path])
    assert (torn.doubts[frame] & 4, torn.frames[frame] & 4) == (4, 4)

    user = visit(path)
    user.page.locator("summary").click()
    user.sees("doubtful frames")
    user.page.locator("summary").click()
    user.page.mouse.click(*user.pixel("holes", 6, frame))
    assert (same_as_command(user, f"--hole {frame}:3=0") / "scanned.ptp").read_bytes() == frames
    user.page.mouse.click(*user.pixel("scan", place.real, -place.imag))
    user.result(f"--hole {frame}:3=1")
