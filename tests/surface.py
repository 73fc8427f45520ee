"""The public surface of the installed version, as plain data. At a release, `python -m tests.surface` records it."""

import argparse
import dataclasses
import inspect
import json
import re
from importlib import import_module
from pathlib import Path

from saik3_ui._cli import VERBS, verb_parser

# Users make these. Results are made by the package, and may gain fields.
MADE_BY_USERS = {
    *("Well", "Curve", "Code", "DataTape", "TapeLog", "LogInterval", "Machine", "Profile", "Listing", "MachineStop"),
    *("Rock", "Model", "Basis", "Bed", "Log", "Zone", "Site", "Frame"),
}


def arguments_of(function):
    """Such as ``well code= * salvage=``: the names in order, with = after each that has a default."""
    words = []
    for own in inspect.signature(function).parameters.values():
        if own.kind is own.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        stars = {own.VAR_POSITIONAL: "*", own.VAR_KEYWORD: "**"}.get(own.kind, "")
        words.append(stars + own.name + "=" * (own.default is not own.empty or bool(stars)))
    return " ".join(words)


def _members(kind):
    inherited = {name for base in kind.__mro__ if base.__module__ in ("builtins", "enum") for name in dir(base)}
    fields = [own.name for own in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return sorted(name for name in {*dir(kind), *fields} - inherited if not name.startswith("_"))


def python_surface(modules):
    """Each public name and member, with its arguments if it is to be called."""
    surface = {}
    for module in map(import_module, modules):
        for name in module.__all__:
            own, path = getattr(module, name), f"{module.__name__}.{name}"
            surface[path] = arguments_of(own) if inspect.isfunction(own) or name in MADE_BY_USERS else None
            for member in _members(own) if inspect.isclass(own) else ():
                value = getattr(own, member, None)
                surface[f"{path}.{member}"] = arguments_of(value) if inspect.isfunction(value) else None
    return surface


def _options(words, parser):
    positional = 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, own in action.choices.items():
                yield from _options(f"{words} {name}", own)
            continue
        positional += not action.option_strings
        facts = {
            "values": action.nargs,
            "required": action.required and action.nargs != "*",
            "repeats": isinstance(action, argparse._AppendAction),
            "choices": list(action.choices or ()),
        }
        facts = {key: fact for key, fact in facts.items() if fact or (key, fact) == ("values", 0)}
        for name in action.option_strings or [f"#{positional}"]:
            yield f"{words} {name}", facts


def command_surface():
    """Each option of each verb and action. Arguments without a name are #1, #2 and so on."""
    return {name: facts for verb in VERBS for name, facts in _options(verb, verb_parser(verb))}


def public_modules():
    page = (Path(__file__).parents[1] / "docs/api.md").read_text(encoding="utf-8").partition("## Public names")[2]
    return re.findall(r"^\| `([\w.]+)` \|", page, re.MULTILINE)


if __name__ == "__main__":
    parts = {"python": python_surface(public_modules()), "command": command_surface()}
    lines = {
        part: ",\n".join(f"{json.dumps(name)}: {json.dumps(facts)}" for name, facts in items.items())
        for part, items in parts.items()
    }
    print("{" + ",\n".join(f'"{part}": {{\n{text}\n}}' for part, text in lines.items()) + "}")
