"""Synthetic scans and photographs of tape. The dimensions are those of ECMA-10, in pitches of a tenth of an inch."""

import io
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

WIDTHS = {5: 6.87, 6: 8.75, 7: 8.75, 8: 10.0}
NEAR_EDGE = 3.92
COLOURS = {  # paper, backing, pencil
    "grey on white": ((84, 90, 88), (250, 250, 228), (175, 182, 188)),
    "black on white": ((30, 30, 34), (240, 240, 240), (120, 120, 125)),
    "white on black": ((235, 232, 220), (18, 18, 20), (110, 110, 115)),
    "yellow on white": ((238, 215, 120), (250, 250, 250), (105, 100, 95)),
    "buff on brown": ((215, 190, 140), (95, 60, 35), (90, 90, 90)),
    "pink on black": ((230, 150, 165), (30, 30, 30), (50, 50, 140)),
    "blue on white": ((90, 140, 200), (245, 245, 240), (60, 60, 70)),
    "red on green": ((190, 70, 60), (50, 135, 80), (70, 60, 60)),
}


@dataclass(frozen=True)
class Look:
    """How a tape is laid out and pictured. Lengths are in pitches, and strengths run from 0 to 1."""

    dpi: float = 150
    tracks: int = 8
    colours: str = "grey on white"
    skew: float = 0.0  # degrees
    bend: float = 0.0  # the height of a wave 60 frames long
    tilt: float = 0.0  # the perspective of a photograph
    noise: float = 2.0  # grey levels
    blur: float = 0.03
    shade: float = 0.0  # uneven light, and the edge of a cast shadow
    hole_shadow: float = 0.0  # where the tape lifts from its backing
    pencil: int = 0  # strokes in 100 frames
    face_down: bool = False
    lead: float = 0.0  # of the data holes on the sprocket holes
    gap: float = 2.0  # between strips
    jpeg: int = 0  # quality


def random_look(rng, **fixed):
    choices = {
        "dpi": rng.choice([100, 120, 150, 200, 300], p=[0.3, 0.3, 0.25, 0.1, 0.05]) * rng.uniform(0.95, 1.05),
        "tracks": int(rng.choice([5, 6, 7, 8, 8])),
        "colours": str(rng.choice(list(COLOURS))),
        "skew": rng.uniform(-5, 5),
        "bend": rng.uniform(0, 1),
        "tilt": rng.uniform(0, 1) * (rng.random() < 0.3),
        "noise": rng.uniform(1, 10),
        "blur": rng.uniform(0.01, 0.07),
        "shade": rng.uniform(0, 0.5),
        "hole_shadow": rng.uniform(0, 1) * (rng.random() < 0.6),
        "pencil": int(rng.integers(0, 8)),
        "face_down": bool(rng.integers(2)),
        "gap": rng.uniform(0.5, 3),
        "jpeg": int(rng.choice([0, 60, 85])),
    }
    return Look(**choices | fixed)


def picture_of(strips, look=Look(), seed=0, size=None):
    """A picture of `strips` of frames, one below the other, each running from the left."""
    rng = np.random.default_rng(seed)
    scene = _Scene(strips, look, rng, size)
    width, height = scene.size
    bands = [np.s_[top : top + 16_000 // width + 1] for top in range(0, height, 16_000 // width + 1)]  # for the cache
    levels = np.empty((height, width, 3), np.uint8)
    for rows in bands:
        levels[rows] = scene.colours(rows).transpose(1, 2, 0)
    levels[:] = Image.fromarray(levels).filter(ImageFilter.GaussianBlur(float(look.blur * scene.pitch)))
    for rows in bands:
        noise = float(look.noise) * rng.standard_normal(levels[rows].shape, np.float32)
        levels[rows] = (levels[rows] + noise).clip(0, 255)
    image = Image.fromarray(levels)
    if look.jpeg:
        file = io.BytesIO()
        image.save(file, "JPEG", quality=look.jpeg)
        image = Image.open(file)
    return image


class _Scene:
    """Strips on a backing, with all their chance features drawn."""

    def __init__(self, strips, look, rng, size):
        self.look, self.pitch = look, float(look.dpi / 10)
        self.counts = np.array([len(frames) for frames in strips], np.float32)
        self.spacing, self.long = WIDTHS[look.tracks] + float(look.gap), max(map(len, strips)) + 4
        self.turn = complex(np.exp(1j * np.radians(look.skew)))
        wide, room = self.spacing * len(strips) + 2 * look.bend + 2, self.pitch * (1 + 0.35 * look.tilt)
        self.size = size = size or (
            int(room * (self.long * abs(self.turn.real) + wide * abs(self.turn.imag))),
            int(room * (self.long * abs(self.turn.imag) + wide * abs(self.turn.real))),
        )
        self.away, self.phase = complex(np.exp(2j * np.pi * rng.random())), rng.uniform(0, 60)
        self.shadow_edge = rng.uniform(-0.5, 0.5) * self.long, rng.normal(), rng.uniform(0.3, 5)
        self.starts = rng.uniform(-0.5, 0.5, len(strips)).astype(np.float32)

        radii = np.full((len(strips), self.long, 9), -1.0)
        for table, frames in zip(radii, strips, strict=True):
            bits = np.unpackbits(np.frombuffer(frames, np.uint8)[:, None], axis=1, bitorder="little")
            table[: len(frames)] = np.insert(np.where(bits, 0.36, -1), 3, 0.23, axis=1)
        self.radii = (radii.ravel() + rng.normal(0, 0.008, radii.size)).astype(np.float32)
        self.jitter = rng.normal(0, 0.012, (2, radii.size)).astype(np.float32)
        self.grain, self.light, self.lift = (_field(rng, size, scale * self.pitch) for scale in (0.2, 15, 6))
        self.marks = _pencil(rng, size, self.pitch, look.pencil * sum(map(len, strips)) // 100)

    def colours(self, rows):
        """Red, green and blue of some rows of pixels."""
        look, (width, height) = self.look, self.size
        x = (np.arange(width, dtype=np.float32) - width / 2)[None] / self.pitch
        y = (np.arange(height, dtype=np.float32) - height / 2)[rows, None] / self.pitch
        grain, light, lift = ((field[rows] - np.float32(128)) / 32 for field in (self.grain, self.light, self.lift))
        covered, shadow = self._paper_and_shadow(*self._on_the_sheet(x, y), lift)
        paper, backing, lead = np.array(COLOURS[look.colours], np.float32)[..., None, None]
        tape = paper * (1 + 0.02 * grain)
        tape += self.marks[rows] * (0.75 + 0.15 * grain) / 255 * (lead - tape)
        brownish = np.array([0, 0.15, 0.3], np.float32)[:, None, None]  # as shadows are on real scans
        behind = backing * (1 - shadow) * (1 - brownish * shadow)
        place, slope, softness = self.shadow_edge
        cast = 1 - 0.7 * look.shade * ((x - place + y * slope) / softness).clip(0, 1)
        return ((behind + covered * (tape - behind)) * (cast * (1 - look.shade * (0.25 + 0.1 * light)))).clip(0, 255)

    def _on_the_sheet(self, x, y):
        """Along the strips and across them, before they were bent, turned and pictured."""
        look = self.look
        z = (x + 1j * y) * self.turn.conjugate()
        if look.tilt:
            depth = (z * self.away.conjugate()).real * float(look.tilt)
            z = (z + 0.2 * self.away * depth) * (1 / (1 + 0.3 * depth / max(self.long, 40)))
        phase = (z.real + self.phase) * (2 * np.pi / 60)
        across = z.imag - look.bend * np.sin(phase)
        along = z.real + across * (look.bend * 2 * np.pi / 60) * np.cos(phase) if len(self.counts) == 1 else z.real
        return along + (self.long / 2 - 2.5), across + self.spacing * len(self.counts) / 2

    def _paper_and_shadow(self, along, across, lift):
        """How much of each pixel is paper, and how deep the shadow on the backing is."""
        look, width = self.look, WIDTHS[self.look.tracks]
        order = np.floor(across / self.spacing).clip(0, len(self.counts) - 1)
        strip, inside = order.astype(np.intp), across - order * self.spacing - look.gap / 2
        u, v = along + self.starts[strip], (inside if look.face_down else width - inside) - NEAR_EDGE
        covered = np.minimum(np.minimum(inside, width - inside), np.minimum(u, self.counts[strip] - 1 - u) + 0.5)
        frame, track = np.rint(u).clip(0, self.long - 1), np.rint(v).clip(-3, 5)
        site = ((order * self.long + frame) * 9 + track + 3).astype(np.intp)
        du = u - frame - np.float32(look.lead) * (track != 0) + self.jitter[0][site]
        dv, radius = v - track + self.jitter[1][site], self.radii[site]
        outside = np.sqrt(du * du + dv * dv) - radius
        depth = (0.3 + 0.6 * lift).clip(0, 1) * look.hole_shadow
        shadow = (depth * (0.75 + 0.35 * dv / radius)).clip(0, 0.95) * (outside < 0.1)
        return (np.minimum(covered, outside) * self.pitch + 0.5).clip(0, 1), shadow


def _field(rng, size, scale):
    """Smooth noise, 128 give or take 32, which changes over `scale` pixels."""
    coarse = 128 + 32 * rng.standard_normal((int(size[1] / scale) + 2, int(size[0] / scale) + 2), np.float32)
    return np.asarray(Image.fromarray(coarse.clip(0, 255).astype(np.uint8)).resize(size, Image.Resampling.BILINEAR))


def _pencil(rng, size, pitch, strokes):
    marks = Image.new("L", size)
    for _ in range(strokes):
        headings = rng.uniform(0, 7) + np.cumsum(rng.normal(rng.normal(0, 0.3), 0.3, 14))
        path = complex(*rng.uniform(0, size)) + np.cumsum(np.exp(1j * headings)) * pitch * 0.4
        line = [(point.real, point.imag) for point in path]
        ImageDraw.Draw(marks).line(line, 255, max(1, round(pitch * rng.uniform(0.1, 0.35))), joint="curve")
    return np.asarray(marks)
