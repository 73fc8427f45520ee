"""Random sheets that are pictured, read and compared with what was punched."""

import io
from collections import Counter

import numpy as np
from PIL import Image, ImageOps

from tapes import MethodError
from tapes._paper.images.scan.picture import Picture
from tapes._paper.images.scan.sheet import read_sheet
from tests.tapes.paper.scans.synthetic import picture_of, random_look

REAL_SCANS = {  # the punched frames from the left, as the Whirlwind recovery project read them
    "whirlwind-1.jpg": "56 4e 44 67 41 58 4d 50",
    "whirlwind-2.jpg": "42 6a 70 7c 68 42 63",
    "whirlwind-3.jpg": "65 63",
    "whirlwind-5.jpg": "65 63",
    "whirlwind-7.jpg": "65 6c 5f 62 65 63",
}


def random_frames(rng, count, tracks=8):
    return rng.integers(0, 2**tracks, count, np.uint8).tobytes()


def strips_in(image, tracks=None):
    return read_sheet(Picture(image, "the picture"), tracks).strips


def sheet_trial(seed):
    """Counts of frames: `all`, `doubtful`, `wrong`, `left out` with a warning, and `silent`, wrong or lost without one.

    A sheet has one to three strips. A quarter of them begin with blank tape, and a quarter have few holes.
    """
    rng = np.random.default_rng(seed)
    look = random_look(rng)
    punched, length = [], rng.integers(40, 91)
    for _ in range(rng.integers(1, 4)):
        frames = np.frombuffer(random_frames(rng, length - rng.integers(6), look.tracks), np.uint8).copy()
        if rng.random() < 0.25:
            frames[: rng.integers(30)] = 0
        if rng.random() < 0.25:
            frames &= rng.permutation(frames)
        punched.append(frames)
    counts = Counter(all=sum(map(len, punched)))
    try:
        strips = strips_in(picture_of([frames.tobytes() for frames in punched], look, seed))
    except MethodError:
        return counts + Counter({"left out": counts["all"]})
    if len(strips) != len(punched):
        return counts + Counter(silent=counts["all"])
    return sum(map(_compared, strips, punched), counts)


def _compared(strip, punched):
    frames, doubts = np.frombuffer(strip.frames, np.uint8), np.frombuffer(strip.doubts, np.uint8)
    missing = len(punched) - len(frames)
    if missing < 0:  # frames too many at the ends, which are wrong unless they are flagged
        start = min(range(1 - missing), key=lambda at: np.sum(frames[at : at + len(punched)] != punched))
        punched = np.pad(punched.astype(int), (start, -missing - start), constant_values=-1)
        missing = 0
    starts = [
        start
        for start in range(missing + 1)
        if (start == 0 or strip.cut_ends[0]) and (start == missing or strip.cut_ends[1])
    ]
    if not starts:
        return Counter(silent=len(punched))
    wrong = min((frames != punched[start : start + len(frames)] for start in starts), key=np.sum)
    return Counter(
        {
            "doubtful": np.count_nonzero(doubts),
            "wrong": np.count_nonzero(wrong),
            "left out": missing,
            "silent": np.count_nonzero(wrong & (doubts == 0)),
        }
    )


def changed_copy(image, rng):
    """A scan as a user might hand it over, its changes in words, and whether its strip now runs the other way."""
    changes, backwards = [], False

    def drawn(chance, words):
        changes.extend([words] * (chosen := rng.random() < chance))
        return chosen

    if drawn(0.3, "cropped"):  # along the tape, which is all that these scans have room for
        image = image.crop((rng.integers(image.width // 2), 0, image.width, image.height))
    if drawn(0.4, "grey"):
        image = image.convert("L")
    if drawn(0.3, "unevenly lit"):
        x, y = np.meshgrid(np.linspace(0, 1, image.width), np.linspace(0, 0.3, image.height))
        light = 0.7 + 0.3 * np.sin(rng.uniform(2, 9) * (x + y) + rng.uniform(0, 7))
        image = Image.fromarray((np.asarray(image).T * light.T).T.astype(np.uint8))
    if drawn(0.25, "inverted"):
        image = ImageOps.invert(image)
    if drawn(0.25, "mirrored"):
        image, backwards = ImageOps.mirror(image), True
    angle = 90 * rng.integers(4) + rng.uniform(-12, 12)
    if drawn(0.4, f"turned by {angle:.0f}"):
        backing = image.getpixel((image.width // 2, image.height - 1))
        image = image.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=backing)
        backwards ^= 45 < angle < 225
    scale = float(np.exp(rng.uniform(np.log(1 / 3), np.log(2))))
    if drawn(0.5, f"at {300 * scale:.0f} dpi"):
        image = ImageOps.scale(image, scale, Image.Resampling.LANCZOS)
    quality = int(rng.integers(30, 90))
    if drawn(0.4, f"JPEG of quality {quality}"):
        image.save(file := io.BytesIO(), "JPEG", quality=quality)
        image = Image.open(file)
    return image, ", ".join(changes), backwards


def real_trial(path, seed):
    """How a changed copy of a real scan is read: `exact`, `flagged` where it is wrong, `refused` or `silent`."""
    image, _, backwards = changed_copy(Image.open(path), np.random.default_rng(seed))
    try:
        strips = strips_in(image)
    except MethodError:
        return "refused"
    truth = np.frombuffer(bytes.fromhex(REAL_SCANS[path.name])[:: -1 if backwards else 1], np.uint8)
    frames, doubts = (
        np.frombuffer(b"".join(getattr(strip, part) for strip in strips), np.uint8) for part in ("frames", "doubts")
    )
    if frames.tobytes().strip(b"\0") == truth.tobytes():
        return "exact"
    truths = (np.pad(truth, (at, len(frames) - len(truth) - at)) for at in range(len(frames) - len(truth) + 1))
    return "flagged" if any(doubts[frames != one].all() for one in truths) else "silent"
