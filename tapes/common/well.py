"""A well: curves on one ascending depth scale."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tapes.common.advice import interval_options
from tapes.common.arrays import Floats, frozen_vector
from tapes.common.errors import InputError, WrongTypeError
from tapes.common.names import listed, matching
from tapes.common.results import Columns, Shown
from tapes.common.units import METRES_PER_UNIT

if TYPE_CHECKING:
    from lasio import LASFile
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Curve(Shown):
    """One log: a value for each depth of its well.

    NumPy takes a curve as its values, and so do ``len`` and a loop.

    Parameters
    ----------
    mnemonic : str
        The curve's name, such as ``"GR"``.
    values : array_like
        One-dimensional, and copied to a read-only array. NaN is a missing value.
    unit, description : str
        As a file would give them. The methods tell what a curve measures from its mnemonic and unit.
    warnings : tuple of str
        What was inferred or repaired in it.

    Examples
    --------
    >>> gamma = Curve("GR", [40, np.nan, 90], "API")
    >>> gamma
    <Curve: mnemonic GR; unit API; values 3, from 40 to 90; missing 1>
    >>> float(np.nanmean(gamma))
    65.0
    """

    mnemonic: str
    values: Floats
    unit: str = ""
    description: str = ""
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.mnemonic, str):
            raise WrongTypeError("a curve's first argument is its name, as in Curve('GR', values)")
        object.__setattr__(self, "values", frozen_vector(self.values, f"curve {self.mnemonic}"))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __len__(self) -> int:
        return self.values.size

    def __iter__(self) -> Iterator[float]:
        return map(float, self.values)

    def __bool__(self) -> bool:
        return True  # even without values, so that `if curve` asks whether there is a curve

    def _extent(self) -> tuple[float, float, int]:
        """The least and the greatest value, and how many are missing."""
        known = self.values[~np.isnan(self.values)]
        least, greatest = (known.min(), known.max()) if known.size else (np.nan, np.nan)
        return least, greatest, self.values.size - known.size

    def _facts(self) -> Mapping[str, object]:
        least, greatest, missing = self._extent()
        facts = {
            "mnemonic": self.mnemonic,
            "unit": self.unit,
            "values": f"{len(self):,}" + f", from {least:.6g} to {greatest:.6g}" * (missing < len(self)),
            "missing": missing,
            "description": self.description,
        }
        return {name: fact for name, fact in facts.items() if fact}


@dataclass(frozen=True, eq=False)
class Well(Shown):
    """Curves on one strictly ascending depth scale. Every reader gives one, and every method takes one.

    ``well["GR"]`` is a curve. As with a DataFrame, ``len`` is the number of depths, a loop gives the curves' names,
    and NumPy takes a well as a row for each depth and a column for each curve.

    Parameters
    ----------
    depth : array_like
        Finite and strictly ascending. The step need not be constant.
    curves : sequence of Curve
        Each has a value for every depth.
    depth_unit : str
        One of m, ft, cm, mm, in and 0.1in.
    name : str
        The well's name, for listings and charts.
    header : mapping of str to str
        The source's other well and parameter items.
    warnings : tuple of str
        What its reader inferred or repaired.

    Examples
    --------
    >>> well = Well([10.0, 10.5, 11.0], [Curve("GR", [40, 55, 90], "API")], name="A-1")
    >>> well
    <Well: name A-1; depths 3, from 10 to 11 m; step 0.5; curves GR>
    >>> len(well), list(well), well.between(10.5, None)["gr"].values.tolist()
    (3, ['GR'], [55.0, 90.0])
    """

    depth: Floats
    curves: tuple[Curve, ...]
    depth_unit: str = "m"
    name: str = ""
    header: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        depth = frozen_vector(self.depth, "depth")
        curves = tuple(self.curves) if isinstance(self.curves, Iterable) else None
        if curves is None or not all(isinstance(own, Curve) for own in curves):
            raise WrongTypeError("curves must be a list of Curve, as in Well(depth, [Curve('GR', values, 'API')])")
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "curves", curves)
        if not np.isfinite(depth).all() or (np.diff(depth) <= 0).any():
            raise InputError("depths must be finite and strictly ascending; sort them and drop the repeated ones")
        if self.depth_unit not in METRES_PER_UNIT:
            raise InputError(f"unknown depth unit {self.depth_unit!r}; use one of {', '.join(METRES_PER_UNIT)}")
        for curve in self.curves:
            if curve.values.size != depth.size:
                raise InputError(f"curve {curve.mnemonic} has {curve.values.size} values for {depth.size} depths")

    def __getitem__(self, mnemonic: str) -> Curve:
        """The curve of this name, in any letter case. Curves that a file names alike are GR:1, GR:2 and so on."""
        if not isinstance(mnemonic, str):
            raise WrongTypeError(
                f"a curve is chosen by its name, not by {type(mnemonic).__name__}; "
                "use well.curves[0] for a place, and well.between(top, base) for an interval"
            )
        found = [self.curves[place] for place in matching(mnemonic, self.mnemonics)]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"curve name {mnemonic} is ambiguous; choose from {', '.join(c.mnemonic for c in found)}")
        raise InputError(f"the well has no curve {mnemonic}; it has {', '.join(self.mnemonics) or 'none'}")

    def __contains__(self, mnemonic: object) -> bool:
        return isinstance(mnemonic, str) and bool(matching(mnemonic, self.mnemonics))

    def __len__(self) -> int:
        return self.depth.size

    def __iter__(self) -> Iterator[str]:
        return iter(self.mnemonics)

    def __bool__(self) -> bool:
        return True  # even without depths, so that `if well` asks whether there is a well

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array([curve.values for curve in self.curves], dtype).reshape(len(self.curves), len(self)).T

    def _facts(self) -> Mapping[str, object]:
        extent = f", from {self.depth[0]:.8g} to {self.depth[-1]:.8g} {self.depth_unit}" if len(self) else ""
        facts = {
            "name": self.name,
            "depths": f"{len(self):,}{extent}",
            "step": self.step,
            "curves": listed(self.mnemonics, 20) or "none",
        }
        return {name: fact for name, fact in facts.items() if fact}

    def _shown_tables(self) -> Mapping[str, Columns]:
        rows = [(own.mnemonic, own.unit, *own._extent(), own.description) for own in self.curves]
        headings = ("Curve", "Unit", "Least", "Greatest", "Missing", "Description")
        return {"curves": dict(zip(headings, zip(*rows, strict=True), strict=True))} if rows else {}

    @property
    def mnemonics(self) -> tuple[str, ...]:
        """The curves' names, in order."""
        return tuple(curve.mnemonic for curve in self.curves)

    @property
    def metres_per_unit(self) -> float:
        """Length of the depth unit in metres."""
        return METRES_PER_UNIT[self.depth_unit]

    @cached_property
    def step(self) -> float:
        """The usual distance between depths, free of the rounding of printed depths; 0 without two depths."""
        if self.depth.size < 2:
            return 0.0
        steps = np.diff(self.depth)
        usual = np.partition(steps, steps.size // 2)[steps.size // 2]
        return float(f"{steps[np.abs(steps - usual) <= 0.25 * usual].mean():.9g}")

    def between(self, top: float | None, base: float | None) -> Well:
        """The part from `top` to `base`, both included. None leaves that end as it is."""
        if not all(end is None or isinstance(end, Real) for end in (top, base)):
            raise WrongTypeError(f"top and base must be depths or None, not {top!r} and {base!r}")
        if top is None and base is None:
            return self
        if top is not None and base is not None and top >= base:
            raise InputError(f"the top ({top:g}) must lie above the base ({base:g})")
        slack = 1e-6 * self.step
        keep = np.ones(self.depth.size, dtype=bool)
        if top is not None:
            keep &= self.depth >= top - slack
        if base is not None:
            keep &= self.depth <= base + slack
        if not keep.any():
            extent = f"{self.depth[0]:g} to {self.depth[-1]:g} {self.depth_unit}" if self.depth.size else "no depths"
            raise InputError(f"no depth lies in the interval asked for; the well covers {extent}")
        return replace(
            self, depth=self.depth[keep], curves=tuple(replace(c, values=c.values[keep]) for c in self.curves)
        )

    def regular(self) -> Well:
        """The well at a constant step: itself if it has one, else interpolated linearly, with gaps kept as gaps."""
        step = self.step
        if self.depth.size < 3:
            return self
        count = round((self.depth[-1] - self.depth[0]) / step) + 1
        if count > 20 * self.depth.size + 100_000:
            raise InputError(
                f"depths from {self.depth[0]:g} to {self.depth[-1]:g} are too scattered for a step of {step:g}; "
                f"choose an interval with {interval_options()}"
            )
        grid = self.depth[0] + step * np.arange(count)
        if count == self.depth.size and np.abs(grid - self.depth).max() <= 0.1 * step:
            return self
        below = np.clip(np.searchsorted(self.depth, grid), 1, self.depth.size - 1)
        span = self.depth[below] - self.depth[below - 1]
        share = (grid - self.depth[below - 1]) / span
        nearest = np.where(share < 0.5, below - 1, below)
        on_sample = np.abs(grid - self.depth[nearest]) <= 0.01 * step
        in_gap = (span > 2.5 * step) | (share > 1)

        def resample(values: Floats) -> Floats:
            blended = values[below - 1] * (1 - share) + values[below] * share
            return np.where(on_sample, values[nearest], np.where(in_gap, np.nan, blended))

        return replace(
            self,
            depth=grid,
            curves=tuple(replace(curve, values=resample(curve.values)) for curve in self.curves),
            warnings=(*self.warnings, f"depths are irregular; curves were interpolated to a step of {step:g}"),
        )

    def to_lasio(self) -> LASFile:
        """The well as a ``lasio.LASFile``, with its header.

        >>> las = Well([10.0, 10.5], (Curve("GR", [40.0, 55.0], "API"),), name="A-1").to_lasio()
        >>> las.keys(), las.well.WELL.value, Well.from_lasio(las)["GR"].unit
        (['DEPT', 'GR'], 'A-1', 'API')
        """
        from tapes._files.bridges import to_lasio

        return to_lasio(self)

    @staticmethod
    def from_lasio(las: LASFile, *, depth_column: str | None = None, depth_unit: str | None = None) -> Well:
        """The well in a ``lasio.LASFile``. Depths and nulls are treated as in `read_well`, whose options these are."""
        from tapes._files.bridges import from_lasio

        return from_lasio(las, depth_column, depth_unit)

    def to_pandas(self) -> DataFrame:
        """The curves as a ``pandas.DataFrame`` whose index is DEPTH. Units and the header go into its ``attrs``.

        >>> frame = Well([10.0, 10.5], (Curve("GR", [40.0, 55.0], "API"),), "ft").to_pandas()
        >>> frame["GR"].to_dict(), frame.attrs["units"], Well.from_pandas(frame).depth_unit
        ({10.0: 40.0, 10.5: 55.0}, {'GR': 'API'}, 'ft')
        """
        from tapes._files.bridges import to_pandas

        return to_pandas(self)

    @staticmethod
    def from_pandas(frame: DataFrame, *, depth_column: str | None = None, depth_unit: str | None = None) -> Well:
        """The well in a ``pandas.DataFrame`` whose index or one of whose columns is the depth.

        Depths and nulls are treated as in `read_well`, whose options these are. Units come from ``attrs``, as
        `to_pandas` leaves them, or from column names such as ``GR (API)``.
        """
        from tapes._files.bridges import from_pandas

        return from_pandas(frame, depth_column, depth_unit)
