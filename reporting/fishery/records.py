"""Saving and removing simple records. What a record held before stays in its audit events."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError, RestrictedError
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.core.bulk import insert_many
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Record, Verb

R = TypeVar("R", bound=Record | Fishery)


def _values(record: Record | Fishery) -> dict[str, Any]:
    fields = [
        field for field in record._meta.fields if field.editable and field.name not in ("id", "fishery")
    ]
    return {field.name: field.value_from_object(record) for field in fields}


def save_record(*, record: R, actor: User | None) -> R:
    """Store a validated record, new or corrected."""
    fishery = record if isinstance(record, Fishery) else record.fishery
    try:
        with transaction.atomic():
            stored = type(record)._default_manager.filter(pk=record.pk).first() if record.pk else None
            record.save()
            after = _values(record)
            if stored is None:
                audit(fishery, actor, Verb.ADDED, record, after=after)
            elif before := {name: was for name, was in _values(stored).items() if was != after[name]}:
                audit(
                    fishery, actor, Verb.CORRECTED, record, before=before, after={n: after[n] for n in before}
                )
    except IntegrityError:
        # Validation passed, so another request stored its twin in between.
        raise ValidationError(
            _("This record has just been saved by someone else."), code="duplicate"
        ) from None
    return record


@transaction.atomic
def add_records(*, records: Sequence[Record], actor: User | None) -> None:
    """Store many validated records of one kind and one fishery, with one audit event.

    Their `save` is not called, and no signal is sent.
    """
    if records:
        first = insert_many(type(records[0]), records)[0]
        audit(first.fishery, actor, Verb.ADDED, first, records=len(records))


def remove_record(*, record: Record, actor: User | None) -> None:
    try:
        with transaction.atomic():
            audit(record.fishery, actor, Verb.REMOVED, record, before=_values(record))
            record.delete()
    except (ProtectedError, RestrictedError):
        raise ValidationError(
            _("Other records depend on this one, so it cannot be removed."), code="in_use"
        ) from None
