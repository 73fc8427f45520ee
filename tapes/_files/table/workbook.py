"""The cells of an xlsx sheet."""

from __future__ import annotations

import io
import re
import warnings as python_warnings
import zipfile
from collections.abc import Iterable

from tapes._files import limits
from tapes._files.table.delimited import Row
from tapes._files.table.spelling import StoredNumber
from tapes.common.errors import InputError

_LAST_ROW = 1_048_576  # of any sheet
_FORMULA_WITHOUT_VALUE = re.compile(rb'(?<!t="str")><f[ >][^<]*+</f>(?:<v ?/>|<v></v>)?</c>')


def _text(value: object) -> str:
    if isinstance(value, float):
        return StoredNumber(repr(value).removesuffix(".0"))
    return "" if value is None else str(value).strip()


def _rows(values: Iterable[tuple[object, ...]]) -> list[Row]:
    rows, width = [], 0
    for line, own in enumerate(values, 1):
        cells = [_text(value) for value in own]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((line, cells))
            width = max(width, len(cells))
            limits.check_curve_count(width)
        if len(rows) * width > limits.MAX_SHEET_CELLS or line > _LAST_ROW:
            raise InputError(f"a sheet exceeds the limit of {limits.MAX_SHEET_CELLS:,} cells; save the table as CSV")
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _sheets(data: bytes, warnings: list[str]) -> dict[str, list[Row]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("the file is a zip archive but no xlsx workbook; unpack it, or save it as .xlsx or .csv")
        limits.check_size(sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
        names = [name for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
        if any(_FORMULA_WITHOUT_VALUE.search(archive.read(name)) for name in names):
            warnings.append("formulas that have no stored result are read as empty; save the file from a spreadsheet")
    sheets = {}
    with python_warnings.catch_warnings():
        python_warnings.simplefilter("ignore")  # of styles and extensions, which hold no values
        for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            sheets[str(sheet.title)] = _rows(sheet.iter_rows(values_only=True))
    return sheets


def read_sheets(data: bytes, warnings: list[str]) -> dict[str, list[Row]]:
    """The rows that are not empty, of each sheet."""
    try:
        return _sheets(data, warnings)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML layers raise
        raise InputError(f"the workbook is damaged ({type(error).__name__}); save it again as .xlsx or .csv") from None
