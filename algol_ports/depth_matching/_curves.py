"""The curves of a well, checked and made ready for matching."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.depth_matching._signal import derivative, despiked, is_logarithmic, logarithm, smoothed, stride_of
from tapes import InputError, MethodError, Well
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.checks import as_names

FEWEST_SAMPLES = 32


def mnemonics(well: Well, names: str | Iterable[str], argument: str = "to") -> list[str]:
    """The well's own spelling of one name or of several, each once."""
    return list(dict.fromkeys(well[name].mnemonic for name in as_names(names, argument)))


def label_of(code: object) -> str:
    """The code of a rock type or a core run as text, which is empty where it is not known."""
    if isinstance(code, float | np.floating):
        return "" if np.isnan(code) else f"{code:.10g}"
    return "" if code is None else str(code).strip()


class Curves:
    """Curves at a constant step. `values` enter regressions; `smooth` are those on the working `grid`, without spikes.

    Those that are `differentiated` are replaced by their derivatives. A curve that does not vary is left out with a
    warning, unless it is `needed`.
    """

    def __init__(
        self, well: Well, names: Sequence[str], needed: Sequence[str] = (), differentiated: Sequence[str] = ()
    ) -> None:
        if not names:
            raise InputError(f"no curve to match to; name some with {option('--to')}")
        if well.depth.size < FEWEST_SAMPLES:
            raise MethodError(
                f"{well.depth.size} depths are too few to be matched; give an interval of {FEWEST_SAMPLES} or more"
            )
        regular = replace(well, curves=tuple(well[name] for name in names), warnings=()).regular()
        self.depth, self.step, stride = regular.depth, regular.step, stride_of(regular)
        self.grid = np.linspace(self.depth[0], self.depth[-1], self.depth.size)[::stride]
        self.warnings = list(regular.warnings)
        self.labels: dict[str, str] = {}
        self.values: dict[str, Floats] = {}
        self.smooth: dict[str, Floats] = {}
        self.logarithmic = {curve.mnemonic for curve in regular.curves if is_logarithmic(curve)}
        for curve in regular.curves:
            name = label = curve.mnemonic
            values = np.where(np.isfinite(curve.values), curve.values, np.nan)
            if name in self.logarithmic:
                values, label = logarithm(values), f"ln {name}"
            smooth = smoothed(despiked(values), stride)
            present = smooth[np.isfinite(smooth)]
            if present.size < FEWEST_SAMPLES or np.ptp(present) <= 1e-12 * np.abs(present).max():
                fault = "has too few values" if present.size < FEWEST_SAMPLES else "does not vary"
                where = f"{name} {fault} from {self.depth[0]:g} to {self.depth[-1]:g} {well.depth_unit}"
                if name in needed or (name == names[-1] and not self.values.keys() - set(needed)):
                    raise MethodError(f"{where}, so nothing can be matched; choose another curve or interval")
                self.warnings.append(f"{where}, and was left out")
                continue
            if name in differentiated:
                values, label = derivative(values, self.step), f"d {label}"
                smooth = derivative(smooth, self.step * stride)
            self.labels[name], self.values[name], self.smooth[name] = label, values, smooth

    def span(self, name: str, others: Sequence[str], *, anchored: bool) -> slice:
        """The points at which a curve can be compared with others. Where none stays in place, they share one span."""
        present = {other: np.isfinite(values) for other, values in self.smooth.items()}
        if anchored:
            shared = np.flatnonzero(present[name] & np.any([present[other] for other in others], axis=0))
        else:
            shared = np.flatnonzero(np.all(list(present.values()), axis=0))
        if shared.size < FEWEST_SAMPLES:
            raise MethodError(
                f"{name} and {', '.join(others)} have too few depths in common to be matched; choose other curves"
            )
        return slice(shared[0], shared[-1] + 1)
