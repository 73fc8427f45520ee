"""From the settings of a comparison to its report."""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from pathlib import Path

from saik3_ui._shared.report import Output, open_report
from saik3_ui._verbs.compare import view
from saik3_ui._verbs.compare.comparison import Standing, compare_wells
from saik3_ui._verbs.compare.settings import Settings
from tapes import InputError, Well, read_well, write_well


def _result(path: Path, mnemonic: str, verb: str) -> Well:
    well = read_well(path)
    if mnemonic not in well:
        raise InputError(
            f"{path} has no {mnemonic}, so `saik3 {verb}` did not write it; give run's result, then invert's"
        )
    return well


def _standing(path: Path) -> Standing:
    """That of a result whose summary still lies beside it."""
    try:
        summary = json.loads(path.with_name("summary.json").read_bytes())
        return Standing(len(summary["warnings"]), summary.get("grade"))
    except (OSError, ValueError, KeyError, TypeError):
        return Standing()


def perform(settings: Settings, output: Output) -> str:
    """Read the two results, compare them and write the report. Returns the line that sums it up."""
    paths = [path / "result.las" if path.is_dir() else path for path in (settings.old, settings.new)]
    old = _result(paths[0], "KPN", "run").between(settings.top, settings.base)
    found = compare_wells(old, _result(paths[1], "POR", "invert"), _standing(paths[0]), _standing(paths[1]))
    named = replace(found, well=replace(found.well, name=found.well.name or paths[0].name))
    with open_report(output, named.well.name, paths) as report:
        report.warn(*found.warnings)
        report.summary |= {name: asdict(own) for name, own in found.differences.items()}
        write_well(found.well, report.path("result.las"))
        report.listing_text = view.listing(named)
        report.charts(view.charts(named))
    porosity = found.differences["porosity"]
    return (
        f"porosity at {porosity.depths:,} depths: SAIK-3 {porosity.saik3_mean:.3f}, inversion "
        f"{porosity.modern_mean:.3f}, RMS difference {porosity.rms:.3f}"
    )
