import numpy as np
import pytest

from emulator import MachineStop
from emulator._devices.console import Console
from emulator._devices.listing import Listing
from emulator._devices.printer import LinePrinter
from emulator._machine import Machine
from tapes import InputError


def test_pages_have_headings_and_repeat_a_tables_columns():
    printer = LinePrinter("well one")
    Listing(printer).table(["depth", "value"], [(depth, 0.5) for depth in range(150)])
    pages = [page.splitlines() for page in printer.text.split("\f")]
    assert [len(page) for page in pages] == [60, 60, 42]
    for number, page in enumerate(pages, 1):
        assert page[0].split() == ["WELL", "ONE", "PAGE", str(number)]
        assert page[2].split() == ["DEPTH", "VALUE"]


def test_a_long_line_runs_on_and_control_characters_do_not_print():
    printer = LinePrinter()
    printer.print("\x1b\f" + "x" * 130)
    assert printer.text.splitlines()[2:] == ["  " + "X" * 118, "X" * 12]


def test_the_operator_can_release_a_key_during_a_wait():
    console = Console([20], lambda message, keys: keys.discard(20))
    console.wait("KEY 20")
    assert console.lines == ["KEY 20", "WAIT"]
    assert not console.key(20)
    with pytest.raises(InputError, match="no key 24"):
        Console([24])


def test_a_tape_passes_the_reader_once():
    reader = Machine().reader
    reader.thread(b"abc")
    assert reader.read() == b"abc"
    with pytest.raises(MachineStop, match="READER EMPTY"):
        reader.read()


def test_the_pen_lifts_over_a_gap_and_stays_on_the_paper():
    plotter = Machine().plotter
    plotter.draw(np.array([1, 2, np.nan, 2]), np.array([0.0, 3, 4, 5]))
    assert [stroke.tolist() for stroke in plotter.strokes] == [[[10, 0], [20, 30]], [[20, 50]]]
    assert plotter.steps == 10 + 30 + 20
    with pytest.raises(MachineStop, match="OFF PAPER"):
        plotter.draw(np.array([301.0]), np.array([0.0]))


def test_the_clock_follows_the_rates_of_the_devices():
    machine = Machine()
    machine.reader.thread(bytes(5000))
    machine.reader.read()
    machine.punch.punch("out", bytes(300))
    machine.printer.print_lines(["line"] * 10)
    machine.processor.copy_to_core(0, 0, 1000)
    _ = machine.processor.real(2) * 3 + 1
    assert machine.times == pytest.approx(
        {"reader": 5, "punch": 2, "printer": 3, "drum": 0.09, "processor": 550e-6, "console": 0, "plotter": 0}
    )


def test_a_name_that_looks_like_a_number_prints_as_it_is_spelt():
    printer = LinePrinter()
    Listing(printer).table(["run", "shift"], [("1.10", 0.5), ("1.1", 0.25), ("007", 1.0), ("2E3", 2.0)])
    assert [line.split()[0] for line in printer.text.splitlines()[-4:]] == ["1.10", "1.1", "007", "2E3"]
