from collections.abc import Sequence

from django.db import transaction

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Verb
from reporting.licences.models import OutsideSale


@transaction.atomic
def add_outside_sales(*, sales: Sequence[OutsideSale], actor: User | None) -> None:
    """Store one fishery's validated sales. They have happened, so the cap does not refuse them."""
    if sales:
        OutsideSale.objects.bulk_create(sales, batch_size=2000)
        audit(sales[0].fishery, actor, Verb.ADDED, sales[0], records=len(sales))
