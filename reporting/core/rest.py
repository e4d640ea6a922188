"""The API's one error shape and its paging."""

from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.core.exceptions import ValidationError as ModelError
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions
from rest_framework.pagination import CursorPagination
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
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


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer with `{"code", "message"}`, and `fields` where the input was wrong."""
    if isinstance(error, ModelError):
        error = exceptions.ValidationError(as_serializer_error(error))
    elif isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied()
    elif isinstance(error, RequestDataTooBig):
        error = TooLarge()
    response = exception_handler(error, context)
    if response is None or not isinstance(error, exceptions.APIException):
        return None
    if isinstance(error, exceptions.ValidationError):
        fields = as_serializer_error(error)
        response.data = {"code": "invalid", "message": str(_("Some fields are wrong.")), "fields": fields}
    else:
        response.data = {
            "code": error.get_codes(),
            "message": str(error.detail),
            **getattr(error, "extra", {}),
        }
    return response
