"""DLIS (RP66 v1) and LIS79, through dlisio."""

from __future__ import annotations

import logging
import warnings as python_warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapes._files.recording import Column, Recording, header_value
from tapes._files.source import choose_part
from tapes._files.text import plain_text
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, listed, number_duplicates
from tapes.common.units import depth_unit_of

Frame = tuple[str, Recording]

_ABSENT = -999.25  # DLIS declares no null; this one is the custom
_LIS_NAMES = {"WN": "WELL", "CN": "COMP", "FN": "FLD"}


def _text(value: object) -> str:
    if isinstance(value, bytes):
        value = value.decode("latin-1")
    return "" if value is None else plain_text(str(value))


def _doubles(values: NDArray[Any]) -> Floats:
    """A single-precision number becomes the shortest decimal that gives it, so 0.1 stays 0.1."""
    with np.errstate(invalid="ignore"):
        return (values.astype(str) if values.dtype == np.float32 else values).astype(np.float64)


def _recording(labels: Sequence[tuple[object, object, object]], arrays: Sequence[NDArray[Any]]) -> Recording:
    recording = Recording([])
    recording.indexed = True
    others = []
    for (name, unit, description), values in zip(labels, arrays, strict=True):
        if values.size == len(values) and values.dtype.kind in "fiub":
            recording.columns.append(Column(_text(name), _text(unit), _text(description), _doubles(values.ravel())))
        else:
            others.append(_text(name))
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


def _dlis_frames(path: Path) -> Iterator[Frame]:
    from dlisio import dlis

    with dlis.load(str(path)) as files:
        for file in files:
            header = _dlis_header(file)
            for frame in file.frames:
                data = frame.curves(strict=False)
                labels = [(channel.name, channel.units, channel.long_name) for channel in frame.channels]
                recording = _recording(labels, [data[name] for name in data.dtype.names[1:]])
                recording.header, recording.null = dict(header), _ABSENT
                recording.indexed = frame.index_type is not None
                yield _text(frame.name), recording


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


def _lis_frames(path: Path) -> Iterator[Frame]:
    """A frame for each format specification and each sampling rate in it."""
    from dlisio import lis

    with lis.load(str(path)) as files:
        for file in files:
            header = _lis_header(file)
            for form in file.data_format_specs():
                for rate in sorted(form.sample_rates()):
                    data = lis.curves(file, form, sample_rate=rate, strict=False)
                    blocks = lis.curves_metadata(form, sample_rate=rate, strict=False)
                    index, *names = data.dtype.names
                    labels = [
                        (index, form.index_units, ""),
                        *((blocks[n].mnemonic, blocks[n].units, "") for n in names),
                    ]
                    recording = _recording(labels, [data[name] for name in data.dtype.names])
                    recording.header = dict(header)
                    recording.null = _ABSENT if form.absent_value is None else float(str(np.float32(form.absent_value)))
                    yield _text(index) + (f"x{rate}" if rate > 1 else ""), recording


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(_gist(record.getMessage()))


def _gist(message: str) -> str:
    lines = [line for line in message.splitlines() if line.strip()]
    return " ".join(plain_text(lines[0]).removeprefix("Problem:").split())[:200] if lines else "no reason given"


@contextmanager
def _dlisio(kind: str, encoding: str | None) -> Iterator[list[str]]:
    """Yield the list that collects dlisio's complaints, and turn its errors into ours."""
    try:
        from dlisio import common
    except ImportError:
        raise InputError(f"reading {kind} needs dlisio; install it with: pip install 'saik3[dlis]'") from None
    collector, logger, encodings = _Collector(), logging.getLogger("dlisio"), common.get_encodings()
    logger.addHandler(collector)
    common.set_encodings([encoding or "latin1"])
    try:
        with python_warnings.catch_warnings():
            python_warnings.simplefilter("ignore", UnicodeWarning)
            yield collector.messages
    except Exception as error:  # dlisio raises many built-in types for a damaged file
        raise InputError(f"the {kind} file is damaged or cut short ({_gist(str(error))}); get another copy") from None
    finally:
        logger.removeHandler(collector)
        common.set_encodings(encodings)


def _is_by_depth(recording: Recording) -> bool:
    index = recording.columns[0]
    return depth_rank(index.name) is not None or depth_unit_of(index.unit) is not None


def _describe(recording: Recording) -> str:
    index, *curves = recording.columns
    extent = f"{index.name} {index.values[0]:.10g} to {index.values[-1]:.10g} {index.unit}".strip()
    return f"{index.values.size} rows, {extent}, {len(curves)} curves: {listed((c.name for c in curves), 6)}"


def read_frame(path: Path, wanted: str | None, *, is_lis: bool, encoding: str | None) -> Recording:
    """The frame named, or else the only one, or the only one that is indexed by depth."""
    kind = "LIS" if is_lis else "DLIS"
    with _dlisio(kind, encoding) as complaints:
        frames = list(_lis_frames(path) if is_lis else _dlis_frames(path))
    frames = [(name, recording) for name, recording in frames if recording.columns and recording.columns[0].values.size]
    if not frames:
        raise InputError(f"the {kind} file has no frame with data; export the well again with its data")
    names = number_duplicates([name for name, _ in frames])
    by_depth = [place for place, (_, recording) in enumerate(frames) if _is_by_depth(recording)]
    if wanted is None and len(by_depth) == 1 < len(frames):
        recording = frames[by_depth[0]][1]
        recording.warnings.append(f"of the frames {listed(names)}, only {names[by_depth[0]]} is indexed by depth")
    else:
        recording = frames[choose_part(names, [_describe(own) for _, own in frames], wanted, "frame", "--frame")][1]
    recording.warnings += [f"dlisio reports: {complaint}" for complaint in list(dict.fromkeys(complaints))[:10]]
    recording.name = recording.header.pop("WELL", "")
    return recording
