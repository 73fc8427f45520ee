"""The quick way through a long table gives what the general reader gives."""

import numpy as np
import pytest

from tapes import InputError
from tapes._files.table import long_table
from tests.tapes.files.samples import cells, table

CHANCE = np.random.default_rng(1975)
VALUES = np.where(CHANCE.random((1300, 4)) < 0.3, np.nan, CHANCE.normal(0, 100, (1300, 4)))
ROWS = cells(np.column_stack([np.arange(1300) / 4, VALUES]), null="")


def with_row(*row):
    return table([*ROWS[:650], row, *ROWS[651:]])


QUICK = {
    "commas": table(ROWS),
    "semicolons": table(ROWS, ";"),
    "tabs under a title": "Well 7, final\n\n" + table(ROWS, "\t") + "\n\n",
    "no depth in a row": with_row("", "1", "", "", ""),
    "a null": with_row("162.5", "-999", "1e3", " 2", ""),
}
GENERAL = {
    "decimal commas": table(ROWS, ";").replace(".", ","),
    "text": with_row("162.5", "n/a", "bad", "1", "2"),
    "a dash": with_row("162.5", "-", "", "1", "2"),
    "a short row": with_row("162.5", "1"),
    "an empty row": with_row("", "", "", "", ""),
    "an empty line": with_row(),
    "wells": table([[str(place // 700), *row[:4]] for place, row in enumerate(ROWS)], above=[["WELL", "MD", *"ABC"]]),
}


@pytest.mark.parametrize("name", [*QUICK, *GENERAL])
def test_both_ways_agree(read, monkeypatch, name):
    def outcome():
        try:
            well = read(text, "a.csv")
        except InputError as error:
            return str(error)
        return well.depth, [(curve.mnemonic, curve.unit, curve.values) for curve in well.curves], well.warnings

    text = (QUICK | GENERAL)[name]
    assert (long_table.long_recording(text.split("\n"), []) is not None) == (name in QUICK)
    first = outcome()
    monkeypatch.setattr(long_table, "long_recording", lambda lines, warnings: None)
    np.testing.assert_equal(first, outcome())
