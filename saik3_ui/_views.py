"""`plot` and `listing`: each finds the verb that shows a result, and asks that verb's `view.py`.

A view has two functions. ``charts(result, **options)`` gives `Drawings`, and ``listing(result)`` the printer's text.
Nothing heavy is imported before it is needed, since the command starts by importing this.
"""

from __future__ import annotations

from importlib import import_module
from os import PathLike
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The verb that shows each type, by the type's package and name.
VIEWS = {
    "tapes": {"Well": "info", "Identification": "tape", "Learned": "tape", "Numbers": "tape"},
    "saik3_ui": {"Comparison": "compare"},
    "saik3": {"Result": "run"},
    "algol_ports": {
        "Layers": "block",
        "LogMatch": "match",
        "CoreMatch": "match",
        "ColumnMatch": "match",
        "Inversion": "invert",
        "Synthetic": "synth",
        "Correlation": "correlate",
        "CarriedTops": "correlate",
        "SyntheticField": "synth",
    },
}


def _view(subject: object) -> ModuleType:
    from tapes.common.checks import wrong_type

    for kind in type(subject).__mro__:
        if verb := VIEWS.get(kind.__module__.partition(".")[0], {}).get(kind.__name__):
            return import_module(f"saik3_ui._verbs.{verb}.view")
    names = [name for kinds in VIEWS.values() for name in kinds]
    raise wrong_type(subject, "the subject", f"a well or a result ({', '.join(names)})")


def plot(subject: object, chart: str = "chart", **options: object) -> Figure:
    """Draw a well or a result as the command does.

    Parameters
    ----------
    subject : Well or result
        A `tapes.Well`, or what a method such as `saik3.run`, `block_well`, `match_logs` or `invert` returned.
    chart : str
        Which chart, where the command writes several: the name of its file without ``.png``, such as
        ``"diagnostics"`` for an inversion.
    **options
        Those of the command that change only the picture, such as ``section`` for a correlation.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it, and its ``savefig`` writes it. It opens no window, and pyplot does not hold on to it.

    Examples
    --------
    >>> from tapes import Curve, Well
    >>> figure = plot(Well([100.0, 100.5, 101.0], [Curve("GR", [40, 55, 90], "API")], name="A-1"))
    >>> figure.get_suptitle()
    'A-1'
    """
    from inspect import signature

    from saik3_ui._shared.style import drawn
    from tapes.common.errors import InputError, WrongTypeError
    from tapes.common.names import check_name

    charts = _view(subject).charts
    known = list(signature(charts).parameters)[1:]
    if unknown := [name for name in options if name not in known]:
        raise WrongTypeError(f"this chart has no option {unknown[0]}; it has {', '.join(known) or 'none'}")
    drawings = charts(subject, **options)
    if not drawings:
        raise InputError(f"{type(subject).__name__} has no chart; saik3_ui.listing shows it")
    check_name(chart, drawings, "chart")
    return drawn(drawings[chart])


def listing(subject: object) -> str:
    """Print a well or a result as the command does in ``listing.txt``.

    Parameters
    ----------
    subject : Well or result
        As for `plot`. The listing of a well is what ``saik3 info`` shows.

    Returns
    -------
    str
        Pages of 60 lines and 120 columns. A form feed starts each page but the first.

    Examples
    --------
    >>> from tapes import Curve, Well
    >>> text = listing(Well([100.0, 100.5, 101.0], [Curve("GR", [40, 55, 90], "API")], name="A-1"))
    >>> text.split()[:3]
    ['SAIK3', 'INFO:', 'A-1']
    """
    text: str = _view(subject).listing(subject)
    return text


def write_pdf(text: str, path: str | PathLike[str], paper: str = "fanfold") -> None:
    """Write a listing as a PDF whose text can be searched, as the command's ``--pdf`` does.

    Parameters
    ----------
    text : str
        What `listing` returns, or the ``text`` of a machine's printer. A form feed turns the page.
    path : str or path
        The file to write.
    paper : str
        ``"fanfold"``, with green bars and sprocket holes (its look is assumed), or ``"a4"`` for an office printer.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     write_pdf("WELL A-1", Path(folder, "a.pdf"), "a4")
    ...     Path(folder, "a.pdf").read_bytes()[:4]
    b'%PDF'
    """
    from pathlib import Path

    from saik3_ui._shared import pdf
    from saik3_ui._shared.report import PAPERS, output_file
    from tapes.common.checks import check_type
    from tapes.common.names import check_name

    check_type(text, str, "text", "a listing", "get it with saik3_ui.listing(result)")
    check_type(path, (str, PathLike), "path", "a file's name")
    check_name(paper, PAPERS, "paper")
    with output_file(Path(path), []) as scratch:
        pdf.save(text, scratch, paper)
