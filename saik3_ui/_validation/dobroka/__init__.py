"""M. Dobróka's report on interval inversion (Miskolc, 2010). Each chapter has its own file.

Our copy has lost its response equations. The tests break each of the seven of part I in turn, and the validation
notices each. It also needs these readings, which were derived from the same tables that they reproduce. Each holds for
every row that it concerns.

- VSD is an unknown of its own in homogeneous layers of one well, and is left out of tables I 15, 16 and 18. The volumes
  in tables I 5 and II 5 do not add up to 1. With the material balance, table I 15 is off by up to 0.13. S = 0.19 is the
  mean with VSD; table I 18 alone gives 0.22.
- Digits are often cut off. A correlation that the text calls full prints as 0.99, and of the 64 values of tables I 15
  and 18, 62 lie beyond their print.
- The polynomials' argument is (z − 8)/4, from 0 to 2. It gives the 16 errors of layer 3 in table I 5.
- Table I 6 correlates relative changes: its signs are ours times those of the two coefficients. I 16 has no signs.
- Derivatives are forward differences with a step of 0.001. The text says that they are numerical. This step gives 180
  of the 182 errors and correlations of tables I 5 and 6. Exact derivatives give 82, and are off by up to 0.13.
- The well of table I 8 has Archie's equation, and layers of 40, 46 and 13 depths. The Indonesian equation makes the
  error of SW in the shale under a third of the printed one. Three layers' 15 errors give the two thicknesses.
- A model distance in part I is absolute. The formula is lost, but section II 1.3 makes its own "relative too", and
  relative distances are up to twelve times those of table I 12.
- The model distance of section II 1.3 is a mean over 24 unknowns. Table II 5 then gives 2.78 %, for the text's 2.774 %.
- The fields have the Saraband equation as printed. The three errors of the shale in table II 11 then come within 23 %.
  With part I's equation one is off by a factor of two.

Tables I 5, 6 and 8, and II 11 and 14, print estimates beside their errors. There we apply the report's covariance
formula to the product's response equations at those estimates. Two rows check that `invert` and `correlate` use the
same formula, but with exact derivatives. Tables I 15, 16 and 18 come from `invert` itself.

The seeded runs use the default optimiser, since 40 random searches would be slow. One run each of cases I 1.4 and II
1.3 shows that the genetic algorithm, with the report's settings, ends at the same optimum.
"""

from saik3_ui._validation.dobroka import boundaries, field_wells, fields, polynomials, searches, sensitivities, texture

CHAPTERS = [
    chapter.recompute for chapter in (polynomials, sensitivities, texture, field_wells, boundaries, fields, searches)
]
