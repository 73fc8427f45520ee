"""Open the workbench: all the methods in a browser, with logs that can be zoomed and boundaries that can be dragged.

It starts a server for this computer alone, and prints its address. The address holds a secret, so keep it to yourself.
Ctrl-C stops the server and removes its files: download the results that you want to keep. It needs the extra `gui`.
"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from importlib.util import find_spec
from pathlib import Path

from saik3_ui._shared.options import whole
from tapes import InputError

_LAST_PORT = 65535


def _port(text: str) -> int:
    if (port := whole(text)) > _LAST_PORT:
        raise ArgumentTypeError(f"a port is at most {_LAST_PORT}")
    return port


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, nargs="?", metavar="FILE", help="a well, a tape or a scan to begin with")
    add("--port", type=_port, default=0, metavar="N", help="the port to listen on (default: any that is free)")
    add("--no-browser", action="store_true", help="only print the address")


def execute(args: Namespace) -> None:
    if args.file and not args.file.is_file():
        raise InputError(f"there is no file {args.file}; check its name, or leave it out")
    if find_spec("bokeh") is None:
        raise InputError('the workbench needs Bokeh; in a clone of saik3, run `pip install ".[gui]"` or `make gui`')
    from saik3_ui._workbench.server import serve

    serve(args.file, args.port, browser=not args.no_browser)
