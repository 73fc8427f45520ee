"""The `saik3` command: picks the verb, loads only that one, and turns errors into exit codes."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from saik3_ui._shared.attendant import attendant
from saik3_ui._shared.terminal import tell

VERBS = {
    "demo": "run SAIK-3 on the built-in synthetic tape and show the listing",
    "gui": "open the workbench in a browser",
    "run": "SAIK-3: porosity, clay and saturation on the emulated ODRA-1204",
    "info": "show a well's curves, units, ranges, gaps and roles",
    "convert": "convert a well to LAS, CSV or paper tape",
    "tape": "punch, read, inspect, identify, learn and draw paper tape",
    "block": "layer modelling: fit step functions to logs (Vermes)",
    "match": "depth matching of logs, core or a lithological column (Szendrő)",
    "invert": "interval inversion of one well (Dobróka)",
    "correlate": "carry tops between wells, or invert them jointly (Dobróka)",
    "compare": "set SAIK-3's porosity beside the inversion's",
    "synth": "make synthetic logs from a model",
    "validate": "recompute the published figures",
    "batch": "apply a recipe to many wells",
}
_EPILOG = """\
`saik3 VERB --help` describes a verb.
Exit status: 0 success, 1 a mismatch in `validate`, 2 bad usage or input, 3 the method cannot give a result.
The `optima` tape code is provisional: the ODRA's own table has not been found."""


class Parser(argparse.ArgumentParser):
    """Reports bad usage as the project's own error, in one message."""

    def format_help(self) -> str:
        # The options that every verb shares come after its own.
        self._action_groups.sort(key=lambda group: {"output": 1, "reading": 2}.get(group.title or "", 0))
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        from tapes import InputError

        raise InputError(f"{message}; see `{self.prog} --help`")


def verb_parser(verb: str) -> Parser:
    """The parser of one verb. What it parses carries the verb's name and its `execute` function."""
    # The workbench runs the other verbs, and so stands above them.
    module = import_module("saik3_ui._workbench.command" if verb == "gui" else f"saik3_ui._verbs.{verb}.command")
    parser = Parser(
        prog=f"saik3 {verb}",
        description=module.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation that works today would break when an option is added.
        allow_abbrev=False,
    )
    parser.set_defaults(verb=verb, execute=module.execute)
    module.configure(parser)
    return parser


def _overview() -> str:
    verbs = "\n".join(f"  {verb:<10} {purpose}" for verb, purpose in VERBS.items())
    return f"usage: saik3 VERB [options]\n\nWell-log interpretation, old and new.\n\n{verbs}\n\n{_EPILOG}"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    verb, *arguments = (sys.argv[1:] if argv is None else argv) or [""]
    if verb in ("-h", "--help"):
        print(_overview())
        return 0
    if verb == "--version":
        from tapes.common.version import VERSION

        print(f"saik3 {VERSION}")
        return 0
    if verb not in VERBS:
        cause = f"unknown verb {verb!r}" if verb else "a verb is needed"
        tell(f"saik3: error: {cause}; choose from {', '.join(VERBS)}, or see `saik3 --help`")
        return 2

    from tapes import MethodError, Saik3Error
    from tapes.common.advice import command_wording

    try:
        with command_wording():
            args = verb_parser(verb).parse_args(arguments)
            if someone := attendant():
                someone.admit(vars(args))
            status: int = args.execute(args) or 0
        sys.stdout.flush()
    except Saik3Error as error:
        tell(f"saik3 {verb}: error: {error}")
        return 3 if isinstance(error, MethodError) else 2
    except BrokenPipeError:
        # The reader has seen enough. Python's last flush must not fail on the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        tell(f"saik3 {verb}: error: {error.filename or 'input or output'}: {error.strerror or error}")
        return 2
    except MemoryError as error:
        advice = getattr(error, "advice", "choose a shorter interval with --top and --base")
        tell(f"saik3 {verb}: error: out of memory; {advice}")
        return 3
    except KeyboardInterrupt:
        tell(f"saik3 {verb}: interrupted")
        return 130
    return status
