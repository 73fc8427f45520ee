"""Which requests the server answers, and what its pages may load."""

from __future__ import annotations

import secrets
from dataclasses import dataclass, field

from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.web import OutputTransform, RequestHandler

INTERFACE = "127.0.0.1"

# Bokeh needs inline scripts and styles, and compiles its callbacks. Nothing may come from another address or go to one.
_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval' blob:; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {"Content-Security-Policy": _POLICY, "Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff"}


@dataclass(frozen=True)
class Gate:
    """The secret is the first part of every path. A cookie would also go to every other port of this computer."""

    port: int
    secret: str = field(default_factory=lambda: secrets.token_hex(16))

    @property
    def host(self) -> str:
        return f"{INTERFACE}:{self.port}"

    @property
    def address(self) -> str:
        return f"http://{self.host}/{self.secret}/"

    def admits(self, request: HTTPServerRequest) -> bool:
        """Another host shows a name that was pointed at this computer, and another origin a page of another site."""
        given = request.path.removeprefix("/").partition("/")[0]
        host = self.host.removesuffix(":80")  # as browsers write it
        return (
            secrets.compare_digest(given.encode(errors="replace"), self.secret.encode())
            and request.headers.get("Host") == host
            and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        )


class Refusal(RequestHandler):
    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish("Open the whole address that `saik3 gui` printed, by pasting it into the browser.\n")


class Policy(OutputTransform):
    """Adds the headers to every answer."""

    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers.update(_HEADERS)
        return status_code, headers, chunk
