"""First output segment: the listing [46, 49, 54]."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from emulator import Listing
from emulator.internal import COLUMNS, K, LinePrinter, Region, clock_face
from saik3._analyst.analysis import Analysis
from saik3._runtime.calibration import ToolFit
from saik3._runtime.control import LOGS, PARAMETERS, Setting
from saik3._runtime.cycle_record import CycleRecord
from saik3._runtime.findings import Variant
from saik3._runtime.job import Job
from saik3._runtime.wording import datum
from saik3.segments import descriptions, entry, headings, mathematics
from saik3.segments.depth_fitting import DepthFit
from saik3.segments.interpolation import Resampling
from saik3.segments.radiometry import Borehole, Unification
from tapes.common.arrays import Floats
from tapes.common.grade import Doubt, Grade, expected_error
from tapes.paper import DataTape, LogInterval, TapeLog

_entry = entry("printing")
_MOST_GRADES, _MOST_REMARKS = 6, 12  # on the title page
_BLOCKS_A_LINE = 25


class DiameterEffect(NamedTuple):
    """A line of the listing."""

    interval: str
    correlation: float
    coefficient: float
    corrected: bool
    doubtful: bool  # seen through a calibration that is not sound


class IntervalRecord(NamedTuple):
    role: str
    log: TapeLog
    interval: LogInterval
    resampling: Resampling
    joined: Unification


def _heading(tape: DataTape) -> str:
    return f"SAIK-3    ODRA-1204    well {tape.name or 'without a name'}"


def _first_remarks(tape: DataTape) -> list[str]:
    """Those that the title page has room for."""
    return list(takewhile(lambda remark: len(remark) <= COLUMNS, tape.remarks[:_MOST_REMARKS]))


@_entry
def title_page(job: Job, tape: DataTape, variants: Sequence[Variant]) -> str:
    """Page 1. It carries the grade, so it is printed last, and laid on top."""
    page = Listing(LinePrinter(_heading(tape)))
    for number, variant in enumerate(variants[:_MOST_GRADES], 1):
        page.paragraph(f"variant {number}, " * (len(variants) > 1) + variant.grade.line())
    lines = [*[""] * 4, *headings.banner(job), "", "", *headings.subtitle(job), "", "", "", f"well  {tape.name}", ""]
    page.printer.print_lines(line.center(COLUMNS) for line in (*lines, *_first_remarks(tape)))
    return page.printer.text


@_entry
def control_data(job: Job, tape: DataTape, keys: Mapping[int, str]) -> None:
    listing, printer = job.listing, job.machine.printer
    printer.heading, printer.pages = _heading(tape), 1  # the title page comes later
    printer.print_lines(remark.center(COLUMNS) for remark in tape.remarks[len(_first_remarks(tape)) :])
    listing.section("control data")
    taken = {role: f"{log.mnemonic}, {log.unit or 'no unit'}" for role, log in zip(LOGS, tape.logs, strict=False)}
    calibrated = job.neutron_in_porosity_units or job.control.neutron_s is not None
    taken["neutron"] += ": a calibrated tool" if calibrated else ": not calibrated"
    listing.facts((f"{role} log", taken.get(role, "none")) for role in LOGS)
    listing.facts([("SP, for the analyst only", job.control.sp or "none")])
    down = [f"{key} ({meaning})" for key, meaning in keys.items() if job.machine.console.key(key)]
    listing.facts([("keys down", ", ".join(down) or "none"), ("variants (ILWAR)", len(tape.variants) or 1)])
    listing.facts(
        (name, f"{value if isinstance(value, str) else format(value, '.8g'):<14}{'set' * (name in tape.control)}")
        for name, value in job.control.settings().items()
        if name not in (*LOGS, "sp")
    )


def _regions(job: Job, store: str, regions: Iterable[Region]) -> None:
    job.listing.printer.print()
    job.listing.table(
        [store, "first (octal)", "last (octal)", "first (decimal)", "words"],
        [(r.name, f"{r.address:06o}", f"{r.end - 1:06o}", r.address, r.words) for r in regions if r.words],
    )


@_entry
def memory_map(job: Job, tape: DataTape) -> None:
    machine, grid, unit = job.machine, job.layout.grid, tape.depth_unit
    job.listing.section("memory map")
    job.listing.facts(
        [
            ("machine profile", f"{machine.profile.name}, {machine.profile.core_words // K}K of core"),
            ("interval", f"{grid.top:.8g} to {grid.depths[-1]:.8g} {unit}"),
            ("quantization step", f"{grid.step:g} {unit}"),
            ("depths", f"{grid.samples}, of {grid.capacity} that the drum can hold"),
        ]
    )
    _regions(job, "drum", machine.drum.map)


@_entry
def unification(job: Job, records: Sequence[IntervalRecord]) -> None:
    job.listing.section("input and unification")
    job.listing.table(
        ["log", "top", "base", "step", "values", "resampling", "overlap", "gain", "offset", "correlation", "joined"],
        [
            (role, part.top, part.base, part.step, part.values.size, descriptions.resampling(job, done), *joined[:5])
            for role, _, part, done, joined in records
        ],
        ("", ".8g", ".8g", "g", "", "", "", ".4f", ".5g", ".3f", ""),
    )
    job.listing.paragraph(
        "A degree is that of the Lagrange polynomial. Where every working depth falls on a sample, the polynomial "
        "gives that sample back, so samples are simply kept or dropped, and nothing is averaged."
    )


@_entry
def variant_heading(job: Job, number: int, count: int, changes: Mapping[str, Setting]) -> None:
    job.machine.printer.new_page()
    job.listing.section(f"variant {number} of {count or 1}")
    job.listing.facts(changes.items())


@_entry
def corrections(
    job: Job,
    depth_fits: Sequence[DepthFit],
    hole: Borehole | None,
    density_passes: int,
    effects: Sequence[DiameterEffect],
) -> None:
    """`hole` is None without a caliper."""
    listing, control = job.listing, job.control
    listing.section("depth fitting and corrections")
    listing.table(
        ["log", "fitted to", f"shift, {job.depth_unit}", "correlation before", "after"],
        [(fit.log, fit.reference, fit.lag * job.layout.grid.step, fit.before, fit.after) for fit in depth_fits],
        ("", "", "g", ".3f", ".3f"),
    )
    listing.paragraph("Corrected(z) = recorded(z + shift), so a positive shift moves a log up.")
    listing.printer.print()
    if hole:
        borehole = (
            f"from {hole.nominal_diameter:.4g} in: "
            f"gamma {control.gamma_borehole:g}, neutron {control.neutron_borehole:g} an inch"
        )
    else:
        borehole = "none: no caliper"
    density = f"{density_passes} passes" if density_passes else "none: no absorption coefficient is set"
    listing.facts([("borehole correction", borehole), ("density correction", density)])
    for interval, correlation, coefficient, corrected, doubtful in effects:
        outcome = "not corrected, since a line failed" if doubtful else "no further correction"
        if corrected:
            outcome = f"neutron corrected again, by {coefficient:.4f} an inch"
        listing.facts([(f"diameter effect, {interval}", f"correlation {correlation:6.3f}: {outcome}")])


@_entry
def cycles(job: Job, records: Sequence[CycleRecord], classes: int) -> None:
    job.listing.section("autocalibration")
    rows = []
    for record in records:
        number, depths, found, outcome = *record[:3], descriptions.outcome(job, record)
        values = [getattr(found, name) if found and found.origin[name] != "assumed" else None for name in PARAMETERS]
        rows.append((number, depths, "+".join(map(str, found.iterations)) if found else "", *values, outcome))
    job.listing.table(["cycle", "depths", "NOGR", *PARAMETERS, "outcome"], rows, ".3g")
    job.listing.paragraph("NOGR counts the iterations under restrictions 1+2+3. A blank parameter was not found.")
    if missing := "ABC"[classes:]:
        which = f"classes {missing[0]} and {missing[1]} are" if len(missing) > 1 else f"class {missing} is"
        job.listing.paragraph(f"{which} left out: no further rock could be calibrated.")


@_entry
def tool(job: Job, fit: ToolFit) -> None:
    job.listing.section("calibration of the neutron, ln Kp = A - s In")
    job.listing.facts(
        [
            ("known porosities", f"at {fit.known} depths, of which the {fit.used} with least clay are used"),
            ("A (neutron_a)", fit.level),
            ("s (neutron_s)", fit.slope),
            ("correlation", f"{fit.correlation:.2f}"),
            ("typical misfit", f"{100 * fit.misfit:.1f} p.u."),
        ]
    )
    both = f"{datum('neutron_a', f'{fit.level:g}')} and {datum('neutron_s', f'{fit.slope:g}')}"
    job.listing.paragraph(f"For a neighbouring well, logged with the same tool in a like hole, give {both}.")


@_entry
def analysis(job: Job, found: Analysis) -> None:
    job.listing.section("rules in place of the lines (not in the original)")
    job.listing.facts(descriptions.analysis(job, found))


@_entry
def grade(job: Job, given: Grade, doubts: Sequence[Doubt]) -> None:
    """With the sources of error behind it."""
    job.listing.section(f"grade {given} (not in the original)")
    job.listing.facts([("expected error of porosity", f"{expected_error(doubts):.1f} p.u., from these:")])
    for doubt in doubts:
        if doubt.size >= 1:
            job.listing.paragraph(doubt.reason, f"{doubt.size:6.1f}  ")
    job.listing.printer.print()


@_entry
def parameters(job: Job, variant: Variant) -> None:
    listing, meanings = job.listing, descriptions.parameters(job)
    for letter, rock in variant.classes.items():
        listing.printer.keep_together(22)
        listing.section(
            f"parameters of class {letter}: {rock.share:.1%} of the depths, similarity {rock.similarity:.2f}"
        )
        listing.table(
            ["parameter", "value", "origin", "meaning"],
            [(name, getattr(rock, name), rock.origin[name], meanings[name]) for name in PARAMETERS],
            ".4g",
        )
        listing.printer.print()
        forms = {23: "dIn = a ln dIg + b", 24: "ln sigma = c ln dIg + d", 25: "ln(R/Rw) = e dIn + f"}
        listing.table(
            ["line", "form", "slope", "intercept", "correlation", "depths", "standing"],
            [
                (
                    plot.equation,
                    forms[plot.equation],
                    *(plot.fitted or (None, None)),
                    plot.correlation,
                    int(plot.chosen.sum()),
                    "sound" if plot.used else "rejected" if plot.fitted else "not found",
                )
                for plot in rock._plots
            ],
            ".4f",
        )
        scale = rock._scale
        listing.printer.print()
        listing.facts(
            [
                ("gamma scale, kCi = 1", "{ig_min:.5g} to {ig_max:.5g}".format(**scale)),
                ("neutron scale", "{in_min:.5g} to {in_max:.5g}".format(**scale)),
            ]
        )
        if "k_n" in scale:
            text = "kN {k_n:.3f} moves its top to {corrected_in_max:.5g}, where Kp1 is {corrected_kp1:.3g}"
            listing.facts([("neutron scale, kN = 1", text.format(**scale))])


def _columns(values: Floats, full_scale: float, width: int) -> Floats:
    return np.rint(np.clip(values / full_scale, 0, 1) * (width - 1))[:, None]


def _character_plot(neutron: Floats, resistivity: Floats, clay: Floats, saturation: Floats) -> list[str]:
    width, clay_width = headings.POROSITY_COLUMNS, headings.CLAY_COLUMNS
    blank = (".         " * 5)[:width] + "  " + (".         " * 3)[:clay_width]
    plot = np.tile(np.frombuffer(blank.encode(), np.uint8), (neutron.size, 1))
    porosities, clays = plot[:, :width], plot[:, -clay_width:]
    n, r = (_columns(values, headings.POROSITY_FULL_SCALE, width) for values in (neutron, resistivity))
    column = np.arange(width)
    porosities[(column > r) & (column < n) & (saturation > 0)[:, None]] = ord("*")
    porosities[column == r] = ord("R")
    porosities[column == n] = ord("N")
    clays[column[:clay_width] == _columns(clay, 1, clay_width)] = ord("C")
    text = plot.tobytes().decode()
    return [text[start : start + len(blank)] for start in range(0, len(text), len(blank))]


def _depth_format(job: Job) -> str:
    grid = job.layout.grid
    decimals = next((n for n in (2, 3) if round(grid.step, n) == grid.step and round(grid.top, n) == grid.top), 4)
    return f"%11.{decimals}f"


@_entry
def result_table(job: Job, variant: Variant) -> None:
    well = variant.well
    neutron, resistivity, clay, saturation, rock = (curve.values for curve in well.curves)
    hydrocarbons = mathematics.product(job, job.layout.neutron_porosity, job.layout.saturation)
    letters = [" ABC"[number] for number in np.nan_to_num(rock).astype(int).tolist()]
    numbers = np.column_stack([well.depth, neutron, resistivity, clay, saturation, hydrocarbons]).tolist()
    form = _depth_format(job) + "%7.3f" * 5 + "     %s  %s"
    plot = _character_plot(neutron, resistivity, clay, saturation)
    job.machine.printer.new_page()
    job.listing.ruled(
        headings.result_table(job, well.depth_unit),
        (
            (form % (*row, letter, line)).replace("nan", "  -")
            for row, letter, line in zip(numbers, letters, plot, strict=True)
        ),
    )


@_entry
def input_table(job: Job, tape: DataTape) -> None:
    """The raw logs, at the working step."""
    job.listing.section("input data")
    logs = [job.fetch(job.layout.raw[role]) for role in LOGS[: len(tape.logs)]]
    form = _depth_format(job) + "%20.6g" * len(logs)
    job.listing.ruled(
        headings.input_table(job, tape.depth_unit, [f"{log.mnemonic} {log.unit}" for log in tape.logs]),
        (
            (form % tuple(row)).replace("nan", "  -")
            for row in np.column_stack([job.layout.grid.depths, *logs]).tolist()
        ),
    )


@_entry
def trace(job: Job) -> None:
    """Each block as it began. Blocks that moved nothing share a line with the next that did."""
    job.machine.printer.new_page()
    job.listing.section("trace of the blocks of figures 5 to 8")
    rows, blocks = [], []
    for visit, following in pairwise([*job.trace, job.trace[-1]]):
        blocks.append(str(visit.block))
        moved = following.transfers - visit.transfers, following.words - visit.words
        if moved[0] or len(blocks) == _BLOCKS_A_LINE or visit is job.trace[-1]:
            rows.append(f"{' '.join(blocks):<76}{moved[0]:>16}{moved[1]:>12}")
            blocks = []
    heading = f"{'blocks':<76}{'drum transfers':>16}{'words':>12}"
    job.listing.ruled([heading, "-" * len(heading)], rows)


@_entry
def running_time(job: Job) -> float:
    """Print the use made of the machine up to this page, and return its seconds."""
    machine, listing = job.machine, job.listing
    counts, times = machine.counts, machine.times
    machine.printer.new_page()
    listing.section("use of the machine")
    _regions(job, "core", machine.core.map)
    machine.printer.print()
    listing.facts([("peak core", f"{machine.core.peak} of {machine.profile.core_words} words")])
    listing.facts([("segments brought into core", job.overlays.loads)])
    listing.facts((name.replace("_", " "), count) for name, count in counts.items())
    listing.section("calculation time")
    listing.facts((part, clock_face(seconds)) for part, seconds in times.items())
    listing.facts([("calculation time in all", clock_face(sum(times.values())))])
    listing.paragraph("An estimate for 1975: the times of arithmetic and of a drum word are assumed.")
    machine.printer.print_lines(["", "end"])
    return sum(times.values())
