"""A well: curves on one ascending depth scale."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tapes.common.advice import interval_options
from tapes.common.arrays import Floats, frozen_vector
from tapes.common.errors import InputError
from tapes.common.names import matching
from tapes.common.units import METRES_PER_UNIT

if TYPE_CHECKING:
    from lasio import LASFile
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Curve:
    """One log. NaN is a missing value. `warnings` says what was inferred or repaired in it."""

    mnemonic: str
    values: Floats
    unit: str = ""
    description: str = ""
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen_vector(self.values, f"curve {self.mnemonic}"))


@dataclass(frozen=True, eq=False)
class Well:
    """Curves on one strictly ascending depth scale.

    `header` holds the source's other well and parameter items, and `warnings` what its reader inferred or repaired.

    >>> well = Well(np.array([10.0, 10.5, 11.0]), (Curve("GR", np.array([40.0, 55.0, 90.0]), "API"),))
    >>> well.step, well.between(10.5, None)["gr"].values.tolist()
    (0.5, [55.0, 90.0])
    """

    depth: Floats
    curves: tuple[Curve, ...]
    depth_unit: str = "m"
    name: str = ""
    header: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        depth = frozen_vector(self.depth, "depth")
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "curves", tuple(self.curves))
        if not np.isfinite(depth).all() or (np.diff(depth) <= 0).any():
            raise InputError("depths must be finite and strictly ascending; sort them and drop the repeated ones")
        if self.depth_unit not in METRES_PER_UNIT:
            raise InputError(f"unknown depth unit {self.depth_unit!r}; use one of {', '.join(METRES_PER_UNIT)}")
        for curve in self.curves:
            if curve.values.size != depth.size:
                raise InputError(f"curve {curve.mnemonic} has {curve.values.size} values for {depth.size} depths")

    def __getitem__(self, mnemonic: str) -> Curve:
        """The curve of this name, in any letter case. Curves that a file names alike are GR:1, GR:2 and so on."""
        found = [self.curves[place] for place in matching(mnemonic, self.mnemonics)]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"curve name {mnemonic} is ambiguous; choose from {', '.join(c.mnemonic for c in found)}")
        raise InputError(f"the well has no curve {mnemonic}; it has {', '.join(self.mnemonics) or 'none'}")

    def __contains__(self, mnemonic: str) -> bool:
        return bool(matching(mnemonic, self.mnemonics))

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
