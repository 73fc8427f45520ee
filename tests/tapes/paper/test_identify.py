import numpy as np
import pytest

from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.code.table import BUILT_IN
from tapes._paper.learning.identify import rank, rivals
from tapes.paper import load_code, punch_data_tape
from tests.tapes.paper.samples import ALGOL, image_of, small_tape, smooth_log, typed_numbers, with_wrong_hole
from tests.tapes.paper.trials import scrambled

CODES = [load_code(name) for name in BUILT_IN]
NUMBERS = typed_numbers(smooth_log(200))


def verdict(image):
    ranking = rank(image, CODES)
    return ranking[0] if ranking[0].fits and not rivals(ranking) else None


@pytest.mark.parametrize("code", CODES, ids=BUILT_IN)
def test_a_data_tape_is_identified_in_every_orientation(code):
    image = with_wrong_hole(punch_data_tape(small_tape(), code), 250)
    for way in ORIENTATIONS:
        best = verdict(way.turn(image))
        assert (best.code, best.orientation, best.parity_errors) == (code, way, 1)


@pytest.mark.parametrize(
    ("name", "text"), [*((name, NUMBERS) for name in BUILT_IN), ("optima", ALGOL), ("gier", ALGOL), ("ascii", ALGOL)]
)
def test_numbers_and_programs_are_identified_in_every_orientation(name, text):
    for way in ORIENTATIONS:
        best = verdict(way.turn(image_of(text, name)))
        assert (best.orientation, best.text) == (way, text)


@pytest.mark.parametrize("seed", range(5))
def test_nothing_fits_noise_or_an_unknown_code(seed):
    rng = np.random.default_rng(seed)
    for image in (rng.bytes(2000), scrambled(image_of(NUMBERS), rng)[0], scrambled(image_of(ALGOL), rng)[0]):
        assert not rank(image, CODES)[0].fits


def test_the_direction_of_unrelated_whole_numbers_is_unclear():
    numbers = np.random.default_rng(0).integers(1, 10, (60, 3)) @ [100, 10, 1]
    assert verdict(image_of(" ".join(map(str, numbers)))) is None
