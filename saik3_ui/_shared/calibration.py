"""The table of known porosities that `--calibrate` names."""

from __future__ import annotations

from argparse import ArgumentParser
from pathlib import Path

from saik3_ui._shared.table_input import TableReading, stated_unit
from tapes import InputError
from tapes.common.known_porosity import KnownPorosity, known_porosity
from tapes.common.neutron import KINDS
from tapes.common.units import METRES_PER_UNIT, split_heading, unit_of


def add_neutron_options(parser: ArgumentParser) -> None:
    """`--calibrate` and `--neutron-kind`. The verb adds the options for reading tables."""
    add = parser.add_argument_group("the neutron log").add_argument
    add("--neutron-kind", choices=KINDS, help="what it records (default: told from its name, unit and behaviour)")
    add(
        "--calibrate",
        type=Path,
        metavar="FILE",
        help="calibrate it on a table of known porosities, with the columns DEPTH and POROSITY",
    )


def load_known_porosity(path: Path, reading: TableReading, depth_unit: str) -> tuple[KnownPorosity, tuple[str, ...]]:
    """The porosities as fractions, at depths in `depth_unit`; and the reader's warnings."""
    table = reading.load(path)
    depth, porosity = table.numbers("DEPTH"), table.numbers("POROSITY")
    warnings = table.warnings
    if (unit := stated_unit(table, "DEPTH")) not in (None, depth_unit):
        depth = depth * METRES_PER_UNIT[str(unit)] / METRES_PER_UNIT[depth_unit]
        warnings += (f"the depths of {path.name} are in {unit}, and are turned into the well's {depth_unit}",)
    place = table.place("POROSITY")
    units = unit_of("".join(table.units[place : place + 1])), unit_of(split_heading(table.names[place])[1])
    try:
        return known_porosity((depth, porosity), True if "%" in units and (porosity > 1).any() else None), warnings
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
