"""A page's settings. Each field knows its words in the command line, and leaves all checking to the command."""

from __future__ import annotations

import re
import shlex
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from bokeh.models import Button, CheckboxGroup, Column, Row, Select, TextAreaInput, TextInput

from saik3_ui._shared.options import number
from saik3_ui._workbench.parts.markup import Text, tag
from saik3_ui._workbench.work.job import Words
from saik3_ui._workbench.work.store import Store
from tapes import InputError
from tapes.internal.files import MAX_BYTES

_WIDE: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}
_MOST_NAMED = 4


def with_value(option: str, value: str) -> Words:
    """An option and its value. One that looks like an option is joined to it.

    >>> with_value("--top", "-5"), with_value("--gamma", "-x"), with_value("--rw", "")
    (['--top', '-5'], ['--gamma=-x'], [])
    """
    if not value:
        return []
    return [f"{option}={value}"] if value[0] == "-" and not re.fullmatch(r"-\d*\.?\d+", value) else [option, value]


def button(label: str, action: Callable[[], object], **options: Any) -> Any:
    model = Button(label=label, **_WIDE | options)
    model.on_click(lambda: action())
    return model


class Field:
    """A control whose `value` is a text. `option` takes it; or, with a `prefix`, PREFIX=VALUE."""

    def __init__(self, model: Any, option: str = "", prefix: str = "") -> None:
        self.model, self._option, self._prefix = model, option, prefix

    @property
    def value(self) -> str:
        return str(self.model.value).strip()

    @value.setter
    def value(self, value: str) -> None:
        self.model.value = value

    @property
    def number(self) -> float | None:
        try:
            return number(self.value)
        except ArgumentTypeError:
            return None

    def on_change(self, action: Callable[[], object]) -> None:
        self.model.on_change("value", lambda attr, old, new: action())

    def words(self) -> Words:
        prefix = f"{self._prefix}=" if self._prefix and self.value else ""
        return with_value(self._option, prefix + self.value) if self._option else []


class Entry(Field):
    def __init__(self, label: str, option: str = "", hint: str = "", *, prefix: str = "") -> None:
        super().__init__(TextInput(title=label, placeholder=hint, **_WIDE), option, prefix)


class Entries(Entry):
    """Several values with spaces between them, for an option that is repeated."""

    def words(self) -> Words:
        values = re.sub(r"\s*=\s*", "=", self.value).split()
        return [word for value in values for word in with_value(self._option, value.rstrip(",;"))]


class Further(Entry):
    """Any other options, as they would be typed."""

    def __init__(self, hint: str = "--help lists them") -> None:
        super().__init__("Further options", hint=hint)

    def words(self) -> Words:
        try:
            return [*shlex.split(self.value)]
        except ValueError as error:
            raise InputError(f"the further options cannot be read: {str(error).lower()}") from None


class Passage(Field):
    def __init__(self, label: str, hint: str = "", rows: int = 3) -> None:
        super().__init__(TextAreaInput(title=label, placeholder=hint, rows=rows, max_length=None, **_WIDE))


class Choice(Field):
    """`named` has the first values with their labels. The value "" leaves the option out."""

    def __init__(
        self, label: str, option: str, named: Mapping[str, str], others: Iterable[str] = (), *, prefix: str = ""
    ) -> None:
        self._named = dict(named)
        super().__init__(Select(title=label, value=next(iter(named), ""), **_WIDE), option, prefix)
        self.offer(others)

    def offer(self, values: Iterable[str]) -> None:
        options = self._named | {value: value for value in values if value not in self._named}
        self.model.options = list(options.items())
        if self.model.value not in options:
            self.value = next(iter(options), "")


class Ticks(Field):
    """Any of several names, as A,B. `label` stands above them."""

    def __init__(self, label: str, option: str = "", names: Sequence[str] = ()) -> None:
        self._boxes = CheckboxGroup(labels=list(names), inline=True, **_WIDE)
        self._boxes.html_attributes = {"role": "group", "aria-label": label}
        self._chosen: list[str] = []
        self._boxes.on_change("active", self._ticked)
        super().__init__(Column(children=[Text(tag("p.soft", label)).model, self._boxes], **_WIDE), option)

    def _ticked(self, attr: str, old: object, new: list[int]) -> None:
        self._chosen = [name for place, name in enumerate(self._boxes.labels) if place in new]

    @property
    def chosen(self) -> list[str]:
        return [name for name in self._boxes.labels if name in self._chosen]

    @property
    def value(self) -> str:
        return ",".join(self.chosen)

    @value.setter
    def value(self, value: str) -> None:
        self.choose(value.split(","))

    def choose(self, names: Sequence[str]) -> None:
        self._chosen = list(names)
        self.offer(self._boxes.labels)

    def offer(self, names: Sequence[str]) -> None:
        chosen = self._chosen
        self._boxes.update(labels=list(names), active=[place for place, name in enumerate(names) if name in chosen])
        self._chosen = chosen

    def on_change(self, action: Callable[[], object]) -> None:
        self._boxes.on_change("active", lambda attr, old, new: action())


class Switches(Field):
    """Options that are on or off. `options` has the words of each, by its label."""

    def __init__(self, options: Mapping[str, str]) -> None:
        self._options = list(options.values())
        super().__init__(CheckboxGroup(labels=list(options), **_WIDE))

    @property
    def value(self) -> str:
        return " ".join(map(str, sorted(self.model.active)))

    @value.setter
    def value(self, value: str) -> None:
        self.model.active = list(map(int, value.split()))

    def on_change(self, action: Callable[[], object]) -> None:
        self.model.on_change("active", lambda attr, old, new: action())

    def words(self) -> Words:
        return [word for place in sorted(self.model.active) for word in self._options[place].split()]


class Drop(Field):
    """A zone that takes files. assets/page.js sends them, and then puts their keys in the model's tags.

    Files that are `needed` can be replaced, but not removed.
    """

    def __init__(
        self, store: Store, label: str, option: str = "", hint: str = "", *, several: bool = False, needed: bool = False
    ) -> None:
        self._store, self._label, self._several, self._is_needed = store, label, several, needed
        self._hint = hint or "Drop a file here, or click"
        self._zone = Text()
        self._zone.model.on_change("tags", self._sent)
        self._remove = button("Remove", lambda: self.hold([]), sizing_mode="fixed", width=72, align="center")
        self._actions: list[Callable[[], object]] = []
        super().__init__(Row(children=[self._zone.model, self._remove], spacing=6, **_WIDE), option)
        self.hold([])

    def _sent(self, attr: str, old: object, new: list[Any]) -> None:
        _, problem, *keys = new
        if problem:
            self._draw(str(problem))
        else:
            self.hold([self._store.uploads[key] for key in keys])

    def _draw(self, problem: str = "") -> None:
        names = ", ".join(path.name for path in self.files[:_MOST_NAMED])
        names += f" and {len(self.files) - _MOST_NAMED} more" * (len(self.files) > _MOST_NAMED)
        sending = f"saik3Upload(this, '{self._zone.model.id}', {MAX_BYTES})"
        picker = tag("input", type="file", multiple=self._several or None, aria_label=self._label, onchange=sending)
        zone = tag("label.drop", self._label, tag("span.held", names or self._hint), picker)
        self._zone.set(zone, tag("p.problem", problem, role="alert") if problem else "")
        self._remove.visible = bool(self.files) and not self._is_needed

    def hold(self, files: Sequence[Path]) -> None:
        self.files = list(files)
        self._draw()
        for action in self._actions:
            action()

    @property
    def value(self) -> str:
        return "\n".join(map(str, self.files))

    @value.setter
    def value(self, value: str) -> None:
        self.hold([Path(line) for line in value.split("\n") if line])

    def on_change(self, action: Callable[[], object]) -> None:
        self._actions.append(action)

    def words(self) -> Words:
        return [self._option, *self.files] if self._option and self.files else []


F = TypeVar("F", bound=Field)


class Form:
    """Fields in a column. Their values are remembered under `name` and their place."""

    def __init__(self, store: Store, name: str) -> None:
        self.model = Column(spacing=8, **_WIDE)
        self._store, self._name = store, name
        self._parts: list[Field | Form] = []

    def _register(self, field: Field) -> None:
        key, memory = f"{self._name}/{len(self._parts)}", self._store.memory
        if key in memory:
            field.value = memory[key]
        field.on_change(lambda: memory.update({key: field.value}))
        self._parts.append(field)

    def add(self, field: F) -> F:
        self._register(field)
        self.put(field.model)
        return field

    def pair(self, *fields: F) -> tuple[F, ...]:
        """Fields side by side."""
        for field in fields:
            self._register(field)
        self.put(*(field.model for field in fields))
        return fields

    def put(self, *models: Any) -> None:
        """Add what is no field, such as buttons."""
        self.model.children.append(Row(children=list(models), spacing=8, **_WIDE) if len(models) > 1 else models[0])

    def heading(self, text: str) -> None:
        self.put(Text(tag("h2", text), margin=(4, 0, 0, 0)).model)

    def note(self, text: str) -> None:
        self.put(Text(tag("p.soft.small", text)).model)

    def part(self, choice: Field | None = None, *values: str) -> Form:
        """A form inside this one. With a `choice`, it is there only while that has one of `values`."""
        form = Form(self._store, f"{self._name}/{len(self._parts)}")
        self._parts.append(form)
        self.put(form.model)
        if choice:
            form.model.visible = choice.value in values
            choice.on_change(lambda: form.model.update(visible=choice.value in values))
        return form

    def words(self) -> Words:
        return [word for part in self._parts if part.model.visible for word in part.words()]
