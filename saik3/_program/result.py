"""What a run returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from emulator import Machine
from saik3._runtime.findings import Variant
from tapes import Curve
from tapes.common.arrays import Floats
from tapes.common.grade import Grade
from tapes.common.results import Columns, Tabular

RESULT_CURVES = {
    "KPN": "porosity from radiometry",
    "KPR": "water-filled porosity from resistivity",
    "CI": "clay content",
    "KRG": "hydrocarbon saturation",
    "CLASS": "rock class, 1 for A, 2 for B, 3 for C",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Tabular):
    """A whole run of SAIK-3.

    Its tables, for ``to_pandas``, are those of its first variant: "result", "classes" and "logs".

    Attributes
    ----------
    grade : str
        "good", "fair" or "poor": the worst of its variants'. Its ``reason`` and ``advice`` tell more.
    variants : tuple of Variant
        The interpretations, with their curves and parameters. Usually there is one.
    warnings : tuple of str
        The worst first.
    step, samples
        The working step, after any enlargement, and the number of working depths.
    curves : dict
        The name of the curve that was taken for each log.
    listing : str
        What the line printer printed.
    console : tuple of str
        What the monitor typed.
    punched : dict
        The frames of each tape that was punched, by a label such as "result" or "input-2".
    peak_core_words, drum_transfers, seconds_in_1975
        The use made of the machine. The time is an estimate.

    Examples
    --------
    >>> import saik3
    >>> result = saik3.run(saik3.synthetic_well(samples=4000), {"rw": 0.05})
    >>> result.grade, result.step, result.curves["neutron"]
    ('good', 0.5, 'NEUT')
    """

    step: float
    samples: int
    curves: Mapping[str, str]
    variants: tuple[Variant, ...]
    grade: Grade
    listing: str
    console: tuple[str, ...]
    punched: Mapping[str, bytes]
    warnings: tuple[str, ...]
    peak_core_words: int
    drum_transfers: int
    seconds_in_1975: float
    _requested_step: float = field(repr=False)
    _machine: Machine = field(repr=False)

    def _facts(self) -> Mapping[str, object]:
        facts = {**self.variants[0]._facts(), "grade": f"{self.grade}: {self.grade.reason}", "step": self.step}
        return facts | ({"variants": len(self.variants)} if len(self.variants) > 1 else {})

    def _tables(self) -> Mapping[str, Columns]:
        return self.variants[0]._tables()


def result_curves(vectors: Mapping[str, Floats]) -> tuple[Curve, ...]:
    return tuple(
        Curve(name, vectors[name], "" if name == "CLASS" else "v/v", text) for name, text in RESULT_CURVES.items()
    )
