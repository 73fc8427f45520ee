"""Tapes of real logs in many layouts and in scrambled codes, for the tests and the benchmark."""

import numpy as np

from tapes._paper.learning import learn_from_numbers
from tapes.paper import DataTape, LogInterval, TapeLog, decode, encode, punch_data_tape

LAYOUTS = ("series", "rows", "padded", "lines", "whole", "commas")
_NOT_LOGS = ("LOC", "FORCE", "DEPTH", "BS", "BIT", "RW", "TEMP", "MUD")


def real_logs(wells, rng, rows):
    """Depths and one to four logs, from a random stretch of a random well."""
    while True:
        well = wells[rng.integers(len(wells))]
        start = rng.integers(well.depth.size - rows)
        curves = [c.values[start : start + rows] for c in well.curves if not any(n in c.mnemonic for n in _NOT_LOGS)]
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
        words = [f"{value:.0f}" for value in (table[:, 1:] / np.median(np.abs(table[:, 1:]), axis=0) * 500).T.ravel()]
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


def learning_trial(wells, seed, rows):
    """Whether digits, point, sign and separators all came out right, and what was learned."""
    rng = np.random.default_rng(seed)
    logs = real_logs(wells, rng, rows)
    layout = (*LAYOUTS, "data tape")[seed % (len(LAYOUTS) + 1)]
    if layout == "data tape":
        intervals = [LogInterval(logs[0, 0], logs[-1, 0], logs[1, 0] - logs[0, 0], values) for values in logs.T[1:]]
        image = punch_data_tape(DataTape(tuple(TapeLog("GR", "API", (interval,)) for interval in intervals)))
    else:
        image = bytes(30) + encode(typed_logs(logs, layout)) + bytes(30)
    tail_first = bool(rng.random() < 0.25)
    tape, table = scrambled(image[::-1] if tail_first else image, rng)
    learned = learn_from_numbers(tape, "a trial")
    text = decode(image)
    # A comma between numbers cannot be told from a space.
    truth = {table[encode(key)[0]]: key.replace(",", " ") for key in "0123456789.- ,\n" if key in text}
    found = {
        frame: pair[0] for frame, pair in learned.code.characters.items() if frame in truth or not pair[0].isalpha()
    }
    return found == truth and learned.tail_first == tail_first, learned
