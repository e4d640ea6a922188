"""Serves styles and scripts straight from the package, compressed, with no collectstatic step."""

import gzip
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import patch_vary_headers
from whitenoise.middleware import WhiteNoiseMiddleware

COMPRESSIBLE = (".css", ".js", ".json", ".svg")


@lru_cache(maxsize=128)
def _compressed(path: str, etag: str) -> bytes:
    return gzip.compress(Path(path).read_bytes(), mtime=0)


class StaticFiles(WhiteNoiseMiddleware):
    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response = WhiteNoiseMiddleware.serve(static_file, request)
        wanted = request.path.endswith(COMPRESSIBLE) and "gzip" in request.headers.get("Accept-Encoding", "")
        if not wanted or response.status_code != 200 or request.method != "GET":
            return response
        source = response.file_to_stream
        source.close()
        packed = HttpResponse(_compressed(source.name, response["ETag"]), headers=dict(response.headers))
        packed["Content-Encoding"] = "gzip"
        packed["Content-Length"] = len(packed.content)
        patch_vary_headers(packed, ["Accept-Encoding"])
        return packed
