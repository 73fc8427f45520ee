import re
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageDraw

from tapes.internal.scans import read_scans
from tests.saik3.wells import WELL
from tests.tapes.paper.scans.synthetic import Look, picture_of
from tests.tapes.paper.scans.trials import random_frames

FRAMES = random_frames(np.random.default_rng(0), 40)


@pytest.fixture(scope="module")
def picture():
    return picture_of([FRAMES])


@pytest.fixture
def scan(command, tmp_path):
    """Saves pictures, scans them, and returns the outcome with the frames written, if any."""

    def run(*words):
        words = list(words)
        for at, word in enumerate(words):
            if isinstance(word, Image.Image):
                words[at] = tmp_path / f"{at}.tif"
                word.save(words[at])
        tape = tmp_path / "tape.ptp"
        done = command("tape", "scan", "--out", tape, *words)
        return done, tape.read_bytes() if tape.exists() else None

    return run


def test_scans_of_a_data_tape_give_the_listing_of_the_tape_itself(command, scan, tmp_path):
    source = tmp_path / "punched" / "tape.ptp"
    rows = np.c_[WELL.depth, WELL["RT"].values, WELL["GR"].values, WELL["NEUT"].values][:320:4]
    np.savetxt(tmp_path / "well.csv", rows, ["%g", "%.2f", "%.0f", "%.0f"], ",", header="DEPTH,RT,GR,NEUT", comments="")
    assert command("convert", tmp_path / "well.csv", source).status == 0
    frames = source.read_bytes()
    strips = [frames[at : at + 110] for at in range(0, len(frames) - 20, 90)]
    looks = [Look(dpi=100, skew=1 - n % 3, noise=4, shade=0.3, colours="white on black") for n in range(len(strips))]
    done, scanned = scan(*(picture_of([strip], look) for strip, look in zip(strips, looks, strict=True)))
    assert (done.status, scanned) == (0, frames)

    listings = []
    for tape in (source, tmp_path / "tape.ptp"):
        assert command("run", tape, "--out", tmp_path / "out", "--no-chart").status == 0
        listings.append((tmp_path / "out/listing.txt").read_text().replace(str(tape), ""))
    assert listings[0] == listings[1]
    assert "SAIK" in listings[0].upper()


def test_a_clean_scan_gives_no_warning_and_every_hole_is_ringed(scan, picture, tmp_path):
    done, frames = scan(picture)
    assert (done.status, frames) == (0, FRAMES)
    assert "warning" not in done.err
    assert re.search(r"0\.tif +8 +150 +0 +40 +0 +0", done.out)
    green = np.all(np.asarray(Image.open(tmp_path / "tape-check.png")) == (0, 200, 60), axis=2)
    places = read_scans([tmp_path / "0.tif"]).pieces[0].strip.places
    ringed = [
        [green[int(at.imag) + 3 : int(at.imag) + 6, int(at.real) + 3 : int(at.real) + 6].any() for at in row]
        for row in places
    ]
    assert np.packbits(ringed, axis=1, bitorder="little").tobytes() == FRAMES


def test_a_doubtful_frame_is_named_and_marked(scan, picture, tmp_path):
    scan(picture)
    place = read_scans([tmp_path / "0.tif"]).pieces[0].strip.places[17, 5]
    torn = picture.copy()
    ImageDraw.Draw(torn).rectangle((place.real - 9, place.imag - 9, place.real + 9, place.imag + 9), "white")
    done, _ = scan(torn, "--check", tmp_path / "look.png")
    assert done.status == 0
    assert re.search(r"warning: doubtful frames, \d of 40: (16, )?17", done.err)
    red = np.all(np.asarray(Image.open(tmp_path / "look.png")) == (255, 0, 40), axis=2)
    assert red[int(place.imag), int(place.real) : int(place.real) + 10].any()


def test_a_hole_that_is_set_clears_its_doubt_and_is_shown(scan, picture, tmp_path):
    scan(picture)
    place = read_scans([tmp_path / "0.tif"]).pieces[0].strip.places[17, 5]
    torn = picture.copy()
    ImageDraw.Draw(torn).rectangle((place.real - 9, place.imag - 9, place.real + 9, place.imag + 9), "white")
    listed = re.findall(r"(\d+):(\d)=[01]", scan(torn)[0].out)
    truths = [f"{frame}:{track}={FRAMES[int(frame)] >> int(track) - 1 & 1}" for frame, track in listed]
    for value in (0, 1):
        done, frames = scan(torn, *(f"--hole={one}" for one in [*truths, f"17:6={value}"]))
        assert frames[17] == FRAMES[17] & ~32 | 32 * value
        assert frames[:17] + frames[18:] == FRAMES[:17] + FRAMES[18:]
        assert "warning" not in done.err
        assert re.search(rf"17 +6 +{('paper', 'hole')[value]} +\w+, doubtful", done.out)
    check = np.asarray(Image.open(tmp_path / "tape-check.png"))
    assert np.all(check == (255, 170, 0), axis=2)[int(place.imag), int(place.real) : int(place.real) + 10].any()
    assert not np.all(check == (255, 0, 40), axis=2).any()


def test_pieces_are_joined_and_seams_are_reported(scan, tmp_path):
    done, frames = scan(picture_of([FRAMES[:25]]), picture_of([FRAMES[15:]]).rotate(180))
    assert (frames, "warning" in done.err) == (FRAMES, False)
    assert {path.name for path in tmp_path.glob("*.png")} == {"tape-check-1.png", "tape-check-2.png"}
    done, frames = scan(picture_of([FRAMES[:25], FRAMES[25:]]))
    assert frames == FRAMES
    assert "end to end before frame 25" in done.err


def test_options(scan, picture):
    assert scan(picture, "--backwards")[1] == FRAMES[::-1]
    assert scan(picture, picture, "--no-overlap")[1] == 2 * FRAMES
    assert scan(picture, "--tracks", 7)[1] == bytes(frame & 0x7F for frame in FRAMES)


@pytest.mark.parametrize(
    ("mode", "name"),
    [
        ("L", "a.jpg"),
        ("CMYK", "a.jpg"),
        ("P", "a.png"),
        ("LA", "a.png"),
        ("I;16", "a.png"),
        ("1", "a.tif"),
        ("F", "a.dat"),
    ],
)
def test_every_kind_of_pixel(scan, picture, tmp_path, mode, name):
    grey = np.asarray(picture.convert("L"))
    special = {"I;16": grey.astype(np.uint16) * 257, "1": grey > 160, "F": grey.astype(np.float32) / 255}
    image = Image.fromarray(special[mode]) if mode in special else picture.convert(mode)
    image.save(tmp_path / name, "TIFF" if mode == "F" else None)
    assert scan(tmp_path / name)[1] == FRAMES


def test_a_photograph_is_turned_as_a_viewer_shows_it(scan, picture, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 3
    picture.rotate(180).save(tmp_path / "photo.jpg", exif=exif)
    assert scan(tmp_path / "photo.jpg")[1] == FRAMES


@pytest.mark.parametrize("name", ["a.png", "a.tif", "a.jpg"])
def test_a_scan_may_be_finer_in_one_direction(scan, picture, tmp_path, name):
    picture.resize((picture.width, 2 * picture.height)).save(tmp_path / name, dpi=(150, 300))
    assert scan(tmp_path / name)[1] == FRAMES


def test_like_marks_in_two_leaders_are_no_overlap(scan):
    strips = [bytes(30) + b"ec" + bytes(9), bytes(25) + b"ec" + bytes(5)]
    for pictures in ([picture_of(strips)], [picture_of([strip]) for strip in strips]):
        assert scan(*pictures)[1] == b"".join(strips)


def test_each_page_of_a_tiff_is_a_picture(scan, tmp_path):
    picture_of([FRAMES[:25]]).save(tmp_path / "pages.tif", save_all=True, append_images=[picture_of([FRAMES[15:]])])
    done, frames = scan(tmp_path / "pages.tif")
    assert frames == FRAMES
    assert "page 2" in done.out


@pytest.mark.parametrize("side", [12_500, 100_000])
def test_too_many_pixels_are_refused_from_the_header(scan, picture, tmp_path, side):
    path = tmp_path / "huge.png"
    picture.save(path)
    data = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    path.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    done, frames = scan(path)
    assert (done.status, frames) == (2, None)
    assert "more than 150,000,000 pixels" in done.err


def test_bad_input_writes_nothing(scan, picture, save, tmp_path):
    good = tmp_path / "good.png"
    picture.save(good)
    before = good.read_bytes()
    for words, status, message in [
        ([save("text", "text.png")], 2, "not a PNG, JPEG or TIFF"),
        ([save(before[:5000], "cut.png")], 2, "damaged picture"),
        ([tmp_path / "absent.png"], 2, "absent.png"),
        ([good, Image.new("L", (99, 99))], 3, "no tape was found in"),
        ([good, "--check", good], 2, "good.png"),
        ([good, "--check", tmp_path / "check.svg"], 2, "end in .png"),
        ([good, "--hole", "40:1=1"], 2, "no frame 40"),
        ([good, "--hole", "3:0=1"], 2, "no track 0"),
        ([good, "--hole", "3:8=1", "--tracks", "7"], 2, "only 1 to 7"),
        ([good, "--hole", "3:1"], 2, "17:6=1 sets a hole"),
    ]:
        done, frames = scan(*words)
        assert (done.status, frames) == (status, None)
        assert message in done.err
    assert good.read_bytes() == before
    assert not list(tmp_path.glob("*check*"))
