from django.db.models import Model, QuerySet

from reporting.accounts.models import User
from reporting.core.bulk import insert_many
from reporting.fishery.models import AuditEvent, Fishery, Verb


def audit(fishery: Fishery, actor: User | None, verb: Verb, subject: Model, /, **details: object) -> None:
    """Note a change. Call it inside the change's transaction: the nightly run also reads it as news."""
    event = AuditEvent(
        fishery_id=fishery.pk,
        actor_id=actor.pk if actor else None,
        verb=verb,
        subject_type=subject._meta.label_lower,
        subject_id=str(subject.pk),
        details=details,
    )
    insert_many(AuditEvent, [event])


def history_of(subject: Model) -> QuerySet[AuditEvent]:
    events = AuditEvent.objects.filter(subject_type=subject._meta.label_lower, subject_id=str(subject.pk))
    return events.select_related("actor")
