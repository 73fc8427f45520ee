"""What one variant finds, as the output segments print it and as the caller gets it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from saik3._runtime.calibration import ToolFit
from saik3._runtime.control import PARAMETERS
from saik3._runtime.plots import CrossPlot
from tapes import Well
from tapes.common.grade import Grade
from tapes.common.results import Columns, Shown, Tabular


@dataclass(frozen=True, kw_only=True, eq=False)
class RockClass(Shown):
    """The parameters of one of the rock classes A, B and C.

    Attributes
    ----------
    share : float
        Of the interpreted depths.
    m : float
        The cementation and saturation exponent.
    alpha : float
        The exponent of clay in the gamma reading.
    w : float
        The hydrogen index of clay.
    kp1 : float
        The porosity at the highest neutron reading.
    sigma_clay : float
        The conductivity of clay, in S/m.
    rw : float
        The resistivity of the water, in ohm.m.
    origin : dict
        For each of those six: "fitted", "given", "calibrated" or "assumed".
    similarity : float
        How well the three logs agree with the model at its depths, from 0 to 1.

    Examples
    --------
    >>> import saik3
    >>> rock = saik3.run(saik3.synthetic_well(), {"rw": 0.05}).variants[0].classes["A"]
    >>> rock.rw, rock.origin["rw"], rock.origin["m"]
    (0.05, 'given', 'fitted')
    """

    share: float
    m: float
    alpha: float
    w: float
    kp1: float
    sigma_clay: float
    rw: float
    origin: Mapping[str, str]
    similarity: float
    _scale: Mapping[str, float] = field(repr=False)
    _plots: tuple[CrossPlot, ...] = field(repr=False)

    def _facts(self) -> Mapping[str, object]:
        values = {name: f"{getattr(self, name):.3g} {self.origin[name]}" for name in PARAMETERS}
        return {"share": f"{self.share:.0%}", **values}


@dataclass(frozen=True, kw_only=True, eq=False)
class Variant(Tabular):
    """The interpretation under one set of control data.

    Its tables, for ``to_pandas``, are "result", "classes" and "logs".

    Attributes
    ----------
    control : dict
        All control data that have a value. After a calibration they include ``neutron_a`` and ``neutron_s``.
    classes : dict
        A `RockClass` for each letter.
    well : Well
        The curves KPN (porosity), KPR (water-filled porosity), CI (clay), KRG (hydrocarbon saturation) and CLASS.
    logs : Well
        The input logs, corrected and at the working depths.
    grade : str
        "good", "fair" or "poor". Its attributes ``reason`` and ``advice`` say why, and what would improve it.

    Examples
    --------
    >>> import saik3
    >>> variant = saik3.run(saik3.synthetic_well(), {"rw": 0.05}).variants[0]
    >>> variant.well.mnemonics, variant.grade.reason
    (('KPN', 'KPR', 'CI', 'KRG', 'CLASS'), 'all three lines held')
    """

    control: Mapping[str, float | str]
    classes: Mapping[str, RockClass]
    well: Well
    logs: Well
    grade: Grade
    _expected_error: float = field(repr=False)
    _tool: ToolFit | None = field(repr=False)
    _corrections: Mapping[str, object] = field(repr=False)

    def _facts(self) -> Mapping[str, object]:
        depth = self.well.depth
        return {
            "grade": f"{self.grade}: {self.grade.reason}",
            "well": self.well.name or "without a name",
            "depths": f"{depth[0]:g} to {depth[-1]:g} {self.well.depth_unit}",
            "classes": ", ".join(f"{letter} {rock.share:.0%}" for letter, rock in self.classes.items()),
        }

    def _tables(self) -> Mapping[str, Columns]:
        def curves(well: Well) -> Columns:
            return {"DEPTH": well.depth, **{curve.mnemonic: curve.values for curve in well.curves}}

        names = "share", *PARAMETERS, "similarity"
        rocks = {name.upper(): [getattr(rock, name) for rock in self.classes.values()] for name in names}
        return {
            "result": curves(self.well),
            "classes": {"CLASS": list(self.classes), **rocks},
            "logs": curves(self.logs),
        }
