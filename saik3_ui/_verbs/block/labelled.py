"""The wells that `saik3 block --learn` reads. A table may hold several, and may give its rocks as words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from algol_ports.blocking import Layers
from algol_ports.blocking.internal import name_of
from saik3_ui._shared.well_input import WellSource
from saik3_ui._verbs.block.settings import Settings, is_table
from tapes import InputError, Well
from tapes.common.names import excerpt, names_wells
from tapes.internal.files import ChoiceNeededError
from tapes.internal.tables import Table, read_table, to_numbers

_FIRST_CODE = 1_000_001.0  # of the words, beyond the numbers that a geologist would use beside them


class Labelled:
    """The `wells` of these files, and the `names` of those codes of `label` that stand for words."""

    def __init__(self, sources: Sequence[WellSource], label: str) -> None:
        self._label = label
        self._codes: dict[str, float] = {}
        self.names: dict[float, str] = {}
        self.wells = [well for source in sources for well in self._wells(source)]

    def _code(self, word: str) -> float:
        """The same for any case and spacing. The first spelling names the rock."""
        name = " ".join(word.split())
        code = self._codes.setdefault(name.casefold(), _FIRST_CODE + len(self._codes))
        self.names.setdefault(code, name)
        return code

    def _wells(self, source: WellSource) -> Iterator[Well]:
        table, words = None, {}
        if is_table(source.path):
            # What is wrong with the file, or with the label, is said when it is read as a well.
            with suppress(InputError):
                table = read_table(source.path, encoding=source.reading.encoding, sheet=source.reading.sheet)
                cells = list(dict.fromkeys(table.texts(self._label)))
                words = {word: self._code(word) for word in to_numbers(cells)[2].values()}
        try:
            yield replace(source.load(words=words), name=source.path.name)
        except ChoiceNeededError as choice:
            if table is None or choice.kind != "well":
                raise InputError(
                    f"{source.path} has several {choice.kind}s; write the labelled one to a file of its own, "
                    f"with `saik3 convert {choice.option}`"
                ) from None
            yield from _each_well(source, table, choice, words)


def _each_well(source: WellSource, table: Table, choice: ChoiceNeededError, words: Mapping[str, float]) -> list[Well]:
    cells = dict.fromkeys(table.texts(next(filter(names_wells, table.names))))
    names = [cell for cell in cells if any(part.startswith(f"{excerpt(cell)} (") for part in choice.parts)]
    return [replace(source, reading=replace(source.reading, frame=name)).load(words=words) for name in names]


def agreement(found: Layers, settings: Settings) -> float | None:
    """The share of the well's own labels, if it has any, that its column gives too."""
    if not settings.label or found.rocks is None:
        return None
    read = Labelled([settings.well], settings.label)
    well, names = read.wells[0], {**read.names, **settings.names}
    if settings.label not in well:
        return None
    truth = np.array([name_of(names.get(code, code)).casefold() for code in well[settings.label]])
    known = (truth != "") & (well.depth >= found.tops[0]) & (well.depth < found.bases[-1])
    ours = np.array([rock.casefold() for rock in found.rocks])[np.searchsorted(found.tops, well.depth, "right") - 1]
    return float(np.mean(ours[known] == truth[known])) if known.any() else None
