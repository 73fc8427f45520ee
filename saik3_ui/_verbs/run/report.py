"""What a run of SAIK-3 leaves in its output folder."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from emulator import Listing
from saik3 import Result, RockClass, Variant
from saik3.internal import PARAMETERS
from saik3_ui._shared.report import Report
from saik3_ui._shared.terminal import tell
from tapes import write_well

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def class_lines(variant: Variant) -> list[str]:
    return [
        f"class {letter} ({rock.share:.0%}): "
        + ", ".join(f"{name} {getattr(rock, name):.3g} {rock.origin[name]}" for name in PARAMETERS)
        for letter, rock in variant.classes.items()
    ]


def _chart(variant: Variant, title: str, warnings: int) -> Figure:
    from saik3_ui._verbs.run.chart import draw

    advice = [f"Read the {warnings} warning(s) in the listing"] * bool(warnings)
    return draw(variant, title, "\n".join([*class_lines(variant), *advice]))


def write_run(report: Report, result: Result, header: Mapping[str, str]) -> None:
    """`header` is that of the input. Variants after the first get -2, -3 and so on in their files' names."""
    tell("took " + ", ".join(f"{mnemonic} as {log}" for log, mnemonic in result.curves.items()))
    report.listing = Listing(result._machine.printer)
    report.warnings += result.warnings
    report.settings |= result.curves
    summaries = []
    for number, variant in enumerate(result.variants, 1):
        label, well = f"-{number}" * (number > 1), variant.well
        rounded = tuple(replace(curve, values=curve.values.round(_DECIMALS)) for curve in well.curves)
        parameters = {
            f"{letter}_{name.upper()}": f"{getattr(rock, name):.5g} {rock.origin[name]}"
            for letter, rock in variant.classes.items()
            for name in PARAMETERS
        }
        write_well(replace(well, curves=rounded, header={**header, **parameters}), report.path(f"result{label}.las"))
        title = f"SAIK-3: {well.name or 'well without a name'}" + f", variant {number}" * (len(result.variants) > 1)
        report.chart(partial(_chart, variant, title, len(result.warnings)), f"chart{label}.png")
        classes = {letter: _class_summary(rock) for letter, rock in variant.classes.items()}
        summaries.append(
            {"file": f"result{label}.las", "control": variant.control, "classes": classes, **variant._corrections}
        )
    for label, frames in result.punched.items():
        report.path(f"{label}.ptp").write_bytes(frames)
    if strokes := result._machine.plotter.strokes:
        from saik3_ui._verbs.run.plotter import plotter_svg

        report.path("plot.svg").write_text(plotter_svg(strokes), encoding="utf-8")
    well = result.variants[0].well
    report.summary |= {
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
