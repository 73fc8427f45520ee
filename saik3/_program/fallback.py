"""Between the machine and the analyst: the logs go out to the host, and its findings come back as reals."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from emulator import Real
from saik3._analyst.analysis import Analysis, Given, analyse, hydrogen_of_clay
from saik3._analyst.lithology import Lithology, Logs, read_lithology
from saik3._runtime.calibration import Clay, Entered, Failure, Scale
from saik3._runtime.depths import USABLE, Depths
from saik3._runtime.job import Job
from saik3.segments import parameters
from tapes.common.arrays import Floats


class Analyst:
    """Looks at the corrected logs as they are now, and only when first asked."""

    def __init__(self, job: Job, methodical: Depths) -> None:
        self._job, self._methodical = job, methodical
        self._usable = job.flags(job.depths.where(USABLE))

    @cached_property
    def lithology(self) -> Lithology:
        job, usable = self._job, self._usable
        gamma, counts, resistivity = (
            job.peek(job.layout.corrected[log])[usable] for log in ("gamma", "neutron", "resistivity")
        )
        sp = None if job.sp is None else job.sp[usable]
        step = job.layout.grid.step * job.metres_per_unit
        studied = job.flags(self._methodical)[usable]
        logarithm = np.log(np.maximum(resistivity, 1e-4))
        return read_lithology(Logs(gamma, counts, logarithm, sp, studied, step, job.neutron_in_porosity_units))

    def on_grid(self, values: Floats) -> Floats:
        """Values of the usable depths, with gaps at the other working depths."""
        spread = np.full(self._usable.size, np.nan)
        spread[self._usable] = values
        return spread

    @cached_property
    def given(self) -> Given:
        job, control = self._job, self._job.control
        tool, w = parameters.known_tool(job), parameters.known_w(job)
        return Given(
            m=control.m or parameters.DEFAULTS["m"],
            alpha=control.alpha or parameters.DEFAULTS["alpha"],
            rw=control.rw,
            rmf=control.rmf,
            w=w and float(w),
            kp1=control.kp1,
            w_kp1=control.w_kp1,
            tool=tool and (float(tool[0]), float(tool[1])),
        )

    @cached_property
    def _analysis(self) -> Analysis:
        return analyse(self.lithology, self.given)

    def clay(self, failure: Failure) -> Clay:
        """What stands in for lines 23 and 24."""
        job, found, given, rock = self._job, self._analysis, self.given, self.lithology
        readings = rock.clean_gamma, job.control.dig_min, rock.shale.gamma, found.clay_reading, rock.tight_end
        assumed = ["alpha", "sigma_clay"]
        if given.tool is None:
            assumed += ["m", "w", "kp1"]
        elif not found.w_is_read:
            assumed.append("w")
        missing = tuple(name for name in assumed if (given.w if name == "w" else getattr(job.control, name)) is None)
        scale = Scale(*map(job.real, readings))
        if scale.gamma_clay <= scale.gamma_lowest:  # the SP told the shale, and gamma nothing
            scale = scale._replace(gamma_clay=job.real(float(rock.logs.gamma.max())))
        return Clay(
            scale=scale,
            alpha=job.real(given.alpha),
            sigma_clay=job.real(job.control.sigma_clay or found.sigma_clay),
            w=job.real(found.w),
            neutron_slope=job.real(found.neutron_slope),
            origin=dict.fromkeys(assumed, "assumed"),
            failure=failure._replace(assumed=missing),
            entered=Entered(found, self.on_grid(found.clay), self.on_grid(found.may_be_pay.astype(np.float64))),
        )

    def w(self, clay: Clay) -> tuple[Real, float]:
        """w and its relative error, where lines 23 and 24 hold, and line 25 fails or has no Rw."""
        assert clay.neutron_slope is not None
        w, error = hydrogen_of_clay(
            self.lithology, self.given, float(clay.neutron_slope), float(clay.scale.neutron_clay)
        )
        return self._job.real(w), error
