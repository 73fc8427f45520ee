"""Messages and progress on the terminal."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

from saik3_ui._shared.attendant import attendant


def _write(text: str, stream: TextIO, end: str = "\n") -> None:
    # Text from a file must not steer the terminal, nor fail on one that lacks its letters.
    text = "".join(c if c.isprintable() or c in "\n\t\f" else "?" for c in text)
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), file=stream, end=end)


def show(text: str, end: str = "\n") -> None:
    """Print a result on standard output."""
    _write(text, sys.stdout, end)


def tell(text: str) -> None:
    """Print a message on standard error."""
    _write(text, sys.stderr)


def warn(text: str) -> None:
    tell(f"warning: {text}")


@contextmanager
def progress(title: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share done, 0 to 1. A bar shows on a terminal only."""
    if someone := attendant():
        yield someone.advance
        return
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(escape(title), total=1.0)
        yield lambda share: bar.update(task, completed=share)
