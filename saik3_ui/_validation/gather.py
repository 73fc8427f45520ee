"""Finds the modules of this package that offer `figures()`, and runs them."""

from __future__ import annotations

import pkgutil
from collections import Counter
from collections.abc import Callable, Sequence
from importlib import import_module

from saik3_ui import _validation
from saik3_ui._validation.figure import AGREES, DIFFERS, NOT_REPRODUCIBLE, Figure
from tapes import InputError, Saik3Error

Recompute = Callable[[], list[Figure]]


def _modules() -> dict[str, Recompute]:
    names = sorted(found.name for found in pkgutil.iter_modules(_validation.__path__))
    modules = {name: import_module(f"{_validation.__name__}.{name}") for name in names}
    return {name: module.figures for name, module in modules.items() if callable(getattr(module, "figures", None))}


def _author(module: str) -> str:
    return module.partition("_")[0]


def gather(authors: Sequence[str] = (), progress: Callable[[float], None] = lambda share: None) -> list[Figure]:
    """The figures of these authors, by default of all. A module's name begins with its source's first author."""
    modules = _modules()
    known = sorted({_author(name) for name in modules})
    if unknown := [author for author in authors if author not in known]:
        raise InputError(f"unknown source {unknown[0]!r}; choose from {', '.join(known)}")
    chosen = [name for name in modules if not authors or _author(name) in authors]
    figures: list[Figure] = []
    for done, name in enumerate(chosen, 1):
        try:
            figures += modules[name]()
        except Saik3Error as error:
            # No reason excuses this one, so it fails the validation, and the other sources are still reported.
            figures.append(Figure(name, "all", f"the computation stopped: {error}", None, None, None))
        progress(done / len(chosen))
    return figures


def tally(figures: Sequence[Figure]) -> dict[str, int]:
    """How many figures have each status, and how many of them fail."""
    counts = Counter(figure.status for figure in figures)
    statuses = {status: counts[status] for status in (AGREES, DIFFERS, NOT_REPRODUCIBLE)}
    return statuses | {"failed": sum(figure.fails for figure in figures)}


def passed(figures: Sequence[Figure]) -> bool:
    """Whether something was checked, and all that should agree does."""
    return any(figure.status == AGREES for figure in figures) and not any(figure.fails for figure in figures)
