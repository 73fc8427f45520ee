import pickle

import pytest

from tapes.common.grade import Doubt, Grade, grade_of, worst_of


@pytest.mark.parametrize(("sizes", "word"), [((2.5,), "good"), ((2, 2), "fair"), ((4,), "fair"), ((3, 3), "poor")])
def test_doubts_add_as_squares(sizes, word):
    assert grade_of(Doubt(size, "why", "how") for size in sizes) == word


def test_a_grade_keeps_its_reason_through_a_pickle():
    grade = worst_of([Grade("good"), Grade("poor", "why", "how"), Grade("fair")])
    assert pickle.loads(pickle.dumps(grade)).line() == "grade poor: why. To improve it, how"
