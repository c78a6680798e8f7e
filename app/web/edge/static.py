"""The pages' own files. A panel loads some sixty, so each is read and compressed only once."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from app.web.edge.rendering import STATIC_FOLDER

# Not the system's table: on some machines it calls a script plain text, which a browser refuses to run.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".woff2": "font/woff2"}
_KEPT_FILES = 500


@dataclass(frozen=True, slots=True)
class _Contents:
    plain: bytes
    compressed: bytes
    etag: str


def static_route() -> Route:
    """It serves only the files that are there now, so no address can lead out of their folder."""
    found = (path for path in STATIC_FOLDER.rglob("*") if path.is_file())
    paths = {path.relative_to(STATIC_FOLDER).as_posix(): path for path in found}

    async def answer(request: Request) -> Response:
        path = paths.get(request.path_params["name"])
        if path is None:
            raise HTTPException(404)
        return _response(request, path)

    return Route("/static/{name:path}", answer)


def _response(request: Request, path: Path) -> Response:
    contents = _contents(path, path.stat().st_mtime_ns)
    # Checked again at each load, so that an upgrade never meets stale scripts.
    headers = {"Cache-Control": "no-cache", "ETag": f"W/{contents.etag}", "Vary": "Accept-Encoding"}
    if contents.etag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    media_type = _MEDIA_TYPES.get(path.suffix, "text/plain")
    if "gzip" in request.headers.get("accept-encoding", "") and len(contents.compressed) < len(
        contents.plain
    ):
        return Response(contents.compressed, 200, headers | {"Content-Encoding": "gzip"}, media_type)
    return Response(contents.plain, 200, headers, media_type)


@lru_cache(_KEPT_FILES)
def _contents(path: Path, _modified_ns: int) -> _Contents:
    """The time is in the key, so that an edit shows at the next load."""
    plain = path.read_bytes()
    return _Contents(plain, gzip.compress(plain), f'"{hashlib.sha256(plain).hexdigest()[:16]}"')
