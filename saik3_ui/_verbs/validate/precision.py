"""How finely a column of numbers was printed, told from the numbers themselves."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from tapes.common.arrays import Floats
from tapes.internal.files import exact_decimals

# Digits beyond these are the noise of a spreadsheet or of single precision.
_MOST_DECIMALS = 6
# A trailing zero is lost in reading. One column in 10,000 has it in so many successive values by chance.
_EVIDENCE = 4
_COARSEST, _COARSEST_UNPROVEN = 0.1, 0.01


def last_digit(values: Floats) -> float:
    """The unit of the last digit that any of the values needs.

    >>> last_digit(np.array([0.25, 0.1, np.nan, 12.3 / 100]))
    0.001
    """
    decimals = exact_decimals(values[np.isfinite(values)].round(_MOST_DECIMALS))
    return 10.0 ** -(_MOST_DECIMALS if decimals is None else decimals)


def _shows_its_digits(values: Floats) -> bool:
    telling = values[np.isfinite(values) & (values != 0) & (values != 1)]
    return int(np.count_nonzero(np.diff(telling))) + 1 >= _EVIDENCE


def _digit_units(values: Floats) -> Floats:
    """The unit of each value's last digit, whether the column has so many decimals or so many significant digits."""
    decade = 10.0 ** np.floor(np.log10(np.clip(np.nan_to_num(np.abs(values)), 10.0**-_MOST_DECIMALS, 0.5)))
    units: Floats = np.maximum(last_digit(values), decade * last_digit(values / decade))
    return np.minimum(units, _COARSEST)


def rounding_errors(columns: Mapping[str, Floats]) -> dict[str, Floats]:
    """For each fraction of a table, half a unit of its last printed digit.

    A column that hardly varies, such as one of zeros, shows nothing of its digits. It counts as the table's finest.

    >>> errors = rounding_errors({"KPN": np.array([0.21, 0.2, 0.18, 0.25]), "KRG": np.zeros(4)})
    >>> errors["KPN"].round(9).tolist(), errors["KRG"].tolist()
    ([0.005, 0.005, 0.005, 0.005], [0.005, 0.005, 0.005, 0.005])
    """
    finest = min([_COARSEST_UNPROVEN, *map(last_digit, columns.values())])
    return {
        name: (_digit_units(values) if _shows_its_digits(values) else np.full(values.size, finest)) / 2
        for name, values in columns.items()
    }
