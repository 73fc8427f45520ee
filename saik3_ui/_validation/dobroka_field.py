"""M. Dobróka's report on interval inversion (Miskolc, 2010): chapters 2 to 4 of part II, on many wells."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from algol_ports.inversion.field import Correlation, SyntheticField, correlate, synthesize_field
from algol_ports.inversion.internal import Forward, data_distance, derived
from saik3_ui._validation.dobroka.judging import Gap, count, distance, exact, from_one_run, lost, standard_error
from saik3_ui._validation.figure import Figure
from tapes.common.arrays import Floats

RUNS = 20

_SCHEDULE = "the annealing's temperatures and steps are not printed"
_UNPUBLISHED = "the four field wells were never published"
_FORMULA = "the scan has lost the formula, and a step of 0.1 m fixes a depth of 3 m to 1 % only"
_ASSUMED = "the report prints neither the constants of its fields nor the wells' places, so ours are assumed"
# Each gap's reach is about twice the largest difference that it explains.
_SHALE = Gap(f"within 2.6 of the report's own standard errors of the truth, but beyond our scatter; {_ASSUMED}", 0.01)
_UNSETTLED = "the report's run had not reached the optimum: at 5 % noise its Dd is 5.42 %, and a porosity 30 errors off"
_TABLE_ITSELF = "the report's own table does not give this figure"

# A star marks a figure that is known to differ.
TABLE_9 = (
    "0.2511 0.9999 0.9999 0.1490 0.5999",
    "0.1031 0.9982* 0.9982 0.7966* 0.1003",
    "0.3006 0.7999 0.3255 0.0998 0.5996",
)
TABLE_11 = ("0.2509 1.0000 0.1490", "0.1029 0.9983* 0.7968*", "0.3002 0.8001 0.0998")
TABLE_11_ERRORS = ("0.0008 0.0007 0.0006", "0.0015 0.0007 0.0016", "0.0006 0.0004 0.0003")
TABLE_12_TRUTH = (
    "1.0000 0.6000 0.0000 0.0000 481",
    "1.0000 0.1000 0.0000 0.0000 8.54",
    "0.3277 0.6000 0.4723 0.2000 1073*",
)
TABLE_12 = (
    "1.0000 0.6001 0.0000 0.0000 489",
    "0.9915* 0.1003 0.0068* 0.0017* 9.68",
    "0.3279 0.6000 0.4722 0.1999 1076",
)
TABLE_14 = ("0.0487 1.0000 0.8177* 0.0903", "0.2817* 0.8097* 0.1074* 0.6113*", "0.0503 0.9990 0.0997 0.0503")
TABLE_14_ERRORS = ("0.0012 0.0007 0.0016 0.0011", "0.0006 0.0004 0.0003 0.0006", "0.0004 0.0008 0.0006 0.0017")
TABLE_15_TRUTH = (
    "1.0000 0.0500 0.0000 0.0000 0.40",
    "0.3277 0.0000 0.4723 0.2000 1073*",
    "1.0000 0.8000 0.0000 0.0000 0.40",
)
TABLE_15 = (
    "1.0000 0.0503 0.0000 0.0000 0.36",
    "0.3480* 0.0001 0.4617* 0.1903* 814*",
    "0.9950* 0.7997 0.0040* 0.0010 0.41",
)


_SOUGHT, _DERIVED = ("POR", "SX0", "VSH"), ("SCHM", "SCHR", "PERM")


@dataclass(frozen=True)
class _Runs:
    made: SyntheticField
    results: list[Correlation]

    def of(self, name: str, layer: int) -> list[float]:
        return [result.layers[name][layer] for result in self.results]

    def truth(self, names: Sequence[str]) -> Floats:
        """A row a layer."""
        return np.array([self.made.parameters[name][0] for name in names]).T


def _runs(name: str, fixed: bool = False) -> _Runs:
    fields = [synthesize_field(name, seed=seed) for seed in range(RUNS)]
    tops = fields[0].depths if fixed else None
    return _Runs(fields[0], [correlate(own.sites, own.model, layers=3, degree=own.degree, tops=tops) for own in fields])


def _cells(table: Sequence[str], names: Sequence[str]) -> Iterator[tuple[int, str, str]]:
    for layer, row in enumerate(table):
        for name, text in zip(names, row.split(), strict=True):
            yield layer, name, text


def _numbers(table: Sequence[str]) -> Floats:
    return np.array([row.replace("*", "").split() for row in table], dtype=np.float64)


def _estimates(place: str, table: Sequence[str], names: Sequence[str], runs: _Runs, gap: Gap) -> Iterator[Figure]:
    for layer, name, text in _cells(table, names):
        figure = from_one_run(place, f"layer {layer + 1}: {name}", text.rstrip("*"), runs.of(name, layer))
        own = Gap(gap.reason, gap.reach * 10_000) if name == "PERM" else gap
        yield own.explain(figure) if text.endswith("*") else figure


def _errors(place: str, table: Sequence[str], names: Sequence[str], runs: _Runs, mean: str) -> Iterator[Figure]:
    """They depend on the assumed constants, which excuses a few times the printed value, but no more."""
    for layer, name, text in _cells(table, names):
        figure = standard_error(place, f"layer {layer + 1}: {name}, standard error", text, runs.of(f"{name}_SD", layer))
        yield Gap(_ASSUMED, (3 if name == "VSD" else 0.75) * float(text)).explain(figure)
    figure = from_one_run(place, "mean correlation S", mean, [result.mean_correlation for result in runs.results])
    yield Gap(_ASSUMED, 0.15).explain(figure)


def _follow(made: SyntheticField, names: Sequence[str], values: Floats) -> dict[str, Floats]:
    """All parameters and derived quantities of layers that have these values of `names`."""
    forward = Forward(made.model)
    rows, zones = forward.start[[0] * len(values)], np.zeros(len(values), dtype=np.intp)
    rows[:, [forward.names.index(name) for name in names]] = values
    rows[:, forward.names.index("SW")] = values[:, names.index("SX0")] ** (1 / made.model.constants["SWEXP"])
    rows = forward.complete(rows)
    return dict(zip(forward.names, rows.T, strict=True)) | derived(forward, rows, zones)


def _targets(
    place: str, table: Sequence[str], names: Sequence[str], runs: _Runs, sought: Sequence[str]
) -> Iterator[Figure]:
    values = _follow(runs.made, sought, runs.truth(sought))
    for layer, name, text in _cells(table, names):
        figure = exact(place, f"layer {layer + 1}: true {name}", text.rstrip("*"), values[name][layer])
        yield Gap("the report cuts the decimals off", 1).explain(figure) if text.endswith("*") else figure


def _distances(
    place: str, data: str, model: str, table: Sequence[str], names: Sequence[str], runs: _Runs
) -> Iterator[Figure]:
    figure = distance(place, "data distance, %", data, [result.data_distance for result in runs.results])
    yield Gap(_UNSETTLED, 0.7).explain(figure) if runs.made.degree == 4 else figure
    truth = runs.truth(names)
    ours = [data_distance(truth, np.array([result.layers[name] for name in names]).T) for result in runs.results]
    yield distance(place, "model distance, %", model, ours)
    itself = exact(place, "model distance of the printed estimates, %", model, data_distance(truth, _numbers(table)))
    yield Gap(_TABLE_ITSELF, 7).explain(itself)


def _sizes(place: str, runs: _Runs, unknowns: int, data: int) -> Iterator[Figure]:
    result = runs.results[0]
    yield count(place, "unknowns", unknowns, result.unknowns)
    yield count(place, "data", data, sum(log.samples for fit in result.fits for log in fit.logs.values()))


def _fixed_boundaries() -> Iterator[Figure]:
    runs, place, names = _runs("anticline", fixed=True), "II section 2.2", ("POR", "SX0", "SW", "VSH", "VSD")
    yield count(place, "unknowns", 9, runs.results[0].unknowns)
    yield count(place, "depths in all wells", 505, sum(site.well.depth.size for site in runs.made.sites))
    yield from _estimates("II table 9", TABLE_9, names, runs, _SHALE)
    yield from _distances(place, "5.0007", "0.1348", TABLE_9, names, runs)
    yield lost(place, "iterations to the optimum", _SCHEDULE, 7000)


def _anticline() -> Iterator[Figure]:
    runs, place, extras = _runs("anticline"), "II section 3.1", ("SW", "VSD", *_DERIVED)
    yield from _sizes(place, runs, 15, 5555)
    yield from _estimates("II table 11", TABLE_11, _SOUGHT, runs, _SHALE)
    yield from _errors("II table 11", TABLE_11_ERRORS, _SOUGHT, runs, "0.1921")
    yield from _targets("II table 12", TABLE_12_TRUTH, extras, runs, _SOUGHT)
    yield from _estimates("II table 12", TABLE_12, extras, runs, Gap(_SHALE.reason, 0.02))
    yield from _distances(place, "5.00", "1.32", TABLE_11, _SOUGHT, runs)
    yield lost(place, "function distance of the boundaries, % at most", _FORMULA, 1)
    yield lost(place, "iterations to find the boundaries", _SCHEDULE, 350)


def _pinch_out() -> Iterator[Figure]:
    """Table 15 heads the fourth volume VLM in layer 1 and VSD below. Its values are those of VLM throughout."""
    runs, place, sought, extras = _runs("pinch-out"), "II section 3.2", (*_SOUGHT, "VSD"), ("SW", "VLM", *_DERIVED)
    yield from _sizes(place, runs, 22, 6666)
    missing = sum(np.isnan(result.in_wells["TOP"][:, 1]).tolist() == [True] + [False] * 5 for result in runs.results)
    yield count(place, f"of {RUNS} runs, those in which layer 2 is absent from W-1 alone", RUNS, missing)
    yield from _estimates("II table 14", TABLE_14, sought, runs, Gap(_UNSETTLED, 0.04))
    yield from _errors("II table 14", TABLE_14_ERRORS, sought, runs, "0.1658")
    yield from _targets("II table 15", TABLE_15_TRUTH, extras, runs, sought)
    yield from _estimates("II table 15", TABLE_15, extras, runs, Gap(_UNSETTLED, 0.04))
    yield from _distances(place, "5.42", "0.70", TABLE_14, sought, runs)
    yield lost(place, "function distance of the boundaries, %", _FORMULA, 0.01)
    yield lost(place, "iterations to find the boundaries", _SCHEDULE, 400)


def figures() -> list[Figure]:
    return [
        *_fixed_boundaries(),
        *_anticline(),
        *_pinch_out(),
        lost("II section 3.3", "data distance, %", _UNPUBLISHED, 10.61),
        lost("II section 3.3", "coefficients of the three boundaries", _UNPUBLISHED),
        lost("II chapter 4", "results in three dimensions", "the chapter states the method, and prints no result"),
    ]
