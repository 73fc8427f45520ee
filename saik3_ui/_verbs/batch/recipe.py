"""The recipe file: its steps, how they chain, and the options of single wells. docs/batch.md has the format."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from saik3_ui._verbs.batch.options import Options, check_keys, parser_of, reading_parser
from tapes import InputError
from tapes.common.names import check_name
from tapes.internal.files import naming, output_suffix, read_bytes, read_lines

RECIPE_FORMAT = 1
INPUT, RESULT = "input", "result.las"
_VERBS = ("run", "block", "match logs", "match core", "match column", "invert", "compare", "convert", "info")
_RESERVED = (INPUT, "read", "well", "folder")


class BlockLayers(str):
    """The layers of an earlier `block`, which `invert` takes unless it is told of other layers."""


@dataclass(frozen=True)
class Step:
    """`name` is also the step's folder. It reads the well that the step `source` made, or the `INPUT`."""

    name: str
    verb: str
    source: str
    options: Options

    @property
    def makes_well(self) -> bool:
        if self.verb == "convert":
            return self.options["target"] == RESULT
        return self.verb in ("match logs", "run", "block", "invert")


@dataclass(frozen=True)
class Recipe:
    """`wells` maps a well's name to its own options, by step name or `read`."""

    path: Path
    read: Options
    steps: tuple[Step, ...]
    wells: Mapping[str, Mapping[str, Options]]


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put a place in the recipe before the message of any error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _table(value: object, form: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{value!r} is not a table; write it as {form}")
    return value


def _options(value: object, form: str) -> dict[str, Any]:
    table = _table(value, form)
    options = {key.replace("-", "_"): item for key, item in table.items()}
    if len(options) < len(table):
        raise InputError("an option is given twice, with - and with _; keep one")
    return options


def _name(wanted: object, verb: str, taken: Sequence[str]) -> str:
    if wanted is None:
        stem = verb.split()[0]
        names = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 2)))
        return next(name for name in names if name not in taken)
    if not isinstance(wanted, str) or not re.fullmatch("[a-z][a-z0-9_-]{0,63}", wanted):
        raise InputError(f"the name {wanted!r} must be of small letters, digits, - and _, and start with a letter")
    if wanted in (*taken, *_RESERVED):
        raise InputError(f"the name {wanted!r} is taken; choose another")
    return wanted


def _last(steps: Sequence[Step], *verbs: str) -> str | None:
    return next((step.name for step in reversed(steps) if step.verb in verbs), None)


def _step(table: object, earlier: Sequence[Step]) -> Step:
    """A step with its links to the earlier ones filled in."""
    options = _options(table, "[[step]]")
    verb = options.pop("verb", None)
    if verb not in _VERBS:
        cause = "verb is missing" if verb is None else f"{verb!r} is no verb for one well"
        raise InputError(f"{cause}; choose from {', '.join(_VERBS)}")
    name = _name(options.pop("name", None), verb, [step.name for step in earlier])
    makers = [step for step in earlier if step.makes_well]
    usual = _last(makers, "run") if verb == "compare" else _last(makers, "match logs", "convert")
    source = options.pop("from", usual or INPUT)
    if source not in (sources := [INPUT, *(step.name for step in makers)]):
        raise InputError(f"from = {source!r} names no earlier step that makes a well; choose from {', '.join(sources)}")
    check_keys(parser_of(verb), options)
    if verb == "convert":
        target = options.setdefault("target", RESULT)
        if not isinstance(target, str) or Path(target).name != target:
            raise InputError(f"target {target!r} must be a file's name alone: it is written in the step's folder")
        output_suffix(Path(target))
    if verb == "invert" and "tops" not in options and (block := _last(earlier, "block")):
        options["tops"] = BlockLayers(f"{{{block}}}/layers.csv")
    if verb == "compare" and (invert := _last(earlier, "invert")):
        options.setdefault("modern", f"{{{invert}}}/{RESULT}")
    return Step(name, verb, source, options)


def _steps(tables: object) -> tuple[Step, ...]:
    if not isinstance(tables, list) or not tables:
        raise InputError('a recipe needs one or more [[step]] tables, each with a verb, such as verb = "run"')
    steps: list[Step] = []
    for number, table in enumerate(tables, 1):
        with within(f"step {number}"):
            steps.append(_step(table, steps))
    if _last(steps, "run") and _last(steps, "invert") and not _last(steps, "compare"):
        steps.append(_step({"verb": "compare"}, steps))
    return tuple(steps)


def _own_options(table: object, steps: Sequence[Step]) -> dict[str, Options]:
    parsers = {"read": reading_parser()} | {step.name: parser_of(step.verb) for step in steps}
    own: dict[str, Options] = {}
    for name, options in _table(table, "[well.NAME.STEP]").items():
        check_name(name, parsers, "step")
        own[name] = _options(options, "[well.NAME.STEP]")
        check_keys(parsers[name], own[name])
        if "target" in own[name]:
            raise InputError("target is the same for all wells; give it in the step")
    return own


def read_recipe(path: Path) -> Recipe:
    """Read a recipe and check its names. The values are checked when a well's job is planned."""
    with naming(path):
        try:
            content = tomllib.loads("\n".join(read_lines(read_bytes(path), None, [])))
        except tomllib.TOMLDecodeError as error:
            advice = "text needs quotes, and a decimal a point" if path.suffix == ".toml" else "name the recipe first"
            raise InputError(f"not a TOML recipe: {error}; {advice}") from None
        version = content.get("format_version", RECIPE_FORMAT)
        if type(version) is not int or version < 1:
            raise InputError(f"format_version must be a whole number from 1, not {version!r}")
        if version > RECIPE_FORMAT:
            raise InputError(f"the recipe has format {version}, and this saik3 reads {RECIPE_FORMAT}; update saik3")
        for key in content:
            check_name(key, ("format_version", "read", "step", "well"), "key")
        with within("[read]"):
            read = _options(content.get("read", {}), "[read]")
            check_keys(reading_parser(), read)
        steps = _steps(content.get("step"))
        wells = {}
        for name, table in _table(content.get("well", {}), "[well.NAME.STEP]").items():
            with within(f"well {name}"):
                wells[name] = _own_options(table, steps)
    return Recipe(path, read, steps, wells)
