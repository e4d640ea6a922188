from collections.abc import Iterator
from decimal import Decimal

from django import template
from django.core.exceptions import FieldDoesNotExist
from django.utils.text import capfirst

from reporting.fishery import units
from reporting.fishery.models import AuditEvent, Fishery

register = template.Library()


@register.filter
def length_in(length_mm: float | None, fishery: Fishery) -> str:
    return "" if length_mm in (None, "") else units.length_text(length_mm or 0, fishery.length_unit)


@register.filter
def money_in(minor: int | None, fishery: Fishery) -> str:
    return units.money_text(minor or 0, fishery.currency)


@register.filter
def is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal)


@register.filter
def subject_label(event: AuditEvent) -> str:
    return str(capfirst(event.subject_model._meta.verbose_name))


@register.filter
def changes(event: AuditEvent) -> Iterator[tuple[str, object, object]]:
    """Each field that a correction or a removal changed: its label, what it was, and what it became."""
    before, after = event.details.get("before"), event.details.get("after", {})
    for name, was in before.items() if isinstance(before, dict) else ():
        try:
            label = getattr(event.subject_model._meta.get_field(name), "verbose_name", name)
        except FieldDoesNotExist:
            label = name
        yield str(capfirst(label)), was, after.get(name)
