"""What becomes of a tape with each single hole lost or added, for the tests and the benchmark."""

import math
from collections import defaultdict
from itertools import islice

import numpy as np

from tapes import InputError
from tapes._paper.recovery.bare_numbers import number_runs, run_values
from tapes._paper.recovery.damage import read_frames
from tapes.paper import load_code, punch_data_tape, read_data_tape
from tests.tapes.paper.samples import image_of, single_hole_damage, small_tape, smooth_log, typed_numbers


def places_and_values(tape):
    intervals = [interval for log in tape.logs for interval in log.intervals]
    places = [(interval.top, interval.base, interval.step, interval.values.size) for interval in intervals]
    return (places, dict(tape.control), tape.depth_unit), np.concatenate([interval.values for interval in intervals])


def lost(values, truth):
    """How many values are missing; infinitely many if any other has changed."""
    kept = ~np.isnan(values)
    if values.shape != truth.shape or not np.array_equal(values[kept], truth[kept]):
        return math.inf
    return np.count_nonzero(~kept & ~np.isnan(truth))


def data_tape_holes(name, stride=1):
    """The damaged frames by outcome. A salvage may lose the two numbers beside a separator, and must name the frame."""
    code, outcomes = load_code(name), defaultdict(list)
    image = punch_data_tape(small_tape(), code)
    places, truth = places_and_values(small_tape())
    sound = read_frames(image, code)
    among_values = {int(at) for run in number_runs(sound) for at in sound.offsets[run.start : run.end - 1]}
    for offset, damaged in islice(single_hole_damage(image), 0, None, stride):
        try:
            tape = read_data_tape(damaged, code, salvage=True)
        except InputError:
            outcomes["refused among values" if offset in among_values else "refused"].append(offset)
            continue
        found, values = places_and_values(tape)
        is_named = f"frame {offset} " in " ".join(tape.warnings)
        is_right = found == places and lost(values, truth) <= 2 * is_named
        outcomes["salvaged" if is_right else "wrong"].append(offset)
    return outcomes


def bare_number_holes(name, stride=1, *, titled=True):
    code, outcomes = load_code(name), defaultdict(list)
    truth = np.array([105, *smooth_log(25, decimals=1), 100, 0, 7, -3])
    image = image_of("gamma\n" * titled + typed_numbers(truth, 6) + "stop\n" * titled, name)
    for offset, damaged in islice(single_hole_damage(image), 0, None, stride):
        reading = read_frames(damaged, code, prose=True)
        try:
            values = np.concatenate([run_values(reading, run) for run in number_runs(reading)])
        except InputError:
            outcomes["refused"].append(offset)
        else:
            # Where text meets blank tape, a character of one hole may come or go, and can only be warned of.
            is_warned = 0 in image[offset - 3 : offset + 4] and "touches blank tape" in " ".join(reading.doubts())
            is_right = lost(values, truth) <= 2 * reading.damaged.size
            outcomes["salvaged" if is_right else "warned" if is_warned else "wrong"].append(offset)
    return outcomes
