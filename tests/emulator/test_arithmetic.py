import math
import operator
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator import MachineStop, Stop
from emulator._machine import Machine

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
real = Machine().processor.real


def nearest_real(exact):
    """37 bits of magnitude, ties to even, in exact arithmetic."""
    if exact == 0:
        return exact
    exponent = exact.numerator.bit_length() - exact.denominator.bit_length() - 1
    while abs(exact) >= Fraction(2) ** exponent:
        exponent += 1
    unit = Fraction(2) ** (exponent - 37)
    return round(exact / unit) * unit


reals = st.builds(
    lambda mantissa, exponent, sign: sign * math.ldexp(mantissa, exponent - 37),
    st.integers(2**36, 2**37 - 1),
    st.integers(-45, 45),
    st.sampled_from([-1, 1]),
)


@pytest.mark.parametrize("operation", OPERATIONS)
@given(a=reals, b=reals)
def test_operations_equal_exact_fractions_rounded_once(operation, a, b):
    exact = nearest_real(operation(Fraction(a), Fraction(b)))
    assert operation(real(a), real(b)) == exact
    assert operation(a, real(b)) == exact


@pytest.mark.parametrize("operation", OPERATIONS)
def test_results_that_a_double_puts_midway_between_two_reals(operation):
    rng = np.random.default_rng(1)
    a = rng.integers(2**36, 2**37, 2_000_000) * 1.0
    b = np.ldexp(rng.integers(2**36, 2**37, a.size) * rng.choice([-1.0, 1.0], a.size), -30)
    midway = operation(a, b).view(np.uint64) & 0xFFFF == 0x8000
    rounded_twice_is_wrong = 0
    for x, y in zip(a[midway].tolist(), b[midway].tolist(), strict=True):
        exact = nearest_real(operation(Fraction(x), Fraction(y)))
        assert operation(real(x), real(y)) == exact
        rounded_twice_is_wrong += real(operation(x, y)) != exact
    assert rounded_twice_is_wrong > 3


def test_ties_go_to_even():
    assert real(2.0**37) + 1 == 2.0**37
    assert real(2.0**37) + 3 == 2.0**37 + 4


@pytest.mark.parametrize(
    ("work", "reason"),
    [
        (lambda: real(2.0**510) * 2, Stop.OVERFLOW),
        (lambda: real(1e200), Stop.OVERFLOW),
        (lambda: real(math.inf), Stop.OVERFLOW),
        (lambda: real(400).exp(), Stop.OVERFLOW),
        (lambda: 1 / real(0), Stop.DIVISION_BY_ZERO),
        (lambda: real(0).ln(), Stop.ARGUMENT_OUT_OF_DOMAIN),
        (lambda: real(-1).sqrt(), Stop.ARGUMENT_OUT_OF_DOMAIN),
    ],
)
def test_stops(work, reason):
    with pytest.raises(MachineStop) as stop:
        work()
    assert stop.value.reason is reason


def test_the_ends_of_the_range():
    assert real(2.0**510) * 1.5 == 1.5 * 2.0**510
    assert real(2.0**-512) / 2 == 2.0**-513
    assert real(2.0**-513) / 2 == 0


def test_a_real_is_two_words_of_24_bits():
    machine = Machine()
    values = np.array([0.5, -0.5, 3.0, 0.0, 2.0**-513, 1 - 2.0**-37, np.nan])
    machine.processor.write(0, values)
    machine.processor.flush()
    assert [f"{word:08o}" for word in machine.drum.words[:14]] == [
        *("20000000", "00000000"),
        *("60000000", "00000000"),
        *("30000000", "00000002"),
        *("00000000", "00000000"),
        *("20000000", "00001000"),
        *("37777777", "77776000"),
        *("00000000", "00001000"),
    ]
    np.testing.assert_array_equal(machine.processor.read(0, values.size), values)


@given(st.lists(reals, min_size=1))
def test_reals_survive_storage(values):
    processor = Machine().processor
    processor.write(100, np.array(values))
    assert processor.read(100, len(values)).tolist() == values
