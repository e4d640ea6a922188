"""The API's one error shape, its paging, and strict reading of input."""

import re
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.core.exceptions import ValidationError as ModelError
from django.core.signals import got_request_exception
from django.http import Http404
from django.utils.log import log_response
from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions, serializers
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import exception_handler


class Conflict(exceptions.APIException):
    """Raise as `Conflict(message, code="day_full", extra={...})`."""

    status_code = 409
    default_code = "conflict"

    def __init__(self, detail: str, code: str, extra: dict[str, Any] | None = None) -> None:
        super().__init__(detail, code)
        self.extra = extra or {}


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"
    default_detail = _("The request is too large.")


class Paging(CursorPagination):
    ordering = "pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
    cursor_query_description = "Follow a page's `next` or `previous` link, which sets this."
    page_size_query_description = f"{page_size} unless given, and {max_page_size:,} at most."

    def decode_cursor(self, request: Request) -> Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if (
                cursor is None
                or cursor.position is None
                or re.fullmatch(r"[0-9]{1,18}", str(cursor.position))
            ):
                return cursor
        except exceptions.NotFound:
            pass
        raise exceptions.ValidationError({"cursor": _("Use the link that the page before gave.")})


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses a field that it does not know, so that a misspelt one is not lost in silence."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [name for name in data if name not in self.fields]):
            raise serializers.ValidationError(
                {name[:100]: _("There is no such field.") for name in unknown[:20]}
            )
        return super().to_internal_value(data)


def validated(serializer: serializers.BaseSerializer[Any]) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def error_response(error: Exception, context: dict[str, Any]) -> Response:
    """Answer with `{"code", "message"}`, and `fields` where the input was wrong."""
    refusal = _as_refusal(error)
    if refusal is None or (response := exception_handler(refusal, context)) is None:
        return _server_error(error, context["request"])
    if isinstance(refusal, exceptions.ValidationError):
        fields: dict[str, list[str]] = {}
        for name, message in _faults(refusal.detail):
            fields.setdefault(name or "non_field_errors", []).append(message)
        response.data = {"code": "invalid", "message": str(_("Some fields are wrong.")), "fields": fields}
    else:
        extra = getattr(refusal, "extra", {})
        response.data = {"code": refusal.get_codes(), "message": str(refusal.detail), **extra}
    return response


def _as_refusal(error: Exception) -> exceptions.APIException | None:
    match error:
        case exceptions.APIException():
            return error
        case ModelError():
            return exceptions.ValidationError(serializers.as_serializer_error(error))
        case Http404():
            return exceptions.NotFound()
        case PermissionDenied():
            return exceptions.PermissionDenied()
        case RequestDataTooBig():
            return TooLarge()
        case SuspiciousOperation():
            return exceptions.ParseError()
    return None


def _faults(detail: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Each message with its field, a nested one written as `catches.0.kept`."""
    if isinstance(detail, dict):
        for name, inner in detail.items():
            is_whole = name in (NON_FIELD_ERRORS, "non_field_errors")
            yield from _faults(inner, path if is_whole else (*path, str(name)))
    elif isinstance(detail, list):
        for place, inner in enumerate(detail):
            yield from _faults(inner, path if isinstance(inner, str) else (*path, str(place)))
    else:
        yield ".".join(path), str(detail)


def _server_error(error: Exception, request: Request) -> Response:
    """Reported as Django reports a page's."""
    message = _("Something went wrong on the server. Try again later.")
    response = Response({"code": "server_error", "message": str(message)}, status=500)
    got_request_exception.send(sender=None, request=request)
    log_response(
        "Internal Server Error: %s", request.path, response=response, request=request, exception=error
    )
    return response
