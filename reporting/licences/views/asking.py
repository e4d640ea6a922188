"""Reading what an address or a button asks for, and showing a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, QueryDict

from reporting.licences.forms import date_in


@contextmanager
def refusals_shown(request: HttpRequest) -> Iterator[None]:
    """Leaves the block at a refusal, and shows it on the next page."""
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))


def valid(form: Any) -> dict[str, Any]:
    """For a form of a field or two, sent by a button: its values, or its errors as a refusal."""
    if not form.is_valid():
        raise ValidationError([f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()])
    return dict(form.cleaned_data)


def day_or_404(text: str) -> date:
    if day := date_in({"date": text}):
        return day
    raise Http404


def search_text(values: QueryDict) -> str:
    return values.get("q", "")[:100].replace("\0", "").strip()
