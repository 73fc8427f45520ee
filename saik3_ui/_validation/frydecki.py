"""J. Frydecki and Z. Dębski's paper on SAIK-3, 1975.

It prints no result, only the sizes of its machine and program, and equations. The sizes are read off the memory map of
a run: they show that the model is built to the paper. For an equation the published value is the true parameter of an
exact rock, and the computed one is what the program's own segment makes of that rock's three lines.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from emulator import Machine
from emulator.internal import K
from saik3 import Rock, run, synthetic_well
from saik3.internal import Calibration, Clay, ClayLines, Control, Job, Line, Scale, conductivity
from saik3.segments import parameters
from saik3_ui._validation.figure import CLAIM, RECOVERY, Figure, count, not_reproducible
from tapes.common.arrays import Floats

SOURCE = "Frydecki and Dębski"
_ROCK = Rock(m=1.8, alpha=0.9, w=0.35, kp1=0.02, sigma_clay=0.3, rw=0.05)
_K_CLAY = 0.8  # the true dIg at the top of an uncorrected gamma scale
_DIG_MIN = 0.01


def _sizes() -> Iterator[Figure]:
    machine = run(synthetic_well(samples=200))._machine
    drum, core = machine.drum.map, {region.name: region.words for region in machine.core.map}
    segments = [region for region in drum if region.name.startswith("segment")]
    for quantity, published, computed in (
        ("core, K", 176, machine.core.words.size / K),
        ("drums, K", 128, machine.drum.words.size / K),
        ("drum below the system area, K", 90, drum[-1].address / K),
        ("library, K", 20, sum(segment.words for segment in segments) / K),
        ("data space, K", 70, segments[0].address / K),
        ("main program, cells", 6000, core["main program"]),
        ("segments", 12, len(segments)),
        ("vectors on the drum", 12, [region.name for region in drum].index("free")),
    ):
        yield count(SOURCE, CLAIM, "memory", quantity, published, computed)
    yield not_reproducible(
        SOURCE, CLAIM, "memory", "address of SOT and MASON, K", "the system area is one block here", 120
    )


def _line(job: Job, x: Floats, y: Floats) -> Line:
    slope, intercept = map(job.real, np.polyfit(x, y, 1))
    return Line(slope, intercept, job.real(0), x.size, np.corrcoef(x, y)[0, 1], job.real(x.mean()), x.std())


def _relative_neutron(hydrogen: Floats) -> Floats:
    """Equation 21."""
    return np.log(_ROCK.w / hydrogen) / math.log(_ROCK.w / _ROCK.kp1)


def _calibration(*, straightened: bool) -> tuple[float, Calibration]:
    """kCi, and the parameters after scale correction. Gamma reads true dIg, and the neutron dIn."""
    job = Job(Machine())
    job.control = Control(rw=_ROCK.rw)
    clay, porosity = np.linspace(0.1, 1, 40), np.linspace(0.03, 0.3, 40)
    gamma, neutron = clay**_ROCK.alpha, _relative_neutron(_ROCK.w * clay)
    k_clay = _line(job, np.log(gamma / _K_CLAY), neutron)
    k_clay_found = (k_clay.intercept / k_clay.slope).exp()
    scale = Scale(*map(job.real, (_DIG_MIN, _DIG_MIN, _K_CLAY, 0, 1))).corrected(k_clay_found)
    gain, offset = map(float, scale.gamma_terms)
    x = np.log(gain * gamma + offset)
    tight = conductivity(clay, 0 * clay, _ROCK) / ((6 - clay) / 5 if straightened else 1)
    lines = ClayLines(scale, _line(job, x, neutron), _line(job, x, np.log(tight)))
    water = _line(job, _relative_neutron(porosity), np.log(conductivity(0 * porosity, porosity, _ROCK)))
    found = parameters.clay_from_lines(job, lines)
    assert isinstance(found, Clay)
    return k_clay_found, parameters.solve(job, found, lines, water, None)


def _identities() -> Iterator[Figure]:
    def identity(equation: int, quantity: str, true: float, computed: float) -> Figure:
        basis = "rounding of the machine's arithmetic"
        return Figure(SOURCE, RECOVERY, f"equation {equation}", quantity, true, float(computed), 1e-8 * true, basis)

    k_clay, exact = _calibration(straightened=True)
    yield identity(26, "m = -a e/c", _ROCK.m, exact.m)
    yield identity(27, "alpha = 1/c", _ROCK.alpha, exact.alpha)
    yield identity(28, "kCi = exp(b/a)", _K_CLAY, k_clay)
    yield identity(29, "sigma clay = 9/5 exp(d - b c/a)", _ROCK.sigma_clay, exact.sigma_clay)
    yield identity(30, "w/Kp1 = exp(-c/a)", _ROCK.w / _ROCK.kp1, exact.w / exact.kp1)
    yield identity(31, "w = exp(c f/(a e))", _ROCK.w, exact.w)
    yield identity(32, "Kp1 = exp(c (f + e)/(a e))", _ROCK.kp1, exact.kp1)
    yield identity(38, "corrected Igmax", 1.0, exact.scale.gamma_clay)
    _, curved = _calibration(straightened=False)
    yield identity(26, "m, in the full rock", _ROCK.m, curved.m)
    yield identity(27, "alpha, in the full rock", _ROCK.alpha, curved.alpha)


def figures() -> list[Figure]:
    results = not_reproducible(
        SOURCE, CLAIM, "whole paper", "interpreted wells", "the paper prints no numerical result"
    )
    return [*_sizes(), *_identities(), results]
