"""Small made-up tapes that several tests share."""

import numpy as np

from tapes.paper import DataTape, LogInterval, TapeLog, encode, load_code

ALGOL = """begin comment the porosity of each layer, from the neutron log;
real array kp[1:100]; integer i, n;
read(n);
for i := 1 step 1 until n do
  begin kp[i] := 0.35 - 0.0012 / inreal; print(kp[i]) end
end
"""
# LOG 3, in letters of seven holes by five.
TITLE = bytes.fromhex("7f40404040 00 3e4141413e 00 3e41494939 00000000000000 2241494936")
PROSE = """Report on the third well, logged on 14 May 1974.
The gamma probe was run from 1200 to 1850 metres, and the neutron probe over the
lower half only. Both were checked against the source before and after the run.
Please send the corrected depths (see sheet 2) to the computing centre by Friday.
"""


def smooth_log(count, seed=0, decimals=2):
    """A random walk that returns to its mean, and crosses zero."""
    noise = np.random.default_rng(seed).normal(0, 1, count + 59)
    return np.round(15 + 9 * np.convolve(noise, np.hanning(60) / 2, "valid"), decimals)


def small_tape():
    gamma = smooth_log(34, decimals=1)
    gamma[[3, 10, 29]] = np.nan
    resistivity = np.array([100, 0, 2.5, -1e-9, 10, 3, 7, 80, 1.5e22, 6, 0.05, 40])
    return DataTape(
        (
            TapeLog("GR", "API", (LogInterval(100, 133, 1, gamma),)),
            TapeLog("Rt", "", (LogInterval(100, 111, 1, resistivity), LogInterval(120, 121, 0.5, resistivity[:3]))),
        ),
        name="Wola 3",
        control={"rw": 0.05},
    )


def typed_numbers(values, a_line=8):
    words = [f"{value:g}" for value in values]
    return "".join(" ".join(words[at : at + a_line]) + "\n" for at in range(0, len(words), a_line))


def image_of(text, code="optima"):
    """A tape as someone else punched it, with nothing but blank tape around the text."""
    return bytes(20) + encode(text, load_code(code)) + bytes(20)


def with_wrong_hole(image, offset, track=1):
    return image[:offset] + bytes([image[offset] ^ 1 << track - 1]) + image[offset + 1 :]


def single_hole_damage(image, margin=4):
    """Each tape with one hole lost or added, in the punched part and in the blank tape next to it."""
    first, last = len(image) - len(image.lstrip(b"\0")), len(image.rstrip(b"\0"))
    for offset in range(first - margin, last + margin):
        for track in range(1, 9):
            yield offset, with_wrong_hole(image, offset, track)
