"""How wells and results show themselves: a short `repr`, a view in a notebook, and tables for pandas."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import fields, is_dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from tapes.common.errors import InputError
from tapes.common.names import check_name, excerpt

if TYPE_CHECKING:
    from pandas import DataFrame

# A table: columns of one length, by their headings.
Columns = Mapping[str, Collection[Any]]

_LONGEST_REPR = 400  # characters
_MOST_ITEMS, _MOST_ROWS, _MOST_COLUMNS, _MOST_WARNINGS = 6, 12, 14, 5
_LEFT = ' style="text-align:left"'


def brief(value: object) -> str:
    """A value in a few words.

    >>> brief(1 / 3), brief(np.zeros((500, 2))), brief({"GR": 2.5}), brief(range(100))
    ('0.333333', '500 × 2 values', '{GR: 2.5}', '100 items')
    """
    if isinstance(value, np.ndarray):
        if value.size > _MOST_ITEMS or value.ndim > 1:
            return " × ".join(f"{length:,}" for length in value.shape) + " values"
        value = value.tolist()
    if isinstance(value, float | np.floating):
        return f"{value:.6g}"
    if isinstance(value, str):
        return excerpt("".join(letter if letter.isprintable() else " " for letter in value[:100]))
    if isinstance(value, Shown) or is_dataclass(value):
        return type(value).__name__
    if isinstance(value, bytes):
        return f"{len(value):,} bytes"
    if isinstance(value, Collection) and len(value) > _MOST_ITEMS:
        return f"{len(value):,} items"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{brief(key)}: {brief(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Collection):
        return "[" + ", ".join(map(brief, value)) + "]"
    return excerpt(str(value))


def _text(value: object) -> str:
    """A fact. One that is text is the author's own wording, and is not cut short."""
    return "".join(c if c.isprintable() else " " for c in value) if isinstance(value, str) else brief(value)


def _html(text: str) -> str:
    from html import escape

    # A notebook takes text between dollar signs for mathematics, unless an element parts them.
    return escape(text).replace("$", "<span>$</span>")


def _row(tag: str, cells: Iterable[object]) -> str:
    texts = ("" if cell is None or (isinstance(cell, float) and math.isnan(cell)) else brief(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{_html(text)}</{tag}>" for text in texts) + "</tr>"


def _table_html(name: str, columns: Columns) -> str:
    shown = dict(islice(columns.items(), _MOST_COLUMNS))
    length = max(map(len, shown.values()), default=0)
    rows = zip(*(islice(column, _MOST_ROWS) for column in shown.values()), strict=True)
    cuts = [
        f"the first {most} of {count:,} {what}"
        for most, count, what in ((_MOST_ROWS, length, "rows"), (_MOST_COLUMNS, len(columns), "columns"))
        if count > most
    ]
    return (
        f"<p><b>{_html(name)}</b>{': ' * bool(cuts)}{' and '.join(cuts)}</p>"
        f"<table><thead>{_row('th', shown)}</thead><tbody>{''.join(_row('td', row) for row in rows)}</tbody></table>"
    )


class Shown:
    """Base of a dataclass that shows itself briefly, as text and in a notebook.

    A subclass may override `_facts`. Its `warnings`, if it has any, are shown too. Arrays that were read-only stay so
    in a copy and through a pickle.
    """

    def __init_subclass__(cls) -> None:
        # `dataclass` writes its long repr only for a class that has none of its own.
        if "__repr__" not in vars(cls):
            cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def _facts(self) -> Mapping[str, object]:
        """What is shown, the most telling first. By default, the public fields that are not None."""
        names = [own.name for own in fields(self) if own.repr] if is_dataclass(self) else list(vars(self))
        values = {name: getattr(self, name) for name in names if not name.startswith("_") and name != "warnings"}
        return {name: brief(value) for name, value in values.items() if value is not None}

    def _shown_tables(self) -> Mapping[str, Columns]:
        """The tables that a notebook shows under the facts."""
        return {}

    def __repr__(self) -> str:
        text = "; ".join(f"{name} {_text(value)}" for name, value in self._facts().items())
        if len(text) > _LONGEST_REPR:
            text = text[: _LONGEST_REPR - 3] + "..."
        if count := len(getattr(self, "warnings", ())):
            text += f"; {count} warning{'s' * (count > 1)}"
        return f"<{type(self).__name__}: {text}>"

    def _repr_html_(self) -> str:
        facts = "".join(
            f"<tr><th{_LEFT}>{_html(name)}</th><td{_LEFT}>{_html(_text(value))}</td></tr>"
            for name, value in self._facts().items()
        )
        warnings = list(getattr(self, "warnings", ()))
        if len(warnings) > _MOST_WARNINGS:
            warnings[_MOST_WARNINGS:] = [f"and {len(warnings) - _MOST_WARNINGS} more, in .warnings"]
        items = "".join(f"<li>{_html(_text(warning))}</li>" for warning in warnings)
        return (
            f"<div><p><b>{type(self).__name__}</b></p><table>{facts}</table>"
            + (f"<p><b>warnings</b></p><ul>{items}</ul>" if items else "")
            + "".join(_table_html(name, columns) for name, columns in self._shown_tables().items())
            + "</div>"
        )

    def __getstate__(self) -> tuple[dict[str, Any], list[str]]:
        state = vars(self)
        return state, [name for name, own in state.items() if isinstance(own, np.ndarray) and not own.flags.writeable]

    def __setstate__(self, state: tuple[dict[str, Any], list[str]]) -> None:
        values, read_only = state
        vars(self).update(values)
        for name in read_only:
            values[name].flags.writeable = False


def data_frame(columns: Columns) -> DataFrame:
    try:
        from pandas import DataFrame
    except ImportError:
        raise InputError("a DataFrame needs pandas; install it with `pip install pandas`") from None
    return DataFrame(dict(columns))


class Tabular(Shown):
    """Base of a result that has tables. A subclass gives `_tables`. A notebook shows the first."""

    def _tables(self) -> Mapping[str, Columns]:
        """The tables by name, the main one first, with the headings of the command's CSV files."""
        raise NotImplementedError

    def _shown_tables(self) -> Mapping[str, Columns]:
        return dict(islice(self._tables().items(), 1))

    def to_pandas(self, table: str | None = None) -> DataFrame:
        """One of the result's tables as a ``pandas.DataFrame``.

        Parameters
        ----------
        table : str, optional
            The table's name, as the result's own description lists them. The default is the first.
        """
        tables = self._tables()
        name = next(iter(tables)) if table is None else table
        check_name(name, tables, "table")
        return data_frame(tables[name])
