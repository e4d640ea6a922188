from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from assessment.runs.models import Publication, Run, State
from assessment.runs.results import Results
from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Verb


@transaction.atomic
def publish_run(*, run: Run, actor: User | None) -> None:
    """Put this run on the public page, in place of any other."""
    if run.state != State.DONE:
        raise ValidationError(_("Only a finished run can be published."), code="not_finished")
    Publication.objects.update_or_create(
        fishery=run.fishery, defaults={"run": run, "published_at": timezone.now()}
    )
    audit(run.fishery, actor, Verb.PUBLISHED, run)


@transaction.atomic
def withdraw_run(*, run: Run, actor: User | None) -> None:
    """Take this run off the public page, if it is the one there."""
    if Publication.objects.filter(run=run).delete()[0]:
        audit(run.fishery, actor, Verb.WITHDRAWN, run)


def published_run_id(fishery: Fishery) -> int | None:
    return Publication.objects.filter(fishery=fishery).values_list("run", flat=True).first()


def published_results(fishery: Fishery) -> Results:
    """Empty, with no `run`, while nothing is published."""
    publication = Publication.objects.filter(fishery=fishery).select_related("run").first()
    return Results(fishery, publication.run if publication else None)
