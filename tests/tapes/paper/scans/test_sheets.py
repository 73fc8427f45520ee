from collections import Counter

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

from tapes import MethodError
from tests.tapes.paper.scans.synthetic import COLOURS, Look, picture_of
from tests.tapes.paper.scans.trials import REAL_SCANS, random_frames, real_trial, sheet_trial, strips_in

FRAMES = random_frames(np.random.default_rng(0), 30)
PAPER, BACKING, _ = COLOURS["grey on white"]


def only_strip(image, tracks=None):
    (strip,) = strips_in(image, tracks)
    return strip


def doubtful(strip):
    return {frame: bits for frame, bits in enumerate(strip.doubts) if bits}


def square(point, half):
    return point.real - half, point.imag - half, point.real + half, point.imag + half


@pytest.fixture(scope="module")
def clean():
    """A picture with 20 pixels a pitch, in which frames 10 to 19 are blank, and its strip."""
    image = picture_of([FRAMES[:10] + bytes(10) + FRAMES[20:]], Look(dpi=200))
    return image, only_strip(image)


@pytest.mark.parametrize("name", REAL_SCANS)
def test_real_scans_give_their_frames(data_folder, name):
    image = Image.open(data_folder / "tapes/scans" / name)
    for copy in (image, ImageOps.invert(image).rotate(-73, Image.Resampling.BICUBIC, expand=True)):
        strip = only_strip(copy)
        assert strip.frames.strip(b"\0").hex(" ") == REAL_SCANS[name]
        assert strip.tracks == 7
        assert len(doubtful(strip)) < len(strip.frames) / 4


@pytest.mark.parametrize(("scan", "seed"), [(5, 43), (5, 83), (5, 98), (5, 103), (2, 40061)])
def test_shadowed_holes_and_pencil_at_an_end_of_real_scans_are_not_misread_silently(data_folder, scan, seed):
    assert real_trial(data_folder / f"tapes/scans/whirlwind-{scan}.jpg", seed) in ("exact", "flagged")


def test_no_frame_of_random_sheets_is_wrong_without_a_flag():
    counts = sum(map(sheet_trial, range(1, 7)), Counter())
    assert counts["all"] > 600
    assert counts["silent"] == 0
    assert counts["doubtful"] + counts["left out"] < 0.05 * counts["all"]


@pytest.mark.parametrize("seed", [10132, 10134, 10151, 20229, 20255, 30122, 30594, 30737, 30739])
def test_dim_or_sparse_holes_false_rows_and_close_strips_lose_nothing_silently(seed):
    assert sheet_trial(seed)["silent"] == 0


@pytest.mark.parametrize(
    "look",
    [
        *({"colours": colours} for colours in COLOURS),
        *({"dpi": dpi} for dpi in (75, 135, 270, 600)),
        *({"skew": skew} for skew in (-30, 40, 90, 110)),
        {"bend": 2},
        {"tilt": 1.5},
        {"lead": 0.13},
        {"noise": 20, "jpeg": 50},
        {"blur": 0.1},
        {"shade": 0.5},
    ],
    ids=str,
)
def test_a_strip_is_read_however_it_was_pictured(look):
    strip = only_strip(picture_of([FRAMES], Look(**look)))
    assert strip.frames == FRAMES
    assert len(doubtful(strip)) <= 1


@pytest.mark.parametrize("face_down", [False, True])
@pytest.mark.parametrize(("tracks", "found"), [(5, 5), (6, 7), (7, 7), (8, 8)])
def test_track_1_is_on_the_side_that_has_three(tracks, found, face_down):
    frames = bytes(frame % 2**tracks for frame in FRAMES)
    strip = only_strip(picture_of([frames], Look(tracks=tracks, face_down=face_down)))
    assert (strip.frames, strip.tracks, strip.side) == (frames, found, -1 if face_down else 1)


@pytest.mark.parametrize(
    "frames",
    [
        b"\xff" * 20,
        bytes(20),
        b"\xff\0" * 15,
        bytes(1 << n % 8 for n in range(30)),
        bytes(9) + b"\x80" + bytes(9),
        b"odra12",
    ],
    ids=["deletes", "blank", "every other", "diagonals", "one hole", "short"],
)
def test_no_pattern_of_data_holes_passes_for_the_sprocket(frames):
    assert only_strip(picture_of([frames], Look(face_down=True))).frames == frames


@pytest.mark.parametrize("gap", [0, 2])
def test_strips_follow_from_the_top_or_from_the_left(gap):
    strips = [FRAMES[:20], FRAMES[::-1], FRAMES[20:]]
    image = picture_of(strips, Look(gap=gap, skew=3))
    assert [strip.frames for strip in strips_in(image)] == strips
    assert [strip.frames for strip in strips_in(image.transpose(Image.Transpose.TRANSPOSE))] == strips


def test_the_places_are_where_the_holes_are(clean):
    image, strip = clean
    light = np.asarray(image)[strip.places.imag.astype(int), strip.places.real.astype(int), 0] > 200
    assert np.packbits(light, axis=1, bitorder="little").tobytes() == strip.frames
    assert strip.pitch == pytest.approx(20, abs=0.1)


def test_holes_in_shadow_are_read_though_darker_than_the_paper(clean):
    image, strip = clean[0].copy(), clean[1]
    levels = np.asarray(image, float)
    columns = np.arange(image.width)[:, None] / 20
    shadow = np.interp(columns, [0, 8, 16], [1, 0.1, 1]) ** [1, 1.2, 1.6]
    inside = np.abs(np.arange(image.height)[:, None, None] - strip.places[:, 3].imag.mean()) < 85
    shaded = np.where((levels[..., :1] > 110) & inside, levels * shadow, levels)
    assert only_strip(Image.fromarray(shaded.astype(np.uint8))).frames == strip.frames


def test_pencil_is_not_read_as_holes(clean):
    image, strip = clean[0].copy(), clean[1]
    pen, lead = ImageDraw.Draw(image), COLOURS["grey on white"][2]
    pen.line([(place.real, place.imag) for place in strip.places[[11, 18], 5]], lead, 6)
    pen.ellipse(square(strip.places[13, 1], 9), outline=lead, width=3)
    pen.ellipse(square(strip.places[16, 1], 3), lead)
    assert only_strip(image).frames == strip.frames


@pytest.mark.parametrize("flaw", ["half a hole", "tear", "ink blot", "between frames", "covered frames"])
def test_a_flaw_is_flagged_where_it_is(clean, flaw):
    image, strip = clean[0].copy(), clean[1]
    pen, place = ImageDraw.Draw(image), strip.places[15, 5]
    if flaw == "half a hole":
        pen.pieslice(square(place, 7), 0, 200, BACKING)
    elif flaw == "tear":
        pen.rectangle(square(place, 16), BACKING)
    elif flaw == "ink blot":
        pen.ellipse(square(place, 7), "black")
    elif flaw == "between frames":
        pen.ellipse(square(place + 9, 7), BACKING)
    else:
        pen.rectangle((place.real - 50, 0, place.real + 50, image.height), PAPER)
    flawed = only_strip(image)
    assert len(flawed.frames) == 30
    assert flawed.doubts[15] & 1 << 5
    assert set(doubtful(flawed)) <= set(range(12, 19))


def test_a_frame_that_the_picture_cuts_is_left_out_and_reported(clean):
    image, strip = clean
    cut = only_strip(image.crop((0, 0, round(strip.sprockets[25].real), image.height)))
    assert (cut.frames, cut.cut_ends) == (strip.frames[:25], (False, True))
    assert strip.cut_ends == (False, False)


def test_tracks_outside_the_picture_are_reported(clean):
    image, strip = clean
    narrow = image.crop((0, round(strip.places[0, 7].imag + 10), image.width, image.height))
    assert only_strip(narrow).cut_side
    assert not strip.cut_side
    assert all(bits & 0x80 for bits in only_strip(narrow, tracks=8).doubts)


def test_a_picture_without_tape_is_refused():
    y, x = np.mgrid[:200, :300]
    dots = np.hypot(x % 20 - 10, y % 20 - 10) > 4.6
    noise = np.random.default_rng(0).integers(0, 256, (200, 300), np.uint8)
    for levels in (dots, dots | (y // 20 != 5), noise, noise[:1, :1], 0 * noise):
        with pytest.raises(MethodError, match="no tape was found"):
            strips_in(Image.fromarray(levels))
