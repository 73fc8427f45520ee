import numpy as np
import pytest

from algol_ports.blocking import fit_steps, mean_thickness, synthetic_steps
from tapes import InputError, MethodError

LOGS = np.repeat([[0.0, 1.0], [2.0, 3.0]], 10, axis=0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"thickness": 3, "layers": 2}, "thickness and layers cannot"),
        ({"levels": 2, "penalty": 3}, "levels and penalty cannot"),
        ({"trend": True, "probability": True}, "trend and probability cannot"),
        ({"layers": 21}, "do not fit in the 20 samples"),
        ({"layers": 3, "min_thickness": 7}, "do not fit"),
        ({"layers": 2.5}, "whole number"),
        ({"thickness": 2, "min_thickness": 3}, "below the least thickness"),
        ({"thickness": np.nan}, "above zero"),
        ({"persistence": 1}, "below 1"),
        ({"sigma": [1, 2, 3]}, "shape"),
        ({"sigma": [1, 0]}, "above zero"),
        ({"sigma": "wide"}, "numbers"),
        ({"levels": [2]}, "1 level sets for 2 logs"),
        ({"levels": 0}, "whole number"),
        ({"levels": [[1, 0], 2]}, "ascending"),
        ({"prior": [1, 1]}, "needs states"),
        ({"levels": 2, "prior": [1, 1]}, "a weight for each state"),
        ({"levels": 2, "prior": np.zeros(4)}, "forbid every state"),
        ({"levels": 3, "prior": np.ones(9)}, "only 2 of the 3 levels"),
        ({"rocks": [[0, np.nan]]}, "finite value"),
        ({"rocks": [[0, 1], [2, 3]], "transitions": [[1, 0], [0.5, 0.4]]}, "row 2 .* sums to 0.9"),
        ({"rocks": [[0, 1], [2, 3]], "transitions": np.eye(3)}, "2 by 2"),
        ({"levels": 2, "trend": True}, "need slopes"),
        ({"levels": [[0, 1]] * 2, "slopes": [0]}, "for one log"),
    ],
)
def test_wrong_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        fit_steps(LOGS, **options)


@pytest.mark.parametrize("logs", [[], 3.0, np.zeros((2, 2, 2)), ["a"], [1, 1e300]])
def test_wrong_logs_are_refused(logs):
    with pytest.raises(InputError, match="the logs"):
        fit_steps(logs)


def test_logs_without_values_give_no_result():
    with pytest.raises(MethodError, match="no values"):
        fit_steps([np.nan, np.nan])


def test_the_logs_are_left_as_they_were():
    logs = LOGS.copy()
    logs.flags.writeable = False
    assert fit_steps(logs, heavy_tails=4, levels=2).tops.tolist() == [0, 10]


def test_the_generator_and_equation_14_check_their_arguments():
    with pytest.raises(InputError, match="below 1"):
        mean_thickness(0.9, 1)
    with pytest.raises(InputError, match="levels is empty"):
        synthetic_steps(5, levels=[], persistence=0.5, sigma=1)
