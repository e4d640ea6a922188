from typing import Any

from django import template
from django.http import HttpRequest

from reporting.fishery.models import Fishery
from reporting.sheets.queue import sender_of
from reporting.sheets.sizes import Size
from reporting.sheets.summary import by_species, catch_text

register = template.Library()
register.filter(by_species)
register.filter(catch_text)
register.filter(sender_of)


@register.filter
def size_in(line: Any, fishery: Fishery) -> str:
    text = Size(line.length_mm, line.length_from_mm, line.length_below_mm).text(fishery.length_unit)
    return text and f"{text} {fishery.length_unit}"


@register.filter
def access_of(request: HttpRequest) -> str:
    """How the page's view is guarded: a role, `public` or `secret`."""
    return getattr(request.resolver_match and request.resolver_match.func, "access", "")
