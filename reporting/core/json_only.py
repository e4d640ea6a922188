"""The API reads and writes JSON, and only such JSON as both databases can store."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

LARGEST_ID = 2**63 - 1
DEEPEST = 20
# NUL, and half of a surrogate pair.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class AlwaysJson(DefaultContentNegotiation):
    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class ObjectParser(JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        try:
            # JSON is UTF-8, whatever charset the request names.
            body = super().parse(stream, media_type, {"encoding": "utf-8-sig"})
        except RecursionError:
            raise ParseError(_too_deep()) from None
        if not isinstance(body, dict):
            raise ValidationError(_("Send a JSON object."))
        for name, value in body.items():
            if fault := _fault(name) or _fault(value):
                raise ValidationError({UNSTORABLE.sub("?", name[:100]): fault})
        return body


def _too_deep() -> str:
    return _("JSON may be nested %(most)s deep at most.") % {"most": DEEPEST}


def _fault(value: Any, depth: int = 1) -> str | None:
    if isinstance(value, str):
        return _("This text holds a character that cannot be stored.") if UNSTORABLE.search(value) else None
    if isinstance(value, int | float):
        fits = abs(value) <= LARGEST_ID if isinstance(value, int) else math.isfinite(value)
        return None if fits else _("This number is too large.")
    if value is None:
        return None
    if depth >= DEEPEST:
        raise ParseError(_too_deep())
    parts = [*value, *value.values()] if isinstance(value, dict) else value
    return next(filter(None, (_fault(part, depth + 1) for part in parts)), None)
