"""The workbench's server, from its start to Ctrl-C."""

from __future__ import annotations

import asyncio
import logging
import signal
import sys
import tempfile
import warnings
import webbrowser
from contextlib import suppress
from functools import partial
from pathlib import Path
from socket import socket
from threading import Thread
from typing import Any

from bokeh.resources import Resources
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets

from saik3_ui._shared.terminal import show, tell
from saik3_ui._workbench.desk import Desk, begin_with
from saik3_ui._workbench.guard import INTERFACE, Gate, Policy, Refusal
from saik3_ui._workbench.transfer import Archive, Download, Upload
from saik3_ui._workbench.work.job import end_all, warm_up
from saik3_ui._workbench.work.store import Store
from tapes import InputError
from tapes.internal.files import MAX_BYTES

_LARGEST_OTHER_BODY = 65_536  # bytes, of a request that is no upload


class _Application(BokehTornado):  # type: ignore[misc]
    def __init__(self, gate: Gate, store: Store) -> None:
        self._gate = gate
        super().__init__(
            partial(Desk, store),
            prefix=gate.secret,
            extra_websocket_origins=[gate.host],
            extra_patterns=[
                (r"/upload", Upload, {"store": store}),
                (r"/files/([0-9]+)/work/([a-z0-9]+)\.all\.zip", Archive, {"store": store}),
                (r"/files/(.+)", Download, {"path": str(store.jobs)}),
            ],
            use_index=False,
            ico_path="none",
            include_headers=[],
            include_cookies=[],
            transforms=[Policy],
        )

    def find_handler(self, request: HTTPServerRequest, **options: Any) -> Any:
        """Every request comes this way, those for scripts and for the web socket too."""
        if self._gate.admits(request):
            return super().find_handler(request, **options)
        return self.get_handler_delegate(request, Refusal)

    def resources(self, absolute_url: object = None) -> Any:
        """Bokeh's scripts come from this server, whatever the environment says."""
        return Resources(mode="server", root_url=self.prefix + "/", components=["bokeh", "bokeh-widgets"])

    def log_request(self, handler: object) -> None:
        """A log of paths would repeat the secret."""


def _listen(port: int) -> list[socket]:
    try:
        return bind_sockets(port, INTERFACE)
    except OSError as error:
        raise InputError(
            f"cannot listen on port {port}: {error.strerror}; choose another, or leave out --port"
        ) from None


async def _run(sockets: list[socket], store: Store, browser: bool) -> None:
    gate = Gate(sockets[0].getsockname()[1])
    application = _Application(gate, store)
    http = HTTPServer(application, max_body_size=_LARGEST_OTHER_BODY)
    http.add_sockets(sockets)
    BaseServer(IOLoop.current(), application, http).start()
    stopped = asyncio.Event()
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        with suppress(AttributeError, NotImplementedError):  # Windows raises KeyboardInterrupt instead
            asyncio.get_running_loop().add_signal_handler(getattr(signal, name), stopped.set)
    show(gate.address)
    sys.stdout.flush()
    tell("The workbench is at that address. Ctrl-C stops it, and removes the results that you have not downloaded.")
    if browser:
        Thread(target=webbrowser.open, args=(gate.address,), daemon=True).start()
    await stopped.wait()


def serve(file: Path | None, port: int, *, browser: bool) -> None:
    """Serve the workbench until the process is told to stop. `file` is opened on its first page."""
    if file and file.stat().st_size > MAX_BYTES:
        raise InputError(f"{file} is larger than the limit of {MAX_BYTES:,} bytes; split it by depth or by curves")
    sockets = _listen(port)
    logging.basicConfig(level=logging.ERROR)
    # Bokeh's browser side sends a whole model back, once, after its page has been put away and shown again.
    warnings.filterwarnings("ignore", "reference already known")
    with tempfile.TemporaryDirectory(prefix="saik3-workbench-", ignore_cleanup_errors=True) as folder:
        store = Store(Path(folder).resolve())
        if file:
            begin_with(store, store.adopted(file))
        warm_up()
        try:
            asyncio.run(_run(sockets, store, browser))
        finally:
            end_all()
