"""A model as commented TOML text, format version 2. Version 1 has the same keys, but fewer."""

from __future__ import annotations

import json
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from textwrap import wrap
from typing import Any

from algol_ports.inversion._model.model import Basis, Bed, Log, Model, Zone
from algol_ports.inversion._model.names import LOGS, constant_titles, parameter_title
from algol_ports.inversion._model.presets import preset
from algol_ports.inversion._model.settings import SETTINGS
from tapes import InputError
from tapes.common.checks import check_type
from tapes.common.names import check_name

FORMAT_VERSION = 2
_KEYS: dict[str, type] = {
    "format_version": int,
    "preset": str,
    "name": str,
    "minerals": list,
    "resistivity": str,
    "sonic": str,
    "sp": str,
    "balance": str,
    "tie_sx0": bool,
    "logs": dict,
    "constants": dict,
    "uncertainty": dict,
    "bounds": dict,
    "unknown": dict,
    "bases": list,
    "zones": list,
    "beds": list,
    "search": dict,
    "start": list,
}
_KINDS = {int: "a whole number", str: "text in quotes", list: "a list", dict: "a table", bool: "true or false"}


def _checked(table: object, keys: Mapping[str, type], place: str, needed: Iterable[str] = ()) -> dict[str, Any]:
    """The table with its lists as tuples, once its keys and their kinds are right."""
    if not isinstance(table, dict):
        raise InputError(f"{place} must be a table with some of the keys {', '.join(keys)}, not {table!r}")
    for key, value in table.items():
        check_name(key, keys, f"key in {place}:")
        if not isinstance(value, keys[key]):
            raise InputError(f"{key} in {place} must be {_KINDS[keys[key]]}, not {value!r}")
    for key in needed:
        if key not in table:
            raise InputError(f"{place} lacks its {key}; add it")
    return _with_tuples(table)


def _with_tuples(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in table.items()}


def _log(name: str, table: object) -> Log:
    entries = _checked(table, {"relative": object, "floor": object, "curve": str}, f"the log {name}")
    try:
        return Log(**entries)
    except InputError as error:
        raise InputError(f"the log {name}: {error}") from None


def _zone(table: object) -> Zone:
    entries = _checked(table, {"top": object, "constants": dict, "bounds": dict}, "a zone", ["top"])
    return Zone(entries["top"], entries.get("constants", {}), _with_tuples(entries.get("bounds", {})))


def _basis(table: object) -> Basis:
    return Basis(
        **_checked(table, {"kind": str, "degree": int, "parameters": list, "layers": list}, "a basis", ["kind"])
    )


def _bed(table: object) -> Bed:
    entries = _checked(table, {"thickness": object, "values": dict, "basis": str}, "a bed", ["thickness", "values"])
    entries["values"] = _with_tuples(entries["values"])
    return Bed(**entries)


def parse_model(text: str) -> Model:
    """The model in a model file's text. docs/model-file.md describes the format.

    Parameters
    ----------
    text : str
        TOML of format version 1 or 2, such as ``Path("model.toml").read_text()``.

    Raises
    ------
    InputError
        A key is not known, a value is impossible, or the format is newer.

    Examples
    --------
    >>> parse_model('preset = "shaly-sand"\\n[constants]\\nRW = 0.08').constants["RW"]
    0.08
    """
    check_type(text, str, "text", "the text of a model file, such as Path(...).read_text()")
    try:
        document = tomllib.loads(text.removeprefix("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}; text needs quotes, and numbers a decimal point") from None
    version = document.get("format_version", FORMAT_VERSION)
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"the model has format version {version}, and this saik3 reads up to {FORMAT_VERSION}; upgrade saik3"
        )
    given = _checked(document, _KEYS, "the model", () if "preset" in document else ("logs", "constants"))
    given.pop("format_version", None)
    if "logs" in given:
        given["logs"] = {name: _log(name, table) for name, table in given["logs"].items()}
    for key, read in (("zones", _zone), ("bases", _basis), ("beds", _bed)):
        if key in given:
            given[key] = tuple(read(table) for table in given[key])
    if given.get("balance") == "none":
        given["balance"] = None
    constants, bounds = given.pop("constants", {}), _with_tuples(given.pop("bounds", {}))
    origins = dict.fromkeys(constants, "given")
    if "preset" not in given:
        given.setdefault("balance", f"V{(given.get('minerals') or ['SD'])[0]}")
        return Model(constants=constants, bounds=bounds, origins=origins, **given)
    base = preset(given.pop("preset"))
    if given.get("minerals", base.minerals) != base.minerals:
        known = constant_titles([str(name) for name in given["minerals"]])
        kept = {name: value for name, value in base.constants.items() if name in known}
        constants, given = kept | constants, {"beds": ()} | given
    else:
        constants = {**base.constants, **constants}
    return replace(base, constants=constants, bounds=bounds, origins={**base.origins, **origins}, **given)


def _toml(value: object) -> str:
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "")
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return str(value)


def _line(key: str, value: object, comment: str = "") -> str:
    entry = f"{key} = {_toml(value)}"
    return f"{entry:<28}  # {comment}" if comment else entry


def _filled(item: Log | Basis | Zone | Bed) -> dict[str, object]:
    values = {field.name: getattr(item, field.name) for field in fields(item)}
    return {name: value for name, value in values.items() if value not in (None, (), {})}


def _search_lines(model: Model) -> Iterator[str]:
    yield "\n# Settings of the random optimisers. A line behind # shows a value that the report uses."
    yield "[search]"
    for name, (title, stated, _) in SETTINGS.items():
        yield _line(name if name in model.search else f"# {name}", model.search.get(name, stated), title)
    yield "\n# The start model: a table for each layer from the top down, or one for all. H is a thickness."
    mark = "" if model.start else "# "
    for layer in model.start or ({"POR": 0.05, "SW": 0.8},):
        yield f"{mark}[[start]]"
        yield from (mark + _line(name, value) for name, value in layer.items())


def _lines(model: Model) -> Iterator[str]:
    yield "# A model for `saik3 invert --model FILE` and `saik3 synth --model FILE`."
    for finding in model.findings:
        yield from wrap(finding, 118, initial_indent="# ", subsequent_indent="#   ")
    yield _line("format_version", FORMAT_VERSION)
    yield _line("name", model.name)
    yield _line("minerals", model.minerals, "besides shale; the mineral LM has the volume VLM, the density DELM, ...")
    yield _line("resistivity", model.resistivity, "indonesia, simandoux or archie")
    yield _line("sonic", model.sonic, "wyllie or raymer-hunt")
    yield _line("sp", model.sp, "linear, or saraband with the constant PORCL")
    yield _line("balance", model.balance or "none", 'the volume that fills the rock to 1, or "none"')
    yield _line("tie_sx0", model.tie_sx0, "true: SX0 = SW^SWEXP; false: SX0 is an unknown")
    yield "\n# The logs to fit. A standard error is `relative` times the reading, but at least `floor`."
    yield '# Add curve = "NAME" to choose the curve; delete a line to leave a log out.'
    yield "[logs]"
    for name, log in model.logs.items():
        yield _line(name, _filled(log), f"{LOGS[name].title}, {LOGS[name].unit}")
    yield "\n[constants]"
    for name, title in constant_titles(model.minerals).items():
        if name in model.constants:
            yield _line(name, model.constants[name], title + (f" ({model.origins[name]})" * (name in model.origins)))
    yield "\n# Standard errors of constants, which widen those of the results; of a resistivity's logarithm."
    yield "# Delete the line of a constant that you know."
    yield "[uncertainty]"
    yield from [_line(name, error) for name, error in model.uncertainty.items()] or ["# RW = 0.2"]
    yield "\n# Lowest and highest value. Equal bounds fix a parameter. A line behind # shows the default."
    yield "[bounds]"
    for name, pair in model.bounds_in(0).items():
        yield _line(name if name in model.bounds else f"# {name}", pair, parameter_title(name))
    yield '\n# BM, BA or BN as an unknown, with one value a "layer" or a "zone"; NEUTA or NEUTB, with one a "zone".'
    yield "[unknown]"
    yield from [_line(name, scope) for name, scope in model.unknown.items()] or ['# BM = "zone"']
    yield from _search_lines(model)
    sections: tuple[tuple[str, str, tuple[Basis | Zone | Bed, ...], Basis | Zone | None], ...] = (
        ("bases", "Parameters that vary within layers.", model.bases, Basis("legendre", 2, ("POR", "VSH"), (3,))),
        ("zones", "Other constants or bounds, from a depth to the next zone.", model.zones, Zone(2000, {"RW": 0.04})),
        ("beds", "The rock that `saik3 synth` makes logs of. `saik3 invert` ignores it.", model.beds, None),
    )
    for key, comment, items, example in sections:
        mark = "" if items else "# "
        for number, item in enumerate(items or ([example] if example else [])):
            yield f"\n# {comment}" if number == 0 else ""
            yield f"{mark}[[{key}]]"
            yield from (mark + _line(name, value) for name, value in _filled(item).items())


def format_model(model: Model) -> str:
    """The model as the text of a model file, with a comment on every entry.

    Parameters
    ----------
    model : Model
        `parse_model` makes an equal one of the text.

    Examples
    --------
    >>> parse_model(format_model(preset("carbonate"))) == preset("carbonate")
    True
    """
    check_type(model, Model, "model", "a Model")
    return "".join(f"{line}\n" for line in _lines(model))
