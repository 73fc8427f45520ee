"""What each kind of layer model is asked for, and what it hands back."""

from __future__ import annotations

from dataclasses import dataclass

from algol_ports.blocking._logs import Floats, Indices


@dataclass(frozen=True)
class Resolution:
    """How finely to cut, in rows of the logs. `thickness` is the prior mean; another field, if set, overrides it."""

    thickness: float
    thinnest: int = 1
    persistence: float | None = None
    penalty: float | None = None
    layers: int | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    """`fitted` has a row for each row of the logs. `prior_cost` is the cost that does not come from the residuals."""

    tops: Indices
    values: Floats
    fitted: Floats
    prior_cost: float
    exact: bool = True
    persistence: float | None = None
    penalty: float | None = None
    states: Indices | None = None
    trend: Floats | None = None
