"""A tape is told from the content of its file, and typed text stays typed text."""

import numpy as np
import pytest

from tapes import InputError, read_well
from tapes._paper.images.files import read_image, read_reel
from tapes.paper import encode
from tests.tapes.paper.samples import ALGOL, PROSE, image_of

IMAGE = bytes(32) + image_of(ALGOL[:90], "ascii") + bytes(41)


def rows(form, count, between=" ", image=IMAGE):
    return "".join(between.join(map(form.format, image[at : at + count])) + "\n" for at in range(0, len(image), count))


def with_offsets(offset, words, *, side="", stars=True, end=True):
    lines, last = [], None
    for at in range(0, len(IMAGE), 16):
        row = IMAGE[at : at + 16]
        characters = "".join(chr(frame) if 32 <= frame < 127 else "." for frame in row)
        if not (stars and row == last):
            lines.append(offset.format(at) + words(row) + side.format(characters))
        elif lines[-1] != "*":
            lines.append("*")
        last = row
    return "\n".join([*lines, offset.format(len(IMAGE)).strip() * end, ""])


def swapped(form):
    return lambda row: " ".join(form.format(int.from_bytes(row[at : at + 2], "little")) for at in range(0, len(row), 2))


def holes(marks, row="{}.{}", image=IMAGE, tracks=8, step=1):
    pictures = ("".join(marks[int(bit)] for bit in f"{frame:0{tracks}b}") for frame in image)
    return "".join(row.format(picture[:-3], picture[-3:])[::step] + "\n" for picture in pictures)


DUMPS = {
    "hex a line": rows("{:02x}", 1),
    "hex rows": "# Tape 7\n" + rows("{:02X}", 16).replace("\n", "\r\n"),
    "hex run on": rows("{:02x}", 30, ""),
    "hex for C": rows("0x{:02x},", 12),
    "decimal rows": "\ufeff" + rows("{:4}", 18, ""),
    "decimal with commas": "read on 3 May\n" + rows("{}", 20, ",") + "end of tape\n",
    "decimal a line": rows("{}", 1),
    "hex from a spreadsheet": rows('"{:02x}"', 8, ";"),
    "octal": rows("{:03o}", 10),
    "bits": rows("{:08b}", 1),
    "bits in rows": rows("{:08b}", 6),
    "bits with the sprocket": holes("01"),
    "hexdump -C": "reading...\n"
    + with_offsets("{:08x}  ", lambda row: f"{row[:8].hex(' ')}  {row[8:].hex(' ')}".ljust(48), side="  |{}|")
    + "done\n",
    "hexdump": with_offsets("{:07x} ", swapped("{:04x}")),
    "xxd": with_offsets("{:08x}: ", lambda row: row.hex(" ", -2).ljust(39), side="  {}", stars=False, end=False),
    "od": with_offsets("{:07o} ", swapped("{:06o}")),
    "od -b": with_offsets("{:07o} ", lambda row: " ".join(f"{frame:03o}" for frame in row)),
    "od -tx1": with_offsets("{:07o} ", lambda row: row.hex(" ")),
    "od -Ad -tu1": with_offsets("{:07} ", lambda row: " ".join(f"{frame:3}" for frame in row)),
    "holes between bars": "reader ready\n___________\n" + holes(" o", "|{}.{}| x") + "___________\n",
    "holes mirrored": holes(" o", "|{}.{}|", step=-1),
    "holes without bars": "".join(line.rstrip() + "\n" for line in holes(" *").splitlines()),
    "holes with a small sprocket": holes(".O", "{}o{}"),
    "holes without a sprocket": holes(".#", "|{}{}|"),
    "holes spaced out": "".join(" ".join(line) + "\n" for line in holes("-●").splitlines()),
}


@pytest.mark.parametrize("kind", DUMPS)
def test_a_dump_is_told_from_its_content(save, kind):
    for name, encoding in (("a.txt", "utf-8"), ("a.ptp", "utf-8"), ("a.bin", "utf-16")):
        assert (
            read_image(save(DUMPS[kind].removeprefix("\ufeff" * (encoding != "utf-8")).encode(encoding), name)).image
            == IMAGE
        )


@pytest.mark.parametrize("image", [IMAGE, encode(ALGOL, "ascii"), encode(ALGOL, "gier")])
def test_raw_frames_are_raw_under_any_name(save, image):
    assert read_reel(save(image, "a.TXT")).image == image


def test_a_nul_from_the_serial_line_does_not_make_a_dump_raw(save):
    assert read_reel(save("ready\0\n" + DUMPS["hex a line"], "a.cap")).image == IMAGE


def test_the_shared_dumps_are_one_tape(data_folder):
    images = [read_image(path).image for path in (data_folder / "tapes" / "dumps").iterdir()]
    assert (len(images), len(set(images))) == (8, 1)


def test_dumps_of_five_tracks_show_no_parity_but_make_sense(save):
    image = image_of(PROSE, "ita2")
    for dump in (rows("{}", 20, image=image), rows("{:05b}", 1, image=image), holes(" o", "|{}.{}|", image, 5)):
        assert read_reel(save(dump, "a.txt")).image == image


@pytest.mark.parametrize("name", ["a.txt", "a.dat"])
@pytest.mark.parametrize(
    "text",
    [
        ALGOL,
        "1.5 2.5\n3 4\n",
        "1200 41\n1201 43\n1202 47\n",
        "1e10 2e10\n3e11 4e12\n",
        "a bad face\nbe dead\n",
        "Łąka 3\n",
    ],
)
def test_typed_text_stays_typed_text(save, text, name):
    reel = read_reel(save(text, name))
    assert (reel.typed, reel.warnings) == (text, ())


def test_small_whole_numbers_are_typed_text_with_a_warning_and_an_option(save):
    # As a dump these would spell capitals in ASCII.
    values = np.random.default_rng(0).integers(65, 91, 60).tolist()
    path = save(rows("{}", 10, image=values), "a.txt")
    assert read_reel(path).typed == path.read_text()
    assert '`form="decimal"`' in read_reel(path).warnings[0]
    assert (read_reel(path, "decimal").image, read_reel(path, "text").warnings) == (bytes(values), ())


def test_a_leader_alone_leaves_the_form_open(save):
    values = [0] * 12 + np.random.default_rng(0).integers(0, 256, 60).tolist()
    with pytest.raises(InputError, match=r'more than one way.*form="decimal".*form="text"'):
        read_reel(save(rows("{}", 10, image=values), "a.txt"))


@pytest.mark.parametrize(
    ("kind", "line", "spoilt"),
    [
        ("hex rows", 5, "A0 B1 G2 33"),
        ("hex rows", 2, "00 00 00 0O 00"),
        ("decimal rows", 5, "51 300 10"),
        ("hexdump -C", 5, ""),
        ("holes mirrored", 60, "|oo|"),
    ],
)
def test_a_spoilt_row_is_named_and_not_skipped(save, kind, line, spoilt):
    lines = DUMPS[kind].split("\n")
    lines[line - 1] = spoilt
    with pytest.raises(InputError, match=f"line {line + (not spoilt)}: "):
        read_reel(save("\n".join(lines), "a.txt"))


def test_a_dump_of_a_data_tape_is_a_well(save):
    image = image_of("saik tape 1\nlog GR\ninterval 1 2 1\n5 6\nend\n", "gier")
    for dump in (rows("{:02x}", 16, image=image), rows("{}", 20, image=image)):
        assert read_well(save(dump, "a.txt"))["GR"].values.tolist() == [5, 6]
