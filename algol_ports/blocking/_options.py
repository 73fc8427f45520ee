"""The options of `fit_steps`: which of them go together, and the model and the resolution that they describe."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._arguments import LevelSets
from algol_ports.blocking._chain import Chain, check_listable
from algol_ports.blocking._fit import Resolution
from algol_ports.blocking._free import FreeLevels
from algol_ports.blocking._logs import Floats, Logs
from algol_ports.blocking._models import Task, chain_of_rocks, steps_and_trend
from algol_ports.blocking._noise import Noise, estimate_noise
from algol_ports.blocking._trend import StepsAndTrend
from tapes import InputError
from tapes.common.checks import check_numbers

# A slow trend takes at least this many metres, and samples, to cross a log's range of four standard deviations.
_TREND_METRES, _TREND_SAMPLES = 10.0, 30.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Options:
    """As `fit_steps` describes them. Thicknesses are in samples."""

    thickness: float | None
    layers: int | None
    persistence: float | None
    penalty: float | None
    min_thickness: int | None
    heavy_tails: float | None
    levels: LevelSets | None
    rocks: ArrayLike | None
    prior: ArrayLike | None
    transitions: ArrayLike | None
    trend: bool
    slopes: ArrayLike | None
    survivors: int | None
    probability: bool
    samples_per_metre: float

    @property
    def _sloping(self) -> bool:
        return self.trend or self.slopes is not None

    @property
    def _weighs_states(self) -> bool:
        return self.prior is not None or self.transitions is not None

    def check(self) -> None:
        """Refuse a wrong value, and options that do not go together."""
        sizes = {name: getattr(self, name) for name in ("thickness", "penalty", "heavy_tails", "samples_per_metre")}
        counts = {name: getattr(self, name) for name in ("layers", "min_thickness", "survivors")}
        check_numbers(**sizes, **counts, persistence=self.persistence)
        for name, size in sizes.items():
            check.check_positive(size, name)
        for name, count in counts.items():
            check.check_count(count, name)
        check.check_persistence(self.persistence)
        self._check_company()

    def _check_company(self) -> None:
        check.check_at_most_one(
            thickness=self.thickness, layers=self.layers, persistence=self.persistence, penalty=self.penalty
        )
        check.check_at_most_one(levels=self.levels, rocks=self.rocks, penalty=self.penalty)
        check.check_at_most_one(trend=self._sloping, probability=self.probability)
        has_states = self.levels is not None or self.rocks is not None
        if self._weighs_states and not has_states:
            raise InputError("a prior or a transition matrix needs states; give levels or rocks as well")
        if self.slopes is None and (self.survivors or (self.trend and has_states)):
            raise InputError(
                "a trend between set levels, and its survivors, need slopes; give them, or use free levels"
            )
        for name in ("layers", "prior", "transitions"):
            check.check_at_most_one(slopes=self.slopes, **{name: getattr(self, name)})

    def check_room(self, samples: int) -> None:
        """Refuse layers that do not fit in so many samples."""
        layers, least = self.layers or 1, self.min_thickness or 1
        if layers * least > samples:
            raise InputError(
                f"{layers:,} layer(s) of at least {least:,} sample(s) do not fit in the {samples:,} "
                "samples that have a value; ask for fewer or thinner layers"
            )
        if self.thickness is not None and self.thickness < least:
            raise InputError(
                f"a mean thickness of {self.thickness:.4g} samples is below the least thickness of {least}; "
                "ask for thicker layers"
            )

    def check_matrix(self, chain: Chain) -> None:
        if chain.sets_thickness and (self.thickness, self.persistence) != (None, None):
            raise InputError(
                "the diagonal of the transition matrix sets the thickness; leave out the thickness and the "
                "persistence, or give a matrix from layer to layer, with zeros on its diagonal"
            )

    def given_model(self, logs: Logs, sets: list[int | Floats] | None) -> Chain | StepsAndTrend | None:
        """The model, if slopes or rocks describe it in full. Too many combinations of levels are refused here."""
        if self.slopes is not None:
            return steps_and_trend(sets, self.slopes, self.survivors, self.min_thickness)
        if self.rocks is not None:
            return chain_of_rocks(check.rocks_of(self.rocks, logs.values.shape[1]), self.prior, self.transitions)
        if sets is not None and self._weighs_states:
            states = math.prod(own if isinstance(own, int) else len(own) for own in sets)
            check_listable(states, len(sets), len(logs), dense=self.transitions is not None)
        return None

    def free_model(self, logs: Logs) -> FreeLevels:
        """The model of any level, whose residuals show the noise."""
        if not self._sloping:
            return FreeLevels()
        return FreeLevels(4 * np.sqrt(logs.variance) / max(_TREND_METRES * self.samples_per_metre, _TREND_SAMPLES))

    def _mean_thickness(self, samples: int) -> float | None:
        """That which was asked for, in one way or another."""
        if self.layers:
            return samples / self.layers
        return self.thickness if self.persistence is None else 1 / (1 - self.persistence)

    def task(self, logs: Logs, unknown: NDArray[np.bool_], free: FreeLevels) -> Task:
        """The noise and the resolution: as given, and for the rest as the logs show them."""
        mean = self._mean_thickness(len(logs))
        least = self.min_thickness if self.slopes is None else 1
        if unknown.any() or (mean is None and self.penalty is None):
            noise = estimate_noise(logs, unknown, free, least, self.samples_per_metre)
        else:
            noise = Noise(np.ones(unknown.size), len(logs), least or 1)
        mean = mean or noise.thickness
        # The default least thickness gives way to a finer resolution.
        thinnest = least or max(min(noise.thinnest, int(mean / 2)), 1)
        resolution = Resolution(min(mean, 1e12), thinnest, self.persistence, self.penalty, self.layers)
        return Task(logs, unknown, noise, resolution, tuned=self.thickness is not None and bool(unknown.any()))
