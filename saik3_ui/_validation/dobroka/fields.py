"""Chapters 2 to 4 of part II, on many wells. Tables 9, 11, 12, 14 and 15."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.inversion import Model
from algol_ports.inversion.field import Correlation, SyntheticField, correlate, synthesize_field
from algol_ports.inversion.internal import Forward, data_distance, derived
from saik3_ui._validation.dobroka import readings
from saik3_ui._validation.dobroka.judging import UNPUBLISHED, carried, count, distance, estimate, lost, numbers, printed
from saik3_ui._validation.figure import ARITHMETIC, CLAIM, RECOVERY, RESULT, Figure
from tapes.common.arrays import Floats

RUNS = 20

TABLE_9 = (
    "0.2511 0.9999 0.9999 0.1490 0.5999",
    "0.1031 0.9982 0.9982 0.7966 0.1003",
    "0.3006 0.7999 0.3255 0.0998 0.5996",
)
TABLE_11 = ("0.2509 1.0000 0.1490", "0.1029 0.9983 0.7968", "0.3002 0.8001 0.0998")
TABLE_11_ERRORS = ("0.0008 0.0007 0.0006", "0.0015 0.0007 0.0016", "0.0006 0.0004 0.0003")
TABLE_12_TRUTH = (
    "1.0000 0.6000 0.0000 0.0000 481",
    "1.0000 0.1000 0.0000 0.0000 8.54",
    "0.3277 0.6000 0.4723 0.2000 1073",
)
TABLE_12 = ("1.0000 0.6001 0.0000 0.0000 489", "0.9915 0.1003 0.0068 0.0017 9.68", "0.3279 0.6000 0.4722 0.1999 1076")
TABLE_14 = ("0.0487 1.0000 0.8177 0.0903", "0.2817 0.8097 0.1074 0.6113", "0.0503 0.9990 0.0997 0.0503")
TABLE_14_ERRORS = ("0.0012 0.0007 0.0016 0.0011", "0.0006 0.0004 0.0003 0.0006", "0.0004 0.0008 0.0006 0.0017")
TABLE_15_TRUTH = (
    "1.0000 0.0500 0.0000 0.0000 0.40",
    "0.3277 0.0000 0.4723 0.2000 1073",
    "1.0000 0.8000 0.0000 0.0000 0.40",
)
TABLE_15 = ("1.0000 0.0503 0.0000 0.0000 0.36", "0.3480 0.0001 0.4617 0.1903 814", "0.9950 0.7997 0.0040 0.0010 0.41")

SOUGHT, _DERIVED = ("POR", "SX0", "VSH"), ("SCHM", "SCHR", "PERM")
_SCHEDULE = "this annealing's temperatures and steps are not printed"
_FORMULA = "the scan has lost the formula, and a step of 0.1 m fixes a depth of 3 m to 1 % only"


@dataclass(frozen=True)
class _Runs:
    fields: list[SyntheticField]
    results: list[Correlation]

    @property
    def made(self) -> SyntheticField:
        return self.fields[0]

    def truth(self, names: Sequence[str]) -> Floats:
        """A row a layer."""
        return np.array([self.made.parameters[name][0] for name in names]).T


def solve(made: SyntheticField, fixed: bool = False) -> Correlation:
    return correlate(made.sites, made.model, layers=3, degree=made.degree, tops=made.depths if fixed else None)


def _runs(name: str, fixed: bool = False) -> _Runs:
    fields = [synthesize_field(name, seed=seed) for seed in range(RUNS)]
    return _Runs(fields, [solve(made, fixed) for made in fields])


def _layers_at(made: SyntheticField) -> Floats:
    """The layer of each depth, well after well."""
    return np.concatenate(
        [np.searchsorted(own - 1e-7, site.well.depth) for own, site in zip(made.depths, made.sites, strict=True)]
    )


def _cells(table: Sequence[str], names: Sequence[str]) -> Iterator[tuple[int, int, str, str]]:
    for layer, row in enumerate(table):
        for column, (name, text) in enumerate(zip(names, row.split(), strict=True)):
            yield layer, column, name, text


def _estimates(place: str, table: Sequence[str], names: Sequence[str], runs: _Runs) -> Iterator[Figure]:
    for layer, _, name, text in _cells(table, names):
        values, errors = ([result.layers[name + end][layer] for result in runs.results] for end in ("", "_SD"))
        yield estimate(place, f"layer {layer + 1}: {name}", text, values, errors)


def spreads(
    made: SyntheticField, model: Model, names: Sequence[str], table: Sequence[str], step: float = readings.STEP
) -> list[tuple[Floats, Floats]]:
    depths = np.bincount(_layers_at(made).astype(int)).tolist()
    return [readings.homogeneous(model, names, *layer).spread(step) for layer in zip(table, depths, strict=True)]


def _errors(
    place: str, table: Sequence[str], errors: Sequence[str], mean: str, names: Sequence[str], made: SyntheticField
) -> Iterator[Figure]:
    caveat = "printed with one or two digits, and our constants are assumed"
    layers = spreads(made, made.model, names, table)
    for number, (published, spread) in enumerate(zip(errors, layers, strict=True), 1):
        for figure in readings.standard_errors(place, number, names, published, spread):
            yield replace(figure, caveat=caveat)
    yield readings.mean_correlation(place, mean, layers)


def _own_errors() -> Figure:
    made = synthesize_field("anticline", noise=0)
    layers = solve(made, fixed=True).layers
    table = [" ".join(f"{layers[name][layer]:.9f}" for name in SOUGHT) for layer in range(3)]
    theirs = [np.diag(matrix) for matrix, _ in spreads(made, made.model, SOUGHT, table, readings.VANISHING_STEP)]
    return readings.same_formula("II table 11", "correlate", np.transpose([layers[f"{n}_SD"] for n in SOUGHT]), theirs)


def _rows(forward: Forward, names: Sequence[str], values: Floats) -> Floats:
    return readings.rows_of(forward, dict(zip(names, values.reshape(-1, len(names)).T, strict=True)))


def _following(
    place: str, tables: tuple[Sequence[str], ...], sought: Sequence[str], names: Sequence[str], runs: _Runs
) -> Iterator[Figure]:
    """A table of what follows from the sought parameters. `tables` are its targets, its estimates, and theirs."""
    forward = Forward(runs.made.model)

    def follow(values: Floats) -> Floats:
        rows = _rows(forward, sought, values)
        columns = dict(zip(forward.names, rows.T, strict=True)) | derived(forward, rows, np.zeros(len(rows), np.intp))
        return np.transpose([columns[name] for name in names])

    targets, (values, slack) = follow(runs.truth(sought)), carried(follow, *tables[2])
    for layer, column, name, text in _cells(tables[0], names):
        yield printed(ARITHMETIC, place, f"layer {layer + 1}: true {name}", text, targets[layer, column])
    for layer, column, name, text in _cells(tables[1], names):
        yield printed(
            ARITHMETIC, place, f"layer {layer + 1}: {name}", text, values[layer, column], slack[layer, column]
        )


def _distances(
    place: str, data: str, model: str, table: Sequence[str], names: Sequence[str], runs: _Runs
) -> Iterator[Figure]:
    """Stated in section 2.2: the model distance is relative. We take it over the parameters that the table prints."""
    yield distance(RECOVERY, place, "data distance, %", data, [result.data_distance for result in runs.results])
    truth = runs.truth(names)
    ours = [data_distance(truth, np.array([result.layers[name] for name in names]).T) for result in runs.results]
    yield distance(RESULT, place, "model distance, %", model, ours)
    value, slack = carried(lambda estimates: data_distance(truth.ravel(), estimates), *table)
    yield printed(ARITHMETIC, place, "model distance of the printed estimates, %", model, float(value), float(slack))


def _misfit_of_table(place: str, data: str, table: Sequence[str], names: Sequence[str], runs: _Runs) -> Figure:
    """The report's own estimates, against our noisy logs. This shows where its search had stopped."""
    forward = Forward(runs.made.model)
    computed = forward.respond(_rows(forward, names, numbers(*table)))[_layers_at(runs.made).astype(int)]
    measured = (
        np.vstack([np.transpose([site.well[log].values for log in forward.logs]) for site in made.sites])
        for made in runs.fields
    )
    ours = [data_distance(own, computed) for own in measured]
    return distance(ARITHMETIC, place, "data distance of the printed estimates, %", data, ours)


def _sizes(place: str, runs: _Runs, unknowns: int, data: int) -> Iterator[Figure]:
    result = runs.results[0]
    yield count(place, "unknowns", unknowns, result.unknowns)
    yield count(place, "data", data, sum(log.samples for fit in result.fits for log in fit.logs.values()))


def _fixed_boundaries() -> Iterator[Figure]:
    runs, place, names = _runs("anticline", fixed=True), "II section 2.2", ("POR", "SX0", "SW", "VSH", "VSD")
    yield count(place, "unknowns", 9, runs.results[0].unknowns)
    yield count(place, "depths in all wells", 505, sum(site.well.depth.size for site in runs.made.sites))
    yield from _estimates("II table 9", TABLE_9, names, runs)
    yield from _distances(place, "5.0007", "0.1348", TABLE_9, names, runs)
    yield lost(place, "iterations to the optimum", _SCHEDULE, 7000)


def _anticline() -> Iterator[Figure]:
    runs, place = _runs("anticline"), "II section 3.1"
    yield from _sizes(place, runs, 15, 5555)
    yield from _estimates("II table 11", TABLE_11, SOUGHT, runs)
    yield from _errors("II table 11", TABLE_11, TABLE_11_ERRORS, "0.1921", SOUGHT, runs.made)
    yield _own_errors()
    yield from _following("II table 12", (TABLE_12_TRUTH, TABLE_12, TABLE_11), SOUGHT, ("SW", "VSD", *_DERIVED), runs)
    yield from _distances(place, "5.00", "1.32", TABLE_11, SOUGHT, runs)
    yield lost(place, "function distance of the boundaries, % at most", _FORMULA, 1)
    yield lost(place, "iterations to find the boundaries", _SCHEDULE, 350)


def _pinch_out() -> Iterator[Figure]:
    """Table 15 heads the fourth volume VLM in layer 1 and VSD below. Its values are those of VLM throughout."""
    runs, place, sought = _runs("pinch-out"), "II section 3.2", (*SOUGHT, "VSD")
    yield from _sizes(place, runs, 22, 6666)
    missing = sum(np.isnan(result.in_wells["TOP"][:, 1]).tolist() == [True] + [False] * 5 for result in runs.results)
    yield count(place, f"of {RUNS} runs, those in which layer 2 is absent from W-1 alone", RUNS, missing, RECOVERY)
    yield from _estimates("II table 14", TABLE_14, sought, runs)
    yield from _errors("II table 14", TABLE_14, TABLE_14_ERRORS, "0.1658", sought, runs.made)
    yield from _following("II table 15", (TABLE_15_TRUTH, TABLE_15, TABLE_14), sought, ("SW", "VLM", *_DERIVED), runs)
    yield from _distances(place, "5.42", "0.70", TABLE_14, sought, runs)
    yield _misfit_of_table(place, "5.42", TABLE_14, sought, runs)
    yield lost(place, "function distance of the boundaries, %", _FORMULA, 0.01)
    yield lost(place, "iterations to find the boundaries", _SCHEDULE, 400)


def recompute() -> Iterator[Figure]:
    yield from _fixed_boundaries()
    yield from _anticline()
    yield from _pinch_out()
    yield lost("II section 3.3", "data distance, %", UNPUBLISHED, 10.61)
    yield lost("II section 3.3", "coefficients of the three boundaries", UNPUBLISHED)
    reason = "the chapter states the method, and prints no result"
    yield lost("II chapter 4", "results in three dimensions", reason, kind=CLAIM)
