import numpy as np
import pytest

from emulator import MachineStop, Stop
from emulator._cpu.words import pack_text
from emulator._machine import Machine
from emulator._profile import PROFILES, K
from emulator._store.overlays import Overlays


def reason_of(work):
    with pytest.raises(MachineStop) as stop:
        work()
    return stop.value.reason


def machine_of(profile):
    machine = Machine(PROFILES[profile])
    machine.core.allocate("program", 6000)
    return machine


def test_a_small_core_holds_the_same_numbers_with_more_drum_traffic():
    values = np.arange(35 * K) / 4
    transfers = {}
    for profile in PROFILES:
        machine = machine_of(profile)
        machine.processor.write(0, values)
        np.testing.assert_array_equal(machine.processor.peek(0, values.size), values)
        np.testing.assert_array_equal(machine.processor.read(0, values.size), values)
        assert machine.core.peak <= machine.profile.core_words
        assert not machine.core.words[:6000].any()
        transfers[profile] = machine.counts["drum_transfers"]
    assert transfers == {"paper": 560, "16k": 3 * 560}


def test_a_changed_word_of_core_changes_the_vector():
    machine = machine_of("paper")
    machine.processor.write(0, np.array([3.0]))
    machine.core.words[machine.core.map[-1].address + 1] += 1  # the exponent
    assert machine.processor.read(0, 1) == [6.0]


@pytest.mark.parametrize(
    ("address", "reason"),
    [
        (70 * K - 2, Stop.LIBRARY_WRITTEN),
        (90 * K, Stop.SYSTEM_AREA_WRITTEN),
        (128 * K, Stop.DRUM_EXCEEDED),
        (-2, Stop.DRUM_EXCEEDED),
    ],
)
def test_only_the_data_space_can_be_written(address, reason):
    machine = machine_of("paper")
    assert reason_of(lambda: machine.processor.write(address, np.ones(2))) is reason
    machine.processor.flush()
    assert not machine.drum.words[70 * K :].any()


def test_exceeding_a_store_stops_the_machine():
    machine = machine_of("16k")
    assert reason_of(lambda: machine.core.allocate("array", 11 * K)) is Stop.CORE_EXCEEDED
    assert machine.drum.allocate("vector", 35 * K).end == 70 * K
    assert reason_of(lambda: machine.drum.allocate("one more", 1)) is Stop.DRUM_EXCEEDED
    assert reason_of(lambda: machine.drum.install("big", np.zeros(21 * K, np.uint32))) is Stop.SYSTEM_AREA_WRITTEN


def overlays_of(machine):
    return Overlays(machine.processor, machine.core, machine.drum, dict.fromkeys(["one", "two", "six"], 2000))


@pytest.mark.parametrize(("profile", "loads"), [("paper", 3), ("16k", 4)])
def test_segments_are_copied_into_core_and_the_longest_unused_gives_way(profile, loads):
    machine = machine_of(profile)
    overlays = overlays_of(machine)
    for name in ("one", "two", "one", "six", "one", "two"):
        with overlays.call(name):
            assert np.count_nonzero(machine.core.words == pack_text(name.upper())[0]) == 2000
    assert overlays.loads == machine.counts["drum_transfers"] == loads


def test_a_running_segment_is_never_overlaid():
    overlays = overlays_of(machine_of("16k"))
    with overlays.call("one"), overlays.call("two"):
        assert reason_of(overlays.call("six").__enter__) is Stop.CORE_EXCEEDED


def test_an_overwritten_segment_does_not_run():
    machine = machine_of("paper")
    overlays = overlays_of(machine)
    with overlays.call("one"):
        machine.core.words[6000] = 0
    assert reason_of(overlays.call("one").__enter__) is Stop.SEGMENT_NOT_IN_CORE
