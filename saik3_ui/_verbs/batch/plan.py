"""A recipe and a well's file make the commands of a job. Each is parsed here, so a mistake shows at once."""

from __future__ import annotations

import re
from argparse import Action
from collections.abc import Mapping
from pathlib import Path

from saik3_ui._verbs.batch.job import Command
from saik3_ui._verbs.batch.options import Options, actions_of, parser_of, words_of
from saik3_ui._verbs.batch.recipe import INPUT, RESULT, BlockLayers, Recipe, Step, within
from tapes import InputError
from tapes.common.names import check_name

_PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
# The other reading options describe the input's format, which a result.las does not share.
_INTERVAL = ("top", "base")


class _Resolver:
    """Fills in the placeholders of one command, and notes the files and the steps that it reads."""

    def __init__(self, home: Path, file: Path, earlier: list[str]) -> None:
        self._home, self._earlier = home, earlier
        self._values = {INPUT: str(file), "well": file.stem, "folder": str(file.parent)} | {
            name: name for name in earlier
        }
        self.files: list[str] = []
        self.needs: set[str] = set()

    def __call__(self, action: Action, text: str) -> str:
        if action.dest in ("out", "target"):
            return text
        names = _PLACEHOLDER.findall(text)
        for name in names:
            check_name(name, self._values, "placeholder")
        text = _PLACEHOLDER.sub(lambda found: self._values[found[1]], text)
        if names and names[0] in self._earlier:
            self.needs.add(names[0])
            self.files.append(text)
            return text
        # Some options take a file or a name: a model or a preset, a code table or a code.
        path = self._home / text
        either = action.dest in ("model", "code", "punch_code") or "FILE" in str(action.metavar)
        if action.type is Path or (either and (path.suffix or path.is_file())):
            if not names and not path.is_file():
                raise InputError(f"there is no file {path}; a recipe's paths start from its own folder")
            self.files.append(str(path))
            return str(path)
        return text


def _merged(general: Options, own: Options) -> dict[str, object]:
    """A well's own options over the step's. Tables, such as `set`, merge name by name."""
    options = dict(general)
    for key, value in own.items():
        usual = options.get(key)
        options[key] = usual | value if isinstance(usual, dict) and isinstance(value, dict) else value
    return options


def _command(step: Step, read: Options, own: Options, output: Options, resolve: _Resolver) -> Command:
    parser = parser_of(step.verb)
    known = actions_of(parser)
    options = {key: value for key, value in read.items() if key in known and (step.source == INPUT or key in _INTERVAL)}
    options |= _merged(step.options, own)
    if isinstance(options.get("tops"), BlockLayers) and (options.get("layers") or options.get("pointwise")):
        del options["tops"]
    options |= {"well": f"{{{INPUT}}}" if step.source == INPUT else f"{{{step.source}}}/{RESULT}", "out": step.name}
    if step.verb == "convert":
        options["target"] = f"{step.name}/{options['target']}"
    options |= {key: value for key, value in output.items() if value}
    words = words_of(parser, options, resolve)
    parser.parse_args(words)
    return Command(step.name, step.verb, tuple(words), tuple(resolve.files), frozenset(resolve.needs))


def plan(recipe: Recipe, name: str, file: Path, read: Options, output: Options) -> tuple[Command, ...]:
    """The commands for the well `name`. `read` and `output` are options of the batch's own command line."""
    own: Mapping[str, Options] = recipe.wells.get(name, {})
    read = {**recipe.read, **read, **own.get("read", {})}
    commands: list[Command] = []
    for number, step in enumerate(recipe.steps, 1):
        resolve = _Resolver(recipe.path.absolute().parent, file.absolute(), [command.step for command in commands])
        with within(f"{recipe.path}: step {number} ({step.verb}){f' of well {name}' if own else ''}"):
            commands.append(_command(step, read, own.get(step.name, {}), output, resolve))
    return tuple(commands)
