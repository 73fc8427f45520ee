"""A run of SAIK-3, for `saik3_ui.plot` and `saik3_ui.listing`, and in a few lines for the terminal."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from saik3 import Result, Variant
from saik3.internal import PARAMETERS
from saik3_ui._shared.report import Drawings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def label_of(number: int) -> str:
    """Variants after the first get -2, -3 and so on in their files' names."""
    return f"-{number}" * (number > 1)


def parameter_lines(variant: Variant) -> list[str]:
    lines = [
        f"class {letter} ({rock.share:.0%}): "
        + ", ".join(f"{name} {getattr(rock, name):.3g} {rock.origin[name]}" for name in PARAMETERS)
        for letter, rock in variant.classes.items()
    ]
    if tool := variant._tool:
        lines.append(f"neutron calibration, ln Kp = A - s In: neutron_a={tool.level:g} neutron_s={tool.slope:g}")
    return lines


def _chart(variant: Variant, number: int | None) -> Figure:
    from saik3_ui._verbs.run.chart import draw

    title = f"SAIK-3: {variant.well.name or 'well without a name'}" + f", variant {number}" * bool(number)
    return draw(variant, title, "\n".join(parameter_lines(variant)))


def charts(result: Result) -> Drawings:
    return {
        f"chart{label_of(number)}": partial(_chart, variant, number if len(result.variants) > 1 else None)
        for number, variant in enumerate(result.variants, 1)
    }


def listing(result: Result) -> str:
    return result.listing
