"""A recipe's options as the words of a command line. The verb's own parser says what there is."""

from __future__ import annotations

from argparse import Action, ArgumentParser, _AppendAction, _SubParsersAction
from collections.abc import Callable, Mapping
from functools import cache

from saik3_ui._cli import Parser, verb_parser
from saik3_ui._shared.options import add_reading_options
from tapes import InputError
from tapes.common.names import check_name

Options = Mapping[str, object]
# Takes an option's action and one of its values, and gives the value to pass.
Resolve = Callable[[Action, str], str]


@cache
def parser_of(verb: str) -> ArgumentParser:
    """The parser of a verb of one word or two, such as `match logs`."""
    first, _, second = verb.partition(" ")
    if not second:
        return verb_parser(first)
    kinds = next(action for action in parser_of(first)._actions if isinstance(action, _SubParsersAction))
    parser: ArgumentParser = kinds.choices[second]
    return parser


@cache
def reading_parser() -> ArgumentParser:
    parser = Parser(prog="saik3 batch")
    add_reading_options(parser)
    return parser


def _argument_key(action: Action) -> str:
    return action.dest if action.dest in ("well", "target") else str(action.metavar or action.dest).lower()


def actions_of(parser: ArgumentParser) -> dict[str, Action]:
    """The options by their key in a recipe: `--max-shift` is `max_shift`, and an argument CORE is `core`."""
    return {
        name.lstrip("-").replace("-", "_"): action
        for action in parser._actions
        for name in action.option_strings or [_argument_key(action)]
        if action.dest != "help"
    }


def check_keys(parser: ArgumentParser, options: Options) -> None:
    known = [key for key in actions_of(parser) if key not in ("well", "out")]
    for key in options:
        if key in ("well", "out"):
            raise InputError(f"the batch sets {key} itself; leave it out, and use `from` to choose a step's input")
        check_name(key, known, "option")


def _text(key: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{key} takes text or numbers, not {str(value).lower()}")
    return str(value)


def _values(key: str, value: object, action: Action) -> list[str]:
    """One text for each time that the option is given."""
    if isinstance(value, dict):
        items = [f"{name}={','.join(_items(key, item))}" for name, item in value.items()]
    elif isinstance(value, list):
        items = [",".join(_items(key, item)) for item in value]
    else:
        items = [_text(key, value)]
    return items if isinstance(action, _AppendAction) or action.nargs is not None else [",".join(items)]


def _items(key: str, value: object) -> list[str]:
    return [_text(key, item) for item in (value if isinstance(value, list) else [value])]


def words_of(parser: ArgumentParser, options: Options, resolve: Resolve) -> list[str]:
    """The command line that says what `options` say. The order of the keys does not matter.

    >>> words_of(reading_parser(), {"salvage": True, "null": [-1, 0], "top": 90.5}, lambda action, text: text)
    ['--top=90.5', '--null=-1', '--null=0', '--salvage']
    """
    arguments: list[str] = []
    words: list[str] = []
    for key, action in actions_of(parser).items():
        value = options.get(key, False)
        if value is False:
            if action.required and not action.option_strings:
                raise InputError(f"{key} is missing; add it")
            continue
        option = f"--{key.replace('_', '-')}"
        if action.nargs == 0:
            if value is not True:
                raise InputError(f"{key} is a switch; write true or false, not {value!r}")
            words.append(option)
        elif value is True and action.nargs == "?":
            words.append(option)
        else:
            texts = [resolve(action, text) for text in _values(key, value, action)]
            if not action.option_strings:
                arguments += texts
            elif action.nargs in (None, "?"):
                words += [f"{option}={text}" for text in texts]
            else:
                words += [option, *texts]
    return arguments + words
