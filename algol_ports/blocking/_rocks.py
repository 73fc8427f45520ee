"""Rocks that have a spread, a trend and a frequency of their own, and the table that stores them."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

import numpy as np

from algol_ports.blocking._logs import Floats
from tapes import InputError
from tapes.common.checks import wrong_type
from tapes.common.names import excerpt, listed
from tapes.common.results import Columns, Tabular

# A table of points, with no column VERSION, is version 1.
VERSION = 2
_CONTRAST = "_CONTRAST"
_SCALES = ("linear", "logarithmic")


@dataclass(frozen=True)
class Log:
    """A log that tells rocks apart. `usual` is its 5th and 95th percentile in a usual well, on its scale, or None.

    A `contrast` is the curve less its mean over the beds around.
    """

    name: str
    unit: str
    logarithmic: bool
    usual: tuple[float, float] | None = None
    contrast: bool = False

    @property
    def heading(self) -> str:
        return self.name + _CONTRAST * self.contrast


@dataclass(frozen=True, eq=False)
class Clouds:
    """Each rock's logs, on their scales, with a row a rock. Depths are in metres.

    `means` hold at the middle of `tops` and `bases`, and change by `trends` a kilometre between those two.
    """

    means: Floats
    trends: Floats
    scatters: Floats
    tops: Floats
    bases: Floats

    def centres(self, depth: Floats) -> Floats:
        """The means by rock, depth and log."""
        tops, bases = self.tops[:, None], self.bases[:, None]
        kilometres = (np.clip(depth, tops, bases) - (tops + bases) / 2) / 1000
        return np.asarray(self.means[:, None] + kilometres[:, :, None] * self.trends[:, None])

    def of_logs(self, places: Sequence[int]) -> Clouds:
        scatters = self.scatters[:, places][:, :, places]
        return replace(self, means=self.means[:, places], trends=self.trends[:, places], scatters=scatters)


@dataclass(frozen=True, eq=False)
class Rocks(Tabular):
    """What each rock looks like on the logs. `learn_rocks` or `Rocks.from_table` makes it, and `block_well` takes it.

    Attributes
    ----------
    names
        The rocks, the commonest first if they were learned.
    shares
        Each rock's share of the labelled thickness.
    warnings
        What was left out in learning, and which rocks are poorly known.

    `to_pandas` gives the table "rocks", which the command writes as ``rocks.csv``.

    Examples
    --------
    >>> table = {"VERSION": [2, 2], "ROCK": ["sand", "shale"], "SHARE": [1, 3], "GR": [30, 100], "GR_SD": [8, 20]}
    >>> Rocks.from_table(table).shares.tolist()
    [0.25, 0.75]
    """

    names: tuple[str, ...]
    shares: Floats
    warnings: tuple[str, ...]
    _logs: tuple[Log, ...] = field(repr=False)
    _clouds: Clouds = field(repr=False)

    def _facts(self) -> Mapping[str, object]:
        return {"rocks": self.names, "logs": [log.name for log in self._logs if not log.contrast]}

    def _tables(self) -> Mapping[str, Columns]:
        return {"rocks": rocks_table(self)}

    @staticmethod
    def from_table(table: Columns) -> Rocks:
        """Read the rocks back from their table.

        Parameters
        ----------
        table : dict of columns, or pandas.DataFrame
            A row a rock, with VERSION (2), ROCK, and for each curve A its mean A and its spread A_SD. The other columns
            of ``rocks.csv`` may be left out.

        Examples
        --------
        >>> Rocks.from_table({"VERSION": [2, 2], "ROCK": ["sand", "shale"], "GR": [30, 100], "GR_SD": [8, 20]})
        <Rocks: rocks [sand, shale]; logs [GR]>
        """
        if not hasattr(table, "keys"):
            raise wrong_type(table, "table", "a DataFrame or a dict of columns", "read a file with pandas.read_csv")
        return _Reader(table).rocks()


def rocks_table(rocks: Rocks) -> dict[str, Sequence[object] | Floats]:
    """The means stand first, under the curves' own names, as they do in a table of points."""
    logs, clouds, count = rocks._logs, rocks._clouds, len(rocks.names)
    spreads = np.sqrt(clouds.scatters.diagonal(axis1=1, axis2=2))

    def back(log: Log, values: Floats) -> Floats:
        return np.exp(values) if log.logarithmic and not log.contrast else values

    columns: list[tuple[str, Sequence[object] | Floats]] = [("ROCK", rocks.names), ("SHARE", rocks.shares)]
    columns += [(log.heading, back(log, means)) for log, means in zip(logs, clouds.means.T, strict=True)]
    columns += [(f"{log.heading}_SD", own) for log, own in zip(logs, spreads.T, strict=True)]
    columns += [("TOP_M", clouds.tops), ("BASE_M", clouds.bases)]
    columns += [(f"{log.heading}_TREND", own) for log, own in zip(logs, clouds.trends.T, strict=True)]
    for a, b in combinations(range(len(logs)), 2):
        columns.append(
            (f"R_{logs[a].heading}_{logs[b].heading}", clouds.scatters[:, a, b] / (spreads[:, a] * spreads[:, b]))
        )
    for log in (log for log in logs if not log.contrast):
        columns += [(f"{log.name}_UNIT", [log.unit] * count), (f"{log.name}_SCALE", [_SCALES[log.logarithmic]] * count)]
        for ending, value in zip(("P5", "P95"), log.usual or (), strict=False):
            columns.append((f"{log.name}_{ending}", back(log, np.full(count, value))))
    columns.append(("VERSION", [VERSION] * count))
    headings = [_key(heading) for heading, _ in columns]
    if twice := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"the table of rocks would have two columns {twice[0]}; rename that curve, or leave it out")
    return dict(columns)


def name_of(code: object) -> str:
    """A rock's name from a cell or a label. It is empty where the rock is not known."""
    if isinstance(code, float | np.floating):
        return "" if math.isnan(code) else f"{code:.15g}"
    return "" if code is None else " ".join(str(code).split())


def _key(heading: str) -> str:
    """A heading in any case, and with spaces for underscores."""
    return "_".join(heading.upper().split())


class _Reader:
    def __init__(self, table: Columns) -> None:
        self._headings = {_key(str(heading)): str(heading).strip() for heading in table}
        self._cells: dict[str, Collection[Any]] = {_key(str(heading)): table[heading] for heading in table}
        self._names = tuple(map(name_of, self._cells.get("ROCK", ())))

    def _numbers(self, heading: str, default: float = math.nan, *, positive: bool = False) -> Floats:
        """A column that is not there has the default."""
        cells = self._cells.get(_key(heading), [default] * len(self._names))
        if len(cells) != len(self._names):
            raise InputError(f"column {heading} has {len(cells)} values for {len(self._names)} rocks; give one a rock")
        values = []
        for rock, cell in zip(self._names, cells, strict=True):
            try:
                values.append(float(cell))
            except (TypeError, ValueError):
                values.append(math.nan)
            if not (1e-40 if positive else -1e40) < values[-1] < 1e40:
                raise InputError(f"rock {excerpt(rock)} needs a number{' above zero' * positive} in column {heading}")
        return np.array(values)

    def _word(self, heading: str) -> str:
        words = {word.casefold(): word for cell in self._cells.get(_key(heading), ()) if (word := name_of(cell))}
        if len(words) > 1:
            raise InputError(
                f"column {heading} must say the same for every rock, but has {listed(sorted(words.values()))}"
            )
        return next(iter(words.values()), "")

    def _on_scale(self, heading: str, logarithmic: bool) -> Floats:
        values = self._numbers(heading, positive=logarithmic)
        return np.log(values) if logarithmic else values

    def _log(self, name: str) -> Log:
        if _key(name).endswith(_CONTRAST) and (curve := self._headings.get(_key(name).removesuffix(_CONTRAST))):
            return replace(self._log(curve), contrast=True)
        scale = self._word(f"{name}_SCALE").lower() or _SCALES[0]
        if scale not in _SCALES:
            raise InputError(f"column {name}_SCALE must say {' or '.join(_SCALES)}, not {excerpt(scale)}")
        log = Log(name, self._word(f"{name}_UNIT"), scale == _SCALES[1])
        if not self._cells.keys() & {_key(f"{name}_P5"), _key(f"{name}_P95")}:
            return log
        low, high = (float(self._on_scale(f"{name}_{end}", log.logarithmic).mean()) for end in ("P5", "P95"))
        if low >= high:
            raise InputError(f"{name}_P5 must be below {name}_P95; leave both out to take {name} as it is recorded")
        return replace(log, usual=(low, high))

    def _scatters(self, logs: Sequence[Log]) -> Floats:
        spreads = np.column_stack([self._numbers(f"{log.heading}_SD", positive=True) for log in logs])
        alike = np.tile(np.eye(len(logs)), (len(self._names), 1, 1))
        for a, b in combinations(range(len(logs)), 2):
            one, other = f"R_{logs[a].heading}_{logs[b].heading}", f"R_{logs[b].heading}_{logs[a].heading}"
            alike[:, a, b] = alike[:, b, a] = self._numbers(other if _key(other) in self._cells else one, 0.0)
        for rock in np.flatnonzero(np.linalg.eigvalsh(alike)[:, 0] < 1e-9)[:1]:
            raise InputError(
                f"no logs can have the correlations of rock {excerpt(self._names[rock])}; bring its columns R_ nearer 0"
            )
        return np.asarray(alike * spreads[:, :, None] * spreads[:, None])

    def _check(self) -> None:
        version = self._word("VERSION")
        if version not in (str(VERSION), f"{VERSION}.0"):
            cause = f"has version {excerpt(version)}" if version else "has no column VERSION"
            raise InputError(f"the table of rocks {cause}, and this release reads spreads from version {VERSION}")
        if not self._names or "" in self._names or len({name.casefold() for name in self._names}) < len(self._names):
            raise InputError("the table of rocks needs a column ROCK, with a name of its own in each row")

    def rocks(self) -> Rocks:
        self._check()
        logs = tuple(self._log(name) for key, name in self._headings.items() if f"{key}_SD" in self._cells)
        if not logs:
            raise InputError("the table of rocks needs a curve's mean and its spread, such as the columns GR and GR_SD")
        tops, bases = self._numbers("TOP_M", 0.0), self._numbers("BASE_M", 0.0)
        if (tops > bases).any():
            raise InputError(f"rock {excerpt(self._names[(tops > bases).argmax()])} has its TOP_M below its BASE_M")
        means = np.column_stack([self._on_scale(log.heading, log.logarithmic and not log.contrast) for log in logs])
        trends = np.column_stack([self._numbers(f"{log.heading}_TREND", 0.0) for log in logs])
        shares = self._numbers("SHARE", 1.0)
        if shares.min() < 0 or not shares.any():
            raise InputError("each rock's SHARE must be 0 or more, and 0 must not forbid them all")
        return Rocks(
            self._names, shares / shares.sum(), (), logs, Clouds(means, trends, self._scatters(logs), tops, bases)
        )
