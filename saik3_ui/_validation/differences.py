"""Every figure that is known to differ: why, and our present value.

The value is a pin. It checks for regressions, and says nothing of the paper. When a change moves one for a good reason,
write the new value here, and see whether the reason and docs/validation.md still hold.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from saik3_ui._validation.figure import Figure


class Difference(NamedTuple):
    """`pins` has our values by place and quantity."""

    reason: str
    pins: dict[str, dict[str, float]]


def _errors(pins: dict[str, float]) -> dict[str, float]:
    """Quantities for keys such as "2 SW"."""
    return {f"layer {key.replace(' ', ': ')}, standard error": value for key, value in pins.items()}


def _values(pins: dict[str, float]) -> dict[str, float]:
    return {f"layer {key.replace(' ', ': ')}": value for key, value in pins.items()}


_NOISE_FREE = {"no noise: data distance, %": 0.0, "no noise: model distance, %": 0.0}
_OF_ESTIMATES = "model distance of the printed estimates, %"

_DOBROKA = (
    Difference(
        "the report's formula is lost, and so are the true polynomials; ours is the absolute distance over depths, as "
        "in the rest of part I, and the printed errors of table 5 allow no more than that",
        {"I table 4": {"model distance, %": 0.3785}},
    ),
    Difference(
        "2 % off, and we know no cause; the estimate prints as exactly 1, and may have been cut back to that bound",
        {"I table 5": _errors({"2 SW": 0.009337, "4 SW": 0.006475})},
    ),
    Difference(
        "the report does not say how it averages; ours is the mean magnitude of layer 3's sensitivities that are not "
        "zero, and ranks the two models as the report does",
        {"I section 2.1": {"model 2: mean sensitivity": 0.7181, "model 3: mean sensitivity": 0.5469}},
    ),
    Difference(
        "the published data distances exceed the 6 % of noise, which the true model itself leaves, so those fits had "
        "not reached the optimum; the report says so of model 3, and prints neither its start nor its damping",
        {
            "I table 12": {
                "model 2, data distance, %": 4.583,
                "model 2, model distance, %": 2.580,
                "model 2, layer 3: data distance, %": 4.598,
                "model 3, data distance, %": 4.552,
                "model 3, model distance, %": 2.959,
                "model 3, layer 3: data distance, %": 4.523,
                "model 3, layer 3: model distance, %": 3.258,
            }
        },
    ),
    Difference(
        "without noise the distance shows only where the iteration was stopped; ours goes on further",
        {"I section 3.1": _NOISE_FREE, "I section 3.2": _NOISE_FREE},
    ),
    Difference(
        "far below what 5 % of noise allows, and below the 2.17 % of the like case in section 3.2; perhaps a misprint",
        {"I section 3.1": {"5 % noise: model distance, %": 0.8236}},
    ),
    Difference(
        "the report gives this as an annealing run that missed the true model, and does not print its settings; ours "
        "reaches the truth",
        {
            "I table 20": _values(
                {"1 BN": 2, "2 SX0": 1, "2 SW": 1, "2 VSH": 0.8, "4 SX0": 1, "4 SW": 1, "4 VSH": 0.6}
                | {"3 SX0": 0.8, "3 SW": 0.3, "3 VSH": 0.05, "3 BN": 1.95}
            ),
            "I section 3.3": _NOISE_FREE,
        },
    ),
    Difference(
        "the report's own table does not give this figure",
        {
            "I section 3.3": {"data distance of table 20 itself, %": 17.80},
            "II section 2.2": {_OF_ESTIMATES: 0.8607, "model distance, %": 0.518},
            "II section 3.2": {_OF_ESTIMATES: 4.119},
            "II table 15": _values({"1 VLM": 0.0433, "2 VLM": -0.0004}),
        },
    ),
    Difference(
        "the report's distance may include the boundaries' coefficients, whose estimates it does not print",
        {"II section 3.1": {_OF_ESTIMATES: 1.012}},
    ),
    Difference(
        "off by 1 to 13 %; the layers' thicknesses are not printed, and the scan has lost the equations for gas",
        {
            "I table 8": _errors(
                {"1 SX0": 0.015481, "2 SX0": 0.003940, "2 SW": 0.0010426, "2 VSH": 0.0006977}
                | {"3 SX0": 0.015289, "3 SW": 0.013840, "3 VSD": 0.003237}
            )
        },
    ),
    Difference(
        "just beyond three standard errors from the truth, as one in some hundreds of noisy estimates is",
        {"II table 5": _values({"1 POR": 0.20002})},
    ),
    Difference(
        "the report prints neither the constants of its fields nor the wells' places, so ours are assumed",
        {
            "II table 11": _errors(
                {"1 POR": 0.000934, "2 POR": 0.001444, "2 SX0": 0.0006245, "2 VSH": 0.001959}
                | {"3 POR": 0.000707, "3 VSH": 0.000469}
            )
            | {"mean correlation S": 0.2581},
            "II table 14": _errors(
                {"1 POR": 0.0010885, "1 SX0": 0.000535, "1 VSH": 0.001731, "1 VSD": 0.003815, "2 VSH": 0.000490}
                | {"2 VSD": 0.001526, "3 SX0": 0.000643, "3 VSH": 0.000413, "3 VSD": 0.002813}
            )
            | {"mean correlation S": 0.2304},
        },
    ),
    Difference(
        "the report's run had not reached the optimum: its own estimates give its data distance of 5.42 %, where the "
        "truth gives 5.06 %",
        {
            "II table 14": _values({"1 VSH": 0.8, "2 POR": 0.3, "2 SX0": 0.8, "2 VSH": 0.1003, "2 VSD": 0.5994}),
            "II section 3.2": {"data distance, %": 5.056},
        },
    ),
)
_FRYDECKI = (
    Difference(
        "line 24 takes the factor 6 - Ci of equation 22 for 5, as the rows above do; in the full rock it is curved. "
        "--refine removes this bias",
        {"equation 26": {"m, in the full rock": 1.9485}, "equation 27": {"alpha, in the full rock": 0.9743}},
    ),
)
_SZENDRO = (
    Difference(
        "a misprint: the equation gives minus the derivative, which is 4 * 3^3 = 108",
        {"eq. 3.5": {"derivative of X^4 at X = 3, as printed": 108}},
    ),
    Difference(
        "a slip: 5.12 and 5.13 add the logs before squaring, and so do not minimise 5.10",
        {"eq. 5.14": {"a0 of the first step, as printed": 0.06095}},
    ),
    Difference(
        "true only of small shifts: the Taylor step stops at the nearest optimum, so by default we search first",
        {
            "abstract": {
                "the iteration converges, from 22 samples off: mean error in samples, worst of 5 synthetic runs": 32.3
            }
        },
    ),
    Difference(
        "by choice: a depth that the tool never reached stays empty, since any value there would be invented",
        {"section 6": {"values missing at the ends after a shift of 2 samples": 2}},
    ),
)
_VERMES = (
    Difference(
        "a misprint: our copy of the Hungarian text divides by sigma, where eq. 21 and the normal law have its square",
        {"eq. 20": {"least cost of six samples, with eq. 20 as printed": 9.319}},
    ),
    Difference(
        "the claim is too strong: one survivor a state forgets the trend gathered, and can lose the best path",
        {"eq. 26 to 28": {"the cost found is the least of all paths": 0.66}},
    ),
)
_BY_SOURCE = {"Dobróka": _DOBROKA, "Frydecki and Dębski": _FRYDECKI, "Szendrő": _SZENDRO, "Vermes": _VERMES}
KNOWN = {
    (source, place, quantity): (difference.reason, float(pin))
    for source, differences in _BY_SOURCE.items()
    for difference in differences
    for place, pins in difference.pins.items()
    for quantity, pin in pins.items()
}


def explained(figure: Figure) -> Figure:
    """The figure with its reason and its pin, if it is known to differ."""
    known = KNOWN.get((figure.source, figure.place, figure.quantity))
    return replace(figure, reason=known[0], pinned=known[1]) if known else figure
