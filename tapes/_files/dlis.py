"""DLIS (RP66 v1) and LIS79, through dlisio."""

from __future__ import annotations

import logging
import re
import warnings as python_warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapes._files.recording import Column, Recording, header_value
from tapes._files.text import plain_text
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, listed
from tapes.common.units import unit_of

Frame = tuple[str, Recording]

_ABSENT = -999.25  # DLIS declares no null; this one is the custom
_LIS_NAMES = {"WN": "WELL", "CN": "COMP", "FN": "FLD"}


class _Complaints(logging.Handler):
    """What dlisio has to say of a file. `damage` has what made it leave a part out."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.remarks: list[str] = []
        self.damage: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.remarks.append(_gist(record.getMessage()))

    def error_handler(self) -> Any:
        """With it, dlisio goes on past damage as far as it can."""
        from dlisio.common import ErrorHandler

        return ErrorHandler(critical=lambda message: self.damage.append(_gist(message)))

    @contextmanager
    def sparing_the_rest(self, part: str) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:  # dlisio raises many built-in types for a damaged file
            self.damage.append(f"{part}: {_gist(str(error))}")


def _text(value: object) -> str:
    if isinstance(value, bytes):
        value = value.decode("latin-1")
    return "" if value is None else plain_text(str(value))


def _doubles(values: NDArray[Any]) -> Floats:
    """A single-precision number becomes the shortest decimal that gives it, so 0.1 stays 0.1."""
    with np.errstate(invalid="ignore"):
        return (values.astype(str) if values.dtype == np.float32 else values).astype(np.float64)


def _unscaled(column: Column) -> str | None:
    """Take the factor out of a log's unit such as 0.01 v/v, and return the warning. Depths are left to `assemble`."""
    found = re.fullmatch(r"(\d*\.?\d+(?:[eE][-+]?\d)?) +(\S+)", column.unit)
    if not found or unit_of(column.unit) or unit_of(found[2]) in (None, "time", "other") or not float(found[1]):
        return None
    if depth_rank(column.name) is not None:
        return None
    column.values = np.where(column.values == _ABSENT, np.nan, column.values) * float(found[1])
    column.unit = found[2]
    return f"{column.name} is in units of {found[0]}, and is converted to {found[2]}"


def _recording(labels: Sequence[tuple[object, object, object]], arrays: Sequence[NDArray[Any]]) -> Recording:
    recording = Recording([])
    recording.indexed = True
    others = []
    for (name, unit, description), values in zip(labels, arrays, strict=True):
        if values.size == len(values) and values.dtype.kind in "fiub":
            recording.columns.append(Column(_text(name), _text(unit), _text(description), _doubles(values.ravel())))
        else:
            others.append(_text(name))
    recording.warnings += filter(None, map(_unscaled, recording.columns[1:]))
    if others:
        recording.warnings.append(f"channels of arrays or text are left out: {listed(others)}")
    return recording


def _dlis_header(file: Any) -> dict[str, str]:
    header: dict[str, str] = {}
    for origin in file.origins[:1]:
        items = {"WELL": origin.well_name, "COMP": origin.company, "FLD": origin.field_name, "UWI": origin.well_id}
        header |= {key: _text(value) for key, value in items.items() if _text(value)}
    for parameter in file.parameters:
        if "VALUES" in parameter.attic.keys():  # noqa: SIM118 (not a dict)
            stored = parameter.attic["VALUES"]
            if len(stored.value or ()) == 1 and (value := stored.value[0]) is not None and _text(value):
                text = f"{value:.7g}" if isinstance(value, float) else _text(value)
                item = header_value(text, _text(stored.units), _text(parameter.long_name), is_parameter=True)
                header.setdefault(_text(parameter.name), item)
    return header


def _dlis_frames(path: Path, complaints: _Complaints) -> Iterator[Frame]:
    from dlisio import dlis

    with dlis.load(str(path), error_handler=complaints.error_handler()) as files:
        for file in files:
            header: dict[str, str] = {}
            with complaints.sparing_the_rest("the header"):
                header = _dlis_header(file)
            for frame in file.frames:
                with complaints.sparing_the_rest(f"frame {_text(frame.name)}"):
                    data = frame.curves(strict=False)
                    labels = [(channel.name, channel.units, _long_name(channel)) for channel in frame.channels]
                    recording = _recording(labels, [data[name] for name in data.dtype.names[1:]])
                    recording.header, recording.null = dict(header), _ABSENT
                    recording.indexed = frame.index_type is not None
                    yield _text(frame.name), recording


def _long_name(channel: Any) -> object:
    """A long name is a text, or an object that has the quantity among its parts."""
    return getattr(channel.long_name, "quantity", channel.long_name)


def _lis_header(file: Any) -> dict[str, str]:
    header: dict[str, str] = {}
    for record in file.wellsite_data():
        table = record.table(simple=True) if record.isstructured() else None
        if table is not None and {"MNEM", "VALU"} <= set(table.dtype.names or ()):
            for row in table:
                key, unit = _text(row["MNEM"]), _text(row["PUNI"]) if "PUNI" in table.dtype.names else ""
                if key and (value := _text(row["VALU"])):
                    header.setdefault(_LIS_NAMES.get(key, key), header_value(value, unit))
    return header


def _lis_frame(file: Any, form: Any, rate: int) -> Frame:
    from dlisio import lis

    # A fast channel's depths lie between the recorded ones. Before the first of those, dlisio has only placeholders.
    data = lis.curves(file, form, sample_rate=rate, strict=False)[rate - 1 :]
    blocks = lis.curves_metadata(form, sample_rate=rate, strict=False)
    index, *names = data.dtype.names
    labels = [(index, form.index_units, ""), *((blocks[name].mnemonic, blocks[name].units, "") for name in names)]
    recording = _recording(labels, [data[name] for name in data.dtype.names])
    recording.null = _ABSENT if form.absent_value is None else float(str(np.float32(form.absent_value)))
    if rate > 1:
        recording.warnings.append(
            f"samples before the first recorded depth have no depth, and are left out: {rate - 1}"
        )
    return _text(index) + (f"x{rate}" if rate > 1 else ""), recording


def _lis_frames(path: Path, complaints: _Complaints) -> Iterator[Frame]:
    """A frame for each format specification and each sampling rate in it."""
    from dlisio import lis

    with lis.load(str(path), error_handler=complaints.error_handler()) as files:
        for file in files:
            header: dict[str, str] = {}
            with complaints.sparing_the_rest("the header"):
                header = _lis_header(file)
            for form in file.data_format_specs():
                for rate in sorted(form.sample_rates()):
                    with complaints.sparing_the_rest("a log set"):
                        name, recording = _lis_frame(file, form, rate)
                        recording.header = dict(header)
                        yield name, recording


def _gist(message: str) -> str:
    lines = [line for line in message.splitlines() if line.strip()]
    return " ".join(plain_text(lines[0]).removeprefix("Problem:").split())[:200] if lines else "no reason given"


@contextmanager
def _dlisio(kind: str, encoding: str | None) -> Iterator[_Complaints]:
    """Yield what collects dlisio's complaints, and turn its errors into ours."""
    try:
        from dlisio import common
    except ImportError:
        raise InputError(f"reading {kind} needs dlisio; install it with: pip install dlisio") from None
    collector, logger, encodings = _Complaints(), logging.getLogger("dlisio"), common.get_encodings()
    logger.addHandler(collector)
    common.set_encodings([encoding or "latin1"])
    try:
        with python_warnings.catch_warnings():
            python_warnings.simplefilter("ignore", UnicodeWarning)
            yield collector
    except MemoryError:
        raise
    except Exception as error:  # dlisio raises many built-in types for a damaged file
        raise InputError(f"the {kind} file is damaged or cut short ({_gist(str(error))}); get another copy") from None
    finally:
        logger.removeHandler(collector)
        common.set_encodings(encodings)


def read_frames(path: Path, *, is_lis: bool, encoding: str | None) -> tuple[list[Frame], list[str]]:
    """The frames that have data, and the warnings of reading the file."""
    kind = "LIS" if is_lis else "DLIS"
    with _dlisio(kind, encoding) as complaints:
        frames = list(_lis_frames(path, complaints) if is_lis else _dlis_frames(path, complaints))
    frames = [(name, recording) for name, recording in frames if recording.columns and recording.columns[0].values.size]
    if not frames and complaints.damage:
        raise InputError(f"the {kind} file is damaged or cut short ({complaints.damage[0]}); get another copy")
    if not frames:
        raise InputError(f"the {kind} file has no frame with data; export the well again with its data")
    for _, recording in frames:
        recording.name = recording.header.pop("WELL", "")
    warnings = [
        f"the file is damaged or cut short ({damage}); what could be read is used, and data may be missing"
        for damage in list(dict.fromkeys(complaints.damage))[:3]
    ]
    return frames, warnings + [f"dlisio reports: {remark}" for remark in list(dict.fromkeys(complaints.remarks))[:10]]
