"""The settings of the random optimisers and the start model, as a model holds them.

    Setting        Stated in the report                      Without it (assumed)
    temperature    0.01                                      0.5, on the sum of squares
    step           0.01 in I 4.3, 0.005 in I 4.4             half a parameter's range, falling to a thousandth of that
    shrink         0.85
    period         200 in I 4.3, 300 in I 4.4
    iterations     5,000                                     100 for each unknown
    population     30 in I 1.4, 100 in I 1.5, 20 in II 1.3   60, and at first eight such if boundaries are sought
    generations    300, 200 and 30,000                       150 for each unknown; 300 before Marquardt's method
    crossover      heuristic in I 1.4, simple in I 1.5       mixed
    coefficients   1 in I 1.4, 0.5 in I 1.5                  what the bounds allow

If one of `step`, `shrink` and `period` is given, the others default to those of I 4.3. With a `temperature`, the energy
is assumed to be five times the misfit, which is the data distance in percent where all errors are 5 %. For a boundary,
`step` is a share of the interval. The report's range of 0.1 to 10 m for a thickness is not imposed.

A start value is moved within its bounds, and one that follows from the others is ignored. The genetic algorithm takes
the start model into its first population.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import NamedTuple

from tapes import InputError
from tapes.common.names import check_name

THICKNESS = "H"
CROSSOVERS = ("mixed", "heuristic", "simple")


class Setting(NamedTuple):
    """`stated` is a value that the report uses. A number lies above zero and at most at `highest`."""

    title: str
    stated: float | str
    highest: float = math.inf


SETTINGS = {
    "temperature": Setting("annealing: T0, in the unit of the data distance, %", 0.01, 1e6),
    "step": Setting("annealing: bmax, the greatest change of a parameter", 0.01, 10),
    "shrink": Setting("annealing: eps, the factor by which bmax shrinks", 0.85, 1),
    "period": Setting("annealing: the iterations after which it shrinks", 200, 10**6),
    "iterations": Setting("annealing: the number of temperatures", 5000, 10**6),
    "population": Setting("genetic: the number of individuals", 30, 2000),
    "generations": Setting("genetic: their number, before any of Marquardt's steps", 300, 10**6),
    "crossover": Setting("genetic: mixed, heuristic or simple", "heuristic"),
    "coefficients": Setting("genetic: the greatest size of a series' coefficients", 1.0, 1e3),
}


def _is_number(value: object, kind: type = Real) -> bool:
    return isinstance(value, kind) and isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def check_settings(settings: Mapping[str, float | str]) -> None:
    if not isinstance(settings, Mapping):
        raise InputError(f"the search must be a table with some of {', '.join(SETTINGS)}, not {settings!r}")
    for name, value in settings.items():
        check_name(name, SETTINGS, "setting of the search")
        _, stated, highest = SETTINGS[name]
        if isinstance(stated, str):
            check_name(str(value), CROSSOVERS, name)
        elif isinstance(stated, int):
            least = 2 if name == "population" else 1
            if not (_is_number(value, Integral) and least <= float(value) <= highest):
                raise InputError(f"{name} must be a whole number from {least} to {highest:,}, not {value!r}")
        elif not (_is_number(value) and 0 < float(value) <= highest):
            raise InputError(f"{name} must be a number above 0 and at most {highest:g}, not {value!r}")


def check_start(start: Sequence[Mapping[str, float]], ranges: Mapping[str, tuple[float, float]]) -> None:
    """`ranges` has the values that each parameter can have."""
    if not isinstance(start, tuple | list) or not all(isinstance(layer, Mapping) for layer in start):
        raise InputError(f"the start needs a table of values for each layer, such as [{{POR: 0.1}}], not {start!r}")
    for number, layer in enumerate(start, 1):
        for name, value in layer.items():
            check_name(name, [THICKNESS, *ranges], f"parameter in layer {number} of the start:")
            least, most = ranges.get(name, (1e-6, 1e6))
            if not (_is_number(value) and least <= value <= most):
                raise InputError(f"{name} in layer {number} of the start must be {least:g} to {most:g}, not {value!r}")
    if len({THICKNESS in layer for layer in start[:-1]}) > 1:
        raise InputError(f"the start has {THICKNESS} for some layers only; give it for each but the last, or for none")
