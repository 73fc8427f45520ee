"""Tapes of real logs in many layouts and in scrambled codes, for the tests and the benchmark."""

import re
from dataclasses import replace

import numpy as np

from tapes._paper.grammar.wells import tape_from_well
from tapes._paper.learning.numeric import learn_from_numbers
from tapes.paper import decode, encode, punch_data_tape

LAYOUTS = ("series", "rows", "padded", "lines", "whole", "commas", "fields")
_NOT_LOGS = ("LOC", "FORCE", "DEPTH", "BS", "BIT", "RW", "TEMP", "MUD")


def real_logs(wells, rng, rows):
    """Depths and one to four logs, from a random stretch of a random well."""
    while True:
        well = wells[rng.integers(len(wells))]
        start = rng.integers(well.depth.size - rows)
        curves = [
            c.values[start : start + rows] for c in well.curves if not any(n in c.mnemonic.upper() for n in _NOT_LOGS)
        ]
        curves = [values for values in curves if np.isfinite(values).mean() > 0.8]
        if len(curves) >= 4:
            chosen = rng.choice(len(curves), rng.integers(1, 5), replace=False)
            return np.column_stack([well.depth[start : start + rows], *(curves[at] for at in chosen)])


def typed_logs(table, layout):
    table = np.nan_to_num(table, nan=-999.25)
    series = table[:, 1:].T.ravel()
    if layout == "series":
        words = [f"{value:.5g}" for value in series]
    elif layout == "whole":
        scales = 10 ** (2 - np.floor(np.log10(np.median(np.abs(table[:, 1:]), axis=0) + 1e-9)))
        words = [f"{value:.0f}" for value in np.where(table == -999.25, -9999, table * [1, *scales])[:, 1:].T.ravel()]
    elif layout == "fields":
        words = [f"{value:8.2f} " + "\n" * (at % 6 == 5) for at, value in enumerate(series)]
        return "".join(words)
    elif layout == "lines":
        return "".join(f"{value:.3f}\n" for value in series)
    else:
        form, between = {"rows": (".2f", " "), "padded": ("11.4f", ""), "commas": (".3f", ",")}[layout]
        return "".join(between.join(format(value, form) for value in row) + "\n" for row in table)
    return "".join(" ".join(words[at : at + 8]) + "\n" for at in range(0, len(words), 8))


def scrambled(image, rng):
    """The tape in a random code, in which blank and delete keep their frames; and each old frame's new one."""
    table = bytes([0, *rng.permutation(np.arange(1, 255)).tolist(), 255])
    return image.translate(table), table


def recovers(image, rng):
    """Whether digits, point, sign and separators all come out of a random code right, and what was learned."""
    tail_first = bool(rng.random() < 0.25)
    tape, table = scrambled(image[::-1] if tail_first else image, rng)
    learned = learn_from_numbers(tape, "a trial")
    numbers = "".join(re.findall(r"(?m)^[-0-9.gap ,]+\n", decode(image)))
    # A comma between numbers cannot be told from a space.
    truth = {table[encode(key)[0]]: key.replace(",", " ") for key in "0123456789.- ,\n" if key in numbers}
    found = {frame: key for frame, (key, _) in learned.code.characters.items()}
    return found == truth and (learned.orientation == "tail-first") == tail_first, learned


def learning_trial(wells, seed, rows):
    """`recovers` for a stretch of some logs, in the layout whose turn it is."""
    rng = np.random.default_rng(seed)
    return recovers(
        bytes(30) + encode(typed_logs(real_logs(wells, rng, rows), LAYOUTS[seed % len(LAYOUTS)])) + bytes(30), rng
    )


def whole_well_trial(wells, seed):
    """`recovers` for a whole well as `saik3 convert` punches it, with a random half of its curves."""
    rng, well = np.random.default_rng(seed), wells[seed % len(wells)]
    chosen = sorted(rng.choice(len(well.curves), len(well.curves) // 2, replace=False))
    return recovers(punch_data_tape(tape_from_well(replace(well, curves=tuple(well.curves[at] for at in chosen)))), rng)


def with_slips(text, count, rng):
    """The text with characters mistyped, dropped, added or swapped."""
    for _ in range(count):
        at, key = rng.integers(len(text) - 1), rng.choice(list("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"))
        one, other = text[at : at + 2]
        text = text[:at] + [key + other, other, key + one + other, other + one][rng.integers(4)] + text[at + 2 :]
    return text
