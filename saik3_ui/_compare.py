"""`compare`, for callers in Python. Nothing heavy is imported before it is called."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algol_ports.inversion import Inversion
    from saik3 import Result
    from saik3_ui._verbs.compare.comparison import Comparison


def compare(old: Result, new: Inversion) -> Comparison:
    """Set SAIK-3's porosity, clay and saturation beside the interval inversion's, as ``saik3 compare`` does.

    Neither is the truth. The bias is mean(old - new), and the RMS is sqrt(mean((old - new)²)), over the depths where
    both have a value.

    Parameters
    ----------
    old : saik3.Result
        A run of SAIK-3. Its first variant is taken.
    new : algol_ports.inversion.Inversion
        An inversion of the same well.

    Returns
    -------
    comparison
        Its ``well`` has both sets of curves at SAIK-3's depths, its ``to_pandas()`` gives a row of figures for each
        quantity, and it has ``warnings``. `plot` and `listing` show it.

    Examples
    --------
    >>> import saik3
    >>> from algol_ports.inversion import invert, preset, synthesize
    >>> model = preset("shaly-sand")
    >>> well = synthesize(model, seed=1).well
    >>> both = compare(saik3.run(well), invert(well, model))
    >>> both.to_pandas()["QUANTITY"].tolist()
    ['porosity', 'water', 'clay', 'hydrocarbons']
    """
    from algol_ports.inversion import Inversion
    from saik3 import Result
    from saik3_ui._verbs.compare.comparison import Standing, compare_wells
    from tapes.common.checks import check_type

    check_type(old, Result, "old", "the Result of saik3.run")
    check_type(new, Inversion, "new", "the Inversion that invert returns")
    standings = (Standing(len(own.warnings), getattr(own, "grade", None)) for own in (old, new))
    return compare_wells(old.variants[0].well, new.well, *standings)
