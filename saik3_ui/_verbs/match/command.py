"""Relative depth matching after D. Szendrő: of logs, of core plugs or of a lithological column, to logs.

The shift varies smoothly with depth, keeps the depths in order, and comes with a standard error. Where the data share
too little to be matched, nothing is written and the exit status is 3. `saik3 match KIND --help` lists the options.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter

from saik3_ui._shared.options import add_output_options
from saik3_ui._verbs.match import column, core, logs

_KINDS = {"logs": logs, "core": core, "column": column}


def configure(parser: ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
    for name, module in _KINDS.items():
        own = kinds.add_parser(
            name,
            help=(module.__doc__ or "").partition("\n")[0],
            description=module.__doc__,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.configure(own)
        add_output_options(own)


def execute(args: Namespace) -> None:
    _KINDS[args.kind].execute(args)
