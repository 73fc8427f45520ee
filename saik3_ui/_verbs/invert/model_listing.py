"""The parts of a listing that describe an inversion's model, and tables of layers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from algol_ports.inversion import Model
from algol_ports.inversion.internal import RESISTIVITIES, constant_titles, needed_constants
from emulator import Listing
from tapes.common.arrays import Floats

MOST_ROWS = 1000


def constants_in_use(model: Model) -> list[str]:
    """The names of the constants that the model states and that bear on its logs."""
    needed = {log: set(needed_constants(log, model.minerals, model.resistivity, model.sp)) for log in model.logs}
    used = {
        "SWR",
        "PMF",
        "PORSH",
        *(["SWEXP"] if model.tie_sx0 else []),
        *(name for own in needed.values() for name in own),
    }
    optional = {"SP": "SPCHC", "PORN": "SCHB", "NEUT": "SCHB", "AT": "CP", "RS": "BM BA BN RSHS", "RD": "BM BA BN"}
    used |= {name for log in model.logs for name in optional.get(log, f"{log}MF {log}CH").split()}
    return [name for name in constant_titles(model.minerals) if name in used and name in model.constants]


def _uncertainty(model: Model, name: str) -> str:
    error = model.uncertainty.get(name)
    return "" if error is None else f"x {math.exp(min(error, 20)):.2g}" if name in RESISTIVITIES else f"{error:g}"


def list_model(listing: Listing, model: Model) -> None:
    listing.section(f"Model: {model.name or 'unnamed'}")
    rules = [f"{model.balance} fills the rock to 1"] * bool(model.balance) + ["SX0 = SW^SWEXP"] * model.tie_sx0
    bounds = [f"{n} = {a:g}" if a == b else f"{n} {a:g} to {b:g}" for n, (a, b) in model.bounds.items()]
    bases = [
        f"{basis.kind} of degree {basis.degree} for {' '.join(basis.parameters) or 'all parameters'} in "
        + (f"layer {' '.join(map(str, basis.layers))}" if basis.layers else "all layers")
        for basis in model.bases
    ]
    facts = {
        "Solids": ", ".join(model.volumes),
        "Equations": f"resistivity {model.resistivity}, sonic {model.sonic}, SP {model.sp}",
        "Dependent parameters": "; ".join(rules),
        "Bounds other than the defaults": ", ".join(bounds),
        "Unknown zone parameters": ", ".join(f"{name} (one a {scope})" for name, scope in model.unknown.items()),
        "Series": "; ".join(bases),
    }
    listing.facts((name, text) for name, text in facts.items() if text)
    listing.printer.print()
    titles = constant_titles(model.minerals)
    rows = [
        (n, float(model.constants[n]), _uncertainty(model, n), model.origins.get(n, "given"), titles[n])
        for n in constants_in_use(model)
    ]
    listing.table(["Constant", "Value", "+-" * bool(model.uncertainty), "Origin", "Meaning"], rows, ".5g")
    for number, zone in enumerate(model.zones, 2):
        listing.printer.print()
        changes = [f"{name}={value:g}" for name, value in zone.constants.items()]
        changes += [f"{name}={low:g}..{high:g}" for name, (low, high) in zone.bounds.items()]
        listing.paragraph(" ".join(changes) or "as the first", f"Zone {number} from {zone.top:.8g}: ")


def list_layers(listing: Listing, layers: Mapping[str, Floats], names: Sequence[str], at_once: int = 10) -> None:
    """The columns `names` beside each layer's number, top and base, in as many tables as the page's width needs."""
    count = len(layers["TOP"])
    formats = {"TOP": ".2f", "BASE": ".2f", "PERM": ".3g", "MISFIT": ".2f", "FLAG": ".0f"}
    for first in range(0, len(names), at_once):
        if first:
            listing.printer.print()
        shown = ["TOP", "BASE", *names[first : first + at_once]]
        rows = zip(range(1, count + 1), *(layers[name][:MOST_ROWS].tolist() for name in shown), strict=False)
        headings = ["+-" if name.endswith("_SD") else name for name in shown]
        listing.table(["Layer", *headings], rows, ["d", *(formats.get(name, ".4f") for name in shown)])
    if count > MOST_ROWS:
        listing.paragraph(f"These are the first {MOST_ROWS:,} of {count:,}; layers.csv has all.")
