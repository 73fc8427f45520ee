"""The machine as a library."""

import copy
import operator
import pickle

import numpy as np
import pytest

from emulator import Listing, Machine, MachineStop, Profile, Real, Stop
from tapes import InputError

BINARY = [getattr(operator, name) for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow")]
UNARY = [operator.neg, operator.pos, abs, copy.copy, lambda x: round(x, 2), np.sqrt, np.exp, np.log, np.abs]


@pytest.mark.parametrize("other", [3, 2.3, np.float64(2.3), np.float32(2.5), np.int64(3)], ids=repr)
@pytest.mark.parametrize("operation", BINARY)
def test_every_operator_stays_in_the_machine_on_either_side(operation, other):
    for order in (1, -1):
        machine = Machine()
        result = operation(*(machine.real(7.1), other)[::order])
        assert type(result) is Real
        assert result == machine.real(result)
        assert result == pytest.approx(operation(*(7.1, float(other))[::order]), rel=1e-9)
        assert machine.times["processor"] > 0


@pytest.mark.parametrize("operation", UNARY)
def test_operators_of_one_operand_stay_in_the_machine(operation):
    result = operation(Machine().real(7.123))
    assert type(result) is Real
    assert result == pytest.approx(operation(7.123), rel=1e-9)


def test_powers_and_remainders_follow_algol():
    machine = Machine()
    x = machine.real(-1.1)
    assert x**3 == x * x * x
    assert machine.counts["multiplications"] == 4
    assert (x**-2, x**0, machine.real(0) ** 0.5) == (1 / (x * x), 1, 0)
    assert (-x) ** 0.3 == ((-x).ln() * 0.3).exp()
    assert x**2001 == pytest.approx((-1.1) ** 2001, rel=1e-6)
    assert divmod(machine.real(-7), 2) == divmod(-7, machine.real(2)) == (-4, 1)
    for undefined in (lambda: x**0.5, lambda: machine.real(0) ** 0, lambda: machine.real(0) ** -1, lambda: x % 0):
        with pytest.raises(MachineStop):
            undefined()


def test_numpy_may_still_look_at_a_real():
    x = Machine().real(2)
    assert np.isfinite(x)
    assert (np.arange(4) > x).tolist() == [False, False, False, True]


@pytest.mark.parametrize("store", ["core", "drum"])
def test_a_vector_holds_rounded_reals_and_stops_outside(store):
    machine = Machine("16k")
    before = machine.drum.vector("before", 20_000)
    for i in range(0, len(before), 50):
        before[i] = 1
    vector = getattr(machine, store).vector("v", 3)
    vector[0], vector[2] = 0.1, np.nan
    np.testing.assert_array_equal(list(vector), [machine.real(0.1), 0, np.nan])
    assert sum(before) == 400
    assert machine.core.peak <= 16 * 1024
    for index in (-1, 3):
        with pytest.raises(MachineStop) as stop:
            vector[index] = 1
        assert stop.value.reason is Stop[f"{store.upper()}_EXCEEDED"]


def test_a_small_core_costs_drum_transfers():
    transfers = {}
    for profile in ("paper", "16k"):
        machine = Machine(profile)
        vector = machine.drum.vector("v", 64 * 200)
        assert sum(vector) + sum(vector) == 0
        transfers[profile] = machine.counts["drum_transfers"]
    assert transfers == {"paper": 200, "16k": 400}


def test_a_copy_of_a_machine_goes_on_by_itself():
    machine = Machine("16k", keys=[3], operator=lambda message, keys: None)
    vector = machine.drum.vector("v", 1)
    vector[0] = machine.real(2) * 3
    for twin, own in (pickle.loads(pickle.dumps((machine, vector))), copy.deepcopy((machine, vector))):
        assert twin.counts == machine.counts
        own[0] += 1
        assert (own[0], twin.counts["additions"], twin.console.key(3)) == (7, 1, True)
    assert (vector[0], machine.counts["additions"]) == (6, 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Real(1.0), "belongs to a machine"),
        (lambda: np.ones(3) * Machine().real(2), "one real at a time"),
        (lambda: Machine().real(2) + np.ones(3), "one real at a time"),
        (lambda: Machine(16), "a Profile or its name"),
        (lambda: Machine().real("1"), "from a number"),
        (lambda: Machine().core.vector("v", -1), "0 or more"),
        (lambda: Machine().drum.vector("v", 2)[0.5], "a whole number"),
        (lambda: Machine().reader.thread("text"), "must be bytes"),
        (lambda: Machine().printer.print(1.5), "must be text"),
        (lambda: Machine().plotter.draw([1, 2], [1]), "one of each"),
        (lambda: Listing(Machine()), "machine.printer"),
        (lambda: Profile(core_words=0), "multiple of 128"),
        (lambda: Profile(drums=1), "at least system_start"),
        (lambda: Profile(addition=-1), "not negative"),
    ],
)
def test_bad_input_is_told_what_is_wanted(call, message):
    with pytest.raises(InputError, match=message):
        call()
