"""Headings that are not one plain row: those delimited otherwise than the data, and those of two rows."""

from __future__ import annotations

import re

from tapes.common.names import depth_rank
from tapes.common.units import bare_unit, split_heading, unit_of

_QUOTED = re.compile(r"""(['"])(.*?)\1""")
_DELIMITERS = (r"\t", r";", r",", r"\|", r"\s{2,}|\t", r"\s+(?![\s(\[])", r"[\s,;|]+")


def split_to_width(text: str, width: int) -> list[str] | None:
    """The cells of a line, by whichever delimiter gives as many as the data have.

    >>> split_to_width("Depth (m)  GR (API) RHOB", 3), split_to_width("'depth m' 'GR'", 2), split_to_width("A B", 3)
    (['Depth (m)', 'GR (API)', 'RHOB'], ['depth m', 'GR'], None)
    """
    text = text.strip()
    if len(quoted := _QUOTED.findall(text)) == width:
        return [name.strip() for _, name in quoted]
    for delimiter in _DELIMITERS:
        if len(cells := re.split(delimiter, text)) == width:
            return [cell.strip(" \t'\"") for cell in cells]
    return None


def _is_mnemonic(heading: str) -> bool:
    from tapes.common.roles.naming import parse_name
    from tapes.common.roles.vocabulary import built_in

    name = split_heading(heading)[0]
    entry = built_in().mnemonics.get(parse_name(name).stem)
    return depth_rank(name) == 0 or (entry is not None and entry.certain and (name.isupper() or len(name) < 5))


def joined_headings(upper: list[str], lower: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The names, the units and the descriptions in two rows. A merged upper cell stands only in its first column.

    >>> joined_headings(["Depth", "Resistivity", "", "Gamma"], ["m", "LLS", "LLD", "ray"])
    (['Depth', 'LLS', 'LLD', 'Gamma ray'], ['m', '', '', ''], ['', 'Resistivity', 'Resistivity', ''])
    """
    width = max(len(upper), len(lower))
    upper, lower = (cells + [""] * (width - len(cells)) for cells in (upper, lower))
    groups = list(upper)
    for place in range(1, width):
        if not upper[place] and lower[place] and lower[place - 1] and depth_rank(groups[place - 1]) is None:
            groups[place] = groups[place - 1]
    columns = []
    for group, own in zip(groups, lower, strict=True):
        (group_name, group_unit), (own_name, own_unit) = split_heading(group), split_heading(own)
        if not own or (group and (unit_of(own) or bare_unit(own) != own)):
            columns.append((group, bare_unit(own), ""))
        elif not group or _is_mnemonic(own):
            columns.append((own, "" if own_unit else group_unit, group_name))
        elif _is_mnemonic(group) and groups.count(group) == 1:
            columns.append((group, "" if group_unit else own_unit, own_name))
        else:
            columns.append((f"{group_name} {own_name}", own_unit or group_unit, ""))
    names, units, descriptions = map(list, zip(*columns, strict=True))
    return names, units, descriptions
