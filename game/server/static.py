"""Static files, from memory, under an address that changes whenever any of them does.

The version is a folder in the address rather than part of each name, so modules that import each other by
relative path stay within one release, with no build step. Browsers may then keep every file for ever.
"""

import gzip
import hashlib
import mimetypes
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import PurePath
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.contrib.staticfiles.handlers import ASGIStaticFilesHandler
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest
from django.utils import translation
from django.views.i18n import JavaScriptCatalog

from game.common.request_queue import Application
from game.server.gateway import Scope

# Not left to `mimetypes`: on Windows it reads the registry, where .js is often text/plain.
TEXT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
UNUSED = ["*.d.ts", "*.map", "*-src.js", "*-src.esm.js"]
FOR_EVER = "public, max-age=31536000, immutable"

Headers = list[tuple[bytes, bytes]]


@dataclass
class StaticFile:
    name: str
    content: bytes

    @cached_property
    def content_type(self) -> str:
        known = TEXT_TYPES.get(PurePath(self.name).suffix)
        return known or mimetypes.guess_type(self.name)[0] or "application/octet-stream"

    @cached_property
    def compressed(self) -> bytes:
        return gzip.compress(self.content, mtime=0)


@cache
def static_files() -> dict[str, StaticFile]:
    """While debugging, only those that are not on the disk."""
    files = {file.name: file for file in (_catalog(code) for code, _name in settings.LANGUAGES)}
    for finder in () if settings.DEBUG else get_finders():
        for path, storage in finder.list(UNUSED):
            name = PurePath(getattr(storage, "prefix", None) or "", path).as_posix()
            with storage.open(path) as file:
                files.setdefault(name, StaticFile(name, file.read()))
    return files


def _catalog(language: str) -> StaticFile:
    """`gettext` for the scripts, with this language's texts."""
    with translation.override(language):
        response = JavaScriptCatalog().get(HttpRequest(), packages="game.common")
    return StaticFile(f"catalogs/{language}.js", response.content)


@cache
def version() -> str:
    digest = hashlib.sha256()
    for name, file in sorted(static_files().items()):
        digest.update(name.encode() + file.content)
    return digest.hexdigest()[:12]


class VersionedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        return (
            f"{settings.STATIC_URL}{name}" if settings.DEBUG else f"{settings.STATIC_URL}{version()}/{name}"
        )


def static_response(path: str, accepted_encodings: bytes) -> tuple[Headers, bytes] | None:
    if not path.startswith(settings.STATIC_URL):
        return None
    path = path.removeprefix(settings.STATIC_URL)
    asked_version, _, name = path.partition("/")
    if not (file := static_files().get(name) or static_files().get(path)):
        return None
    headers = {
        "content-type": file.content_type,
        # A page that was open during an upgrade gets today's file, which must not be kept as the old one.
        "cache-control": FOR_EVER if asked_version == version() else "no-cache",
        "vary": "Accept-Encoding",
        "x-content-type-options": "nosniff",
    }
    body = file.content
    if b"gzip" in accepted_encodings and len(file.compressed) < len(body):
        body = file.compressed
        headers["content-encoding"] = "gzip"
    headers["content-length"] = str(len(body))
    return [(name.encode(), value.encode()) for name, value in headers.items()], body


def serve_static(application: Application) -> Application:
    if settings.DEBUG:  # from disk, so that an edit shows at once
        application = ASGIStaticFilesHandler(application)
    version()  # reads every file now, rather than during the first visit

    async def serve(scope: Scope, receive: Any, send: Any) -> None:
        encodings = dict(scope["headers"]).get(b"accept-encoding", b"")
        if scope["method"] in ("GET", "HEAD") and (found := static_response(scope["path"], encodings)):
            await send({"type": "http.response.start", "status": 200, "headers": found[0]})
            await send({"type": "http.response.body", "body": found[1]})
        else:
            await application(scope, receive, send)

    return serve
