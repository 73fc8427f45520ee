"""Carried tops and a joint inversion, for `saik3_ui.plot` and `saik3_ui.listing`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from algol_ports.inversion.field import CarriedTops, Correlation
from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.correlate import tables
from saik3_ui._verbs.correlate.listing import list_correlation
from saik3_ui._verbs.correlate.tops_listing import list_carried
from tapes import InputError
from tapes.common.checks import as_names
from tapes.common.names import check_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNFLATTENED = "none"


def check_flatten(flatten: str | None, names: Sequence[str]) -> None:
    if flatten is not None:
        check_name(flatten, dict.fromkeys([*names, _UNFLATTENED]), "top to flatten on:")


def _cross_section(result: Correlation, title: str, chosen: list[int]) -> Figure:
    from saik3_ui._verbs.correlate.chart import Section, cross_section

    shown = result.sites, chosen, result.model, result.surfaces, result.layers, result.depths, result.picks
    flagged = [well for well, fit in enumerate(result.fits) if fit.stands_out]
    return cross_section(title, Section(*shown, [fit.computed for fit in result.fits], flagged))


def _tied_section(result: CarriedTops, title: str, chosen: list[int], flatten: str | None) -> Figure:
    from saik3_ui._verbs.correlate.tops_chart import surest_top, tied_section

    if flatten is None:
        return tied_section(title, result, chosen, surest_top(result, chosen))
    return tied_section(title, result, chosen, result.names.index(flatten) if flatten in result.names else None)


def drawings(
    result: Correlation | CarriedTops,
    subject: str = "",
    section: Sequence[str] | None = None,
    flatten: str | None = None,
    grid: tables.Grid | None = None,
) -> Drawings:
    """The section, and over an area the maps."""
    chosen = tables.named_wells(result.sites, section) if section else tables.default_section(result)
    title = f"{'Correlation' if isinstance(result, Correlation) else 'Tops'} of {subject + ': ' if subject else ''}"
    title += tables.layout_of(result)
    nodes = cache(lambda: grid or tables.grid_of(result))

    def maps(thickness: bool) -> Figure:
        from saik3_ui._verbs.correlate.maps import structure_maps, thickness_maps

        return (thickness_maps if thickness else structure_maps)(title, result, nodes(), chosen)

    if isinstance(result, CarriedTops):
        check_flatten(flatten, result.names)
        found = {"chart": partial(_tied_section, result, title, chosen, flatten)}
    elif flatten is None:
        found = {"chart": partial(_cross_section, result, title, chosen)}
    else:
        raise InputError("only a section of carried tops can be flattened; leave out `flatten`")
    if tables.dimensions_of(result) == 2:
        found["structure"] = partial(maps, False)
        if result.depths.shape[1] > 1:
            found["thickness"] = partial(maps, True)
    return found


def charts(
    result: Correlation | CarriedTops, section: Sequence[str] | None = None, flatten: str | int | None = None
) -> Drawings:
    wells = None if section is None else as_names(section, "section")
    return drawings(result, "", wells, None if flatten is None else str(flatten))


def listing(result: Correlation | CarriedTops) -> str:
    pages, facts = new_listing("correlate", tables.layout_of(result), result.warnings), [("Wells", len(result.sites))]
    if isinstance(result, CarriedTops):
        list_carried(pages, result, facts)
    else:
        list_correlation(pages, result, facts)
    return pages.printer.text
