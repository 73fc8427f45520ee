"""A `Well` to and from lasio and pandas."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from tapes._files.assembly import assemble
from tapes._files.cells import to_numbers
from tapes._files.digits import constant_step
from tapes._files.las.writer import curve_mnemonics, free_null, header_lines, las_mnemonics
from tapes._files.recording import Column, Recording, header_value
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, listed, names_wells, number_duplicates
from tapes.common.units import split_heading
from tapes.common.well import Well

if TYPE_CHECKING:
    from lasio import LASFile
    from pandas import DataFrame


def _column(name: str, unit: str, description: str, data: Any) -> Column:
    values = np.asarray(data)
    if values.dtype.kind in "fiub":
        return Column(name, unit, description, values.astype(np.float64))
    return Column(name, unit, description, *to_numbers([str(cell).strip() for cell in values]))


def to_lasio(well: Well) -> LASFile:
    import lasio

    las = lasio.LASFile()
    unit = well.depth_unit.upper()
    las.append_curve("DEPT", well.depth.copy(), unit=unit, descr="DEPTH")
    for name, curve in zip(curve_mnemonics(well), well.curves, strict=True):
        las.append_curve(name, curve.values.copy(), unit=curve.unit, descr=curve.description)
    extent = [*well.depth[:1].tolist(), *well.depth[-1:].tolist(), constant_step(well.depth)]
    for key, number in zip(("STEP", "STOP", "STRT"), reversed(extent), strict=False):
        las.well[key].value, las.well[key].unit = number, unit
    las.well["NULL"].value = free_null(well)
    for section, lines in zip((las.well, las.params), header_lines(well), strict=True):
        for name, line in zip(las_mnemonics([line[0] for line in lines]), lines, strict=True):
            item = lasio.HeaderItem(name, *line[1:])
            if name in section and section[name].value == "":
                section[name] = item
            else:
                section.append(item)
    las.other = well.header.get("OTHER", "")
    las.index_unit = {"m": "M", "ft": "FT", "0.1in": ".1IN"}.get(well.depth_unit)
    return las


def from_lasio(las: LASFile, depth_column: str | None, depth_unit: str | None) -> Well:
    if not hasattr(las, "curves") or not hasattr(las, "params"):
        raise InputError(f"from_lasio takes a lasio.LASFile, not a {type(las).__name__}; read_well reads a file")
    columns = [_column(item.original_mnemonic, item.unit, item.descr, item.data) for item in las.curves]
    if len({column.values.shape for column in columns}) > 1:
        raise InputError("the curves of the LASFile differ in length; give each a value for every depth")
    recording = Recording(columns)
    recording.indexed = True
    names, values = [], []
    for section in (las.well, las.params):
        for item in section:
            key = item.original_mnemonic.upper() if section is las.well else ""
            if key in ("STRT", "STOP", "STEP"):
                recording.extent_units.append(item.unit)
            elif key == "NULL":
                recording.null = float(to_numbers([str(item.value)])[0][0])
            elif key == "WELL":
                recording.name = str(item.value)
            elif text := str(item.value):
                names.append(item.original_mnemonic)
                values.append(header_value(text, item.unit, item.descr, is_parameter=section is las.params))
    recording.header = dict(zip(number_duplicates(names), values, strict=True))
    if remarks := " ".join(las.other.split()):
        recording.header["OTHER"] = remarks
    return assemble(recording, depth_column=depth_column, depth_unit=depth_unit)


def to_pandas(well: Well) -> DataFrame:
    try:
        import pandas
    except ImportError:
        raise InputError("to_pandas needs pandas; install it with: pip install pandas") from None

    names = number_duplicates(well.mnemonics)
    curves = dict(zip(names, well.curves, strict=True))
    index = pandas.Index(well.depth.copy(), name="DEPTH")
    frame = pandas.DataFrame({name: curve.values for name, curve in curves.items()}, index=index, copy=True)
    frame.attrs = {
        "name": well.name,
        "depth_unit": well.depth_unit,
        "units": {name: curve.unit for name, curve in curves.items()},
        "descriptions": {name: curve.description for name, curve in curves.items()},
        "header": dict(well.header),
    }
    return frame


def from_pandas(frame: DataFrame, depth_column: str | None, depth_unit: str | None) -> Well:
    if not hasattr(frame, "columns") or not hasattr(frame, "attrs"):
        raise InputError(f"from_pandas takes a pandas.DataFrame, not a {type(frame).__name__}")
    units, descriptions = frame.attrs.get("units", {}), frame.attrs.get("descriptions", {})
    named = [(str(name), series) for name, series in frame.items()]
    index = [(name, frame.index.get_level_values(level)) for level, name in enumerate(frame.index.names)]
    has_depth = depth_column is not None or any(depth_rank(split_heading(name)[0]) is not None for name, _ in named)
    # An index without a name counts rows, unless it holds fractions and nothing else can be the depth.
    index = [
        ("DEPTH" if name is None else str(name), values)
        for name, values in index
        if name is not None or (values.dtype.kind == "f" and not has_depth)
    ]
    columns, well_name = [], frame.attrs.get("name", "")
    for heading, data in index + named:
        if names_wells(heading) and (wells := [str(well) for well in data.dropna().unique()]):
            if len(wells) > 1:
                raise InputError(f"{heading} names {len(wells)} wells ({listed(wells)}); select the rows of one")
            well_name = wells[0]
            continue
        name, unit = (heading, units[heading]) if heading in units else split_heading(heading)
        columns.append(_column(name, unit, descriptions.get(heading, ""), data))
    recording = Recording(columns)
    recording.indexed = any(not names_wells(name) for name, _ in index)
    recording.name, recording.header = well_name, dict(frame.attrs.get("header", {}))
    recording.extent_units = [frame.attrs.get("depth_unit", "")]
    return assemble(recording, depth_column=depth_column, depth_unit=depth_unit)
