"""M. Dobróka's report on interval inversion (Miskolc, 2010): part I, and chapter 1 of part II. A file a chapter."""

from __future__ import annotations

from saik3_ui._validation.dobroka import boundaries, field_wells, polynomials, sensitivities, texture
from saik3_ui._validation.figure import Figure


def figures() -> list[Figure]:
    chapters = (polynomials, sensitivities, texture, boundaries, field_wells)
    return [figure for chapter in chapters for figure in chapter.recompute()]
