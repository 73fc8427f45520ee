"""M. Dobróka's report on interval inversion (Miskolc, 2010). Each chapter has its own file."""

from saik3_ui._validation.dobroka import boundaries, field_wells, fields, polynomials, searches, sensitivities, texture

CHAPTERS = [
    chapter.recompute for chapter in (polynomials, sensitivities, texture, field_wells, boundaries, fields, searches)
]
