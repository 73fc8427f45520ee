"""The model that an inversion is asked to use: estimated, a preset or the caller's own, with the changes to it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from algol_ports.inversion._estimate.automatic import estimate_model
from algol_ports.inversion._estimate.calibration import calibrated
from algol_ports.inversion._model.data import neutron_choice
from algol_ports.inversion._model.model import Model, with_equations
from algol_ports.inversion._model.names import COUNT_SCALE
from algol_ports.inversion._model.presets import as_model
from tapes import InputError, Well
from tapes.common.advice import option
from tapes.common.checks import as_names, check_type
from tapes.common.known_porosity import known_porosity
from tapes.common.names import check_name


def adjusted(
    model: Model, logs: Sequence[str] | None, curves: Mapping[str, str], minerals: Sequence[str] | None
) -> Model:
    """A model that was not estimated, with only these logs and with these curves for them."""
    if minerals:
        raise InputError(
            f"{option('--minerals')} is for an estimated model; leave out {option('--model')}, or name the minerals in "
            "the model"
        )
    if not logs and not curves:
        return model
    wanted = [*(as_names(logs, "logs") if logs else ()), *curves]
    for log in wanted:
        check_name(log, model.logs, "log for this model:")
    kept = {name: log for name, log in model.logs.items() if not logs or name in wanted}
    dropped = () if "NEUT" in kept else COUNT_SCALE
    return replace(
        model,
        logs={name: replace(log, curve=curves.get(name, log.curve)) for name, log in kept.items()},
        unknown={name: scope for name, scope in model.unknown.items() if name not in dropped},
    )


def model_for(
    well: Well,
    model: Model | str | None,
    *,
    values: Mapping[str, float] | None = None,
    logs: Sequence[str] | None = None,
    curves: Mapping[str, str] | None = None,
    minerals: Sequence[str] | None = None,
    calibrate: tuple[ArrayLike, ArrayLike] | None = None,
    neutron_kind: str | None = None,
    equations: Mapping[str, str] | None = None,
) -> Model:
    """The model for a well. The arguments are those of `invert` and `estimate_model`."""
    if model is None:
        return estimate_model(
            well,
            values=values,
            logs=logs,
            curves=curves,
            minerals=minerals,
            calibrate=calibrate,
            neutron_kind=neutron_kind,
            equations=equations,
        )
    check_type(values or {}, Mapping, "values", 'a mapping such as {"RW": 0.05}')
    check_type(curves or {}, Mapping, "curves", 'a mapping such as {"DEN": "RHOZ"}')
    model = as_model(model).with_values(**values) if values else as_model(model)
    model = adjusted(model, logs, neutron_choice(well, curves or {}, neutron_kind), minerals)
    model = with_equations(model, equations) if equations else model
    return model if calibrate is None else calibrated(well, model, known_porosity(calibrate), values or {})
