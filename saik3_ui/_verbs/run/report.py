"""What a run of SAIK-3 leaves in its output folder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from saik3 import Result, RockClass, Variant
from saik3.internal import PARAMETERS
from saik3_ui._shared.attendant import hand_over
from saik3_ui._shared.report import Report, grade_summary
from saik3_ui._shared.terminal import tell
from saik3_ui._verbs.run.view import charts, label_of
from tapes import write_well

_DECIMALS = 6


def _class_summary(rock: RockClass) -> dict[str, object]:
    lines = {
        plot.equation: {
            **dict(zip(("slope", "intercept"), plot.fitted or (None, None), strict=True)),
            "correlation": plot.correlation,
            "depths": int(plot.chosen.sum()),
            "used": plot.used,
        }
        for plot in rock._plots
    }
    return {
        **{name: getattr(rock, name) for name in ("share", *PARAMETERS, "origin", "similarity")},
        "scale": rock._scale,
        "lines": lines,
    }


def _machine_summary(result: Result) -> dict[str, object]:
    machine = result._machine
    return {
        "profile": machine.profile.name,
        "peak_core_words": result.peak_core_words,
        "seconds_in_1975": result.seconds_in_1975,
        **machine.counts,
        "core_map": [vars(region) for region in machine.core.map],
        "drum_map": [vars(region) for region in machine.drum.map],
        "console": result.console,
    }


def _write_variant(report: Report, variant: Variant, name: str, header: Mapping[str, str]) -> dict[str, object]:
    """Returns its part of the summary."""
    rounded = tuple(replace(curve, values=curve.values.round(_DECIMALS)) for curve in variant.well.curves)
    parameters = {
        f"{letter}_{parameter.upper()}": f"{getattr(rock, parameter):.5g} {rock.origin[parameter]}"
        for letter, rock in variant.classes.items()
        for parameter in PARAMETERS
    }
    header = {**header, "GRADE": str(variant.grade), **parameters}
    write_well(replace(variant.well, curves=rounded, header=header), report.path(name))
    tool = variant._tool
    return {
        "file": name,
        **grade_summary(variant.grade),
        "expected_error": variant._expected_error / 100,
        "control": variant.control,
        "calibration": tool
        and {
            "neutron_a": tool.level,
            "neutron_s": tool.slope,
            "depths": tool.used,
            "correlation": tool.correlation,
            "misfit": tool.misfit,
        },
        "classes": {letter: _class_summary(rock) for letter, rock in variant.classes.items()},
        **variant._corrections,
    }


def write_run(report: Report, result: Result, header: Mapping[str, str]) -> None:
    """`header` is that of the input."""
    taken = ", ".join(f"{mnemonic} as {log}" for log, mnemonic in result.curves.items())
    tell(f"took {taken}" + f"; step enlarged to {result.step:g}" * (result.step != result._requested_step))
    hand_over(result)
    report.listing_text = result.listing
    report.warnings += result.warnings
    report.warnings_ranked = True
    report.settings |= result.curves
    report.charts(charts(result))
    summaries = [
        _write_variant(report, variant, f"result{label_of(number)}.las", header)
        for number, variant in enumerate(result.variants, 1)
    ]
    for label, frames in result.punched.items():
        report.path(f"{label}.ptp").write_bytes(frames)
    if strokes := result._machine.plotter.strokes:
        from saik3_ui._verbs.run.plotter import plotter_svg

        report.path("plot.svg").write_text(plotter_svg(strokes), encoding="utf-8")
    well = result.variants[0].well
    report.summary |= {
        **grade_summary(result.grade),
        "curves": result.curves,
        "top": well.depth[0],
        "base": well.depth[-1],
        "depth_unit": well.depth_unit,
        "requested_step": result._requested_step,
        "step": result.step,
        "samples": result.samples,
        "variants": summaries,
        "machine": _machine_summary(result),
    }
