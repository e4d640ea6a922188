from collections.abc import Sequence

from django.db import transaction

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Verb
from reporting.landings.models import SpeciesRecord


@transaction.atomic
def add_records(*, records: Sequence[SpeciesRecord], actor: User | None) -> None:
    """Store many validated records of one kind and one fishery, with one audit event."""
    if records:
        first = records[0]
        type(first)._default_manager.bulk_create(records, batch_size=2000)
        audit(first.fishery, actor, Verb.ADDED, first, records=len(records))
