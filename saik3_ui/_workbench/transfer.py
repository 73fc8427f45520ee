"""Files on their way from the browser and to it."""

from __future__ import annotations

import asyncio
import io
import zipfile
from pathlib import Path
from typing import BinaryIO

from tornado.http1connection import HTTP1Connection
from tornado.web import HTTPError, RequestHandler, StaticFileHandler, stream_request_body

from saik3_ui._workbench.work.store import Store
from tapes.internal.files import MAX_BYTES


@stream_request_body
class Upload(RequestHandler):
    """Writes a file to disk as it comes, and answers with the key under which the store has it."""

    def initialize(self, store: Store) -> None:
        self._store = store
        self._file: BinaryIO | None = None

    def prepare(self) -> None:
        length = self.request.headers.get("Content-Length", "0")
        if self.request.method != "PUT" or not length.isdecimal():
            raise HTTPError(400)
        if int(length) > MAX_BYTES:
            raise HTTPError(413)
        assert isinstance(self.request.connection, HTTP1Connection)
        self.request.connection.set_max_body_size(MAX_BYTES)
        self._path = self._store.new_file(self.get_query_argument("name"))
        self._file = self._path.open("wb")

    def data_received(self, chunk: bytes) -> None:
        if self._file:
            self._file.write(chunk)

    def put(self) -> None:
        assert self._file
        self._file.close()
        self._file = None
        key = self._path.parent.name
        self._store.uploads[key] = self._path
        self.write({"key": key})

    def on_connection_close(self) -> None:
        super().on_connection_close()
        if self._file:
            self._file.close()
            self._path.unlink()
            self._file = None


class Download(StaticFileHandler):
    """A job's file. The browser may show a picture, and must save anything else."""

    def get_content_type(self) -> str:
        return "image/png" if self.path.endswith(".png") else "application/octet-stream"

    def set_extra_headers(self, path: str) -> None:
        if not path.endswith(".png"):
            self.set_header("Content-Disposition", "attachment")


def _zipped(folder: Path) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for path in sorted(folder.iterdir()):
            archive.write(path, path.name)
    return packed.getvalue()


class Archive(RequestHandler):
    """A job's output folder, in one file."""

    def initialize(self, store: Store) -> None:
        self._store = store

    async def get(self, job: str, name: str) -> None:
        folder = self._store.jobs / job / "work" / name
        if not folder.is_dir():
            raise HTTPError(404)
        self.set_header("Content-Type", "application/zip")
        self.write(await asyncio.to_thread(_zipped, folder))
