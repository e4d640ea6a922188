from datetime import timedelta

from celery import shared_task
from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from assessment.runs import lease
from assessment.runs.models import Run, State
from assessment.runs.running import carry_out, queue_run
from reporting.accounts.models import User
from reporting.core.background import wake
from reporting.fishery.models import Fishery

# A fishery's night begins at this hour on its own clock.
NIGHT_HOUR = 2
# A message that no worker has taken by then is dropped, and sent afresh.
MESSAGE_LIFE = timedelta(seconds=20)


def request_run(*, fishery: Fishery, actor: User | None) -> Run:
    """Run now, in the background."""
    run = queue_run(fishery=fishery, actor=actor)
    wake(start_runs)
    return run


@shared_task
def queue_nights() -> None:
    """Queue each fishery's latest night if it has had no run, however long ago the night began."""
    nights = {
        fishery.pk: (fishery.now() - timedelta(hours=NIGHT_HOUR)).date()
        for fishery in Fishery.objects.only("time_zone")
    }
    served = set(Run.objects.filter(night__in=set(nights.values())).values_list("fishery", "night"))
    due = [Run(fishery_id=pk, night=night) for pk, night in sorted(nights.items() - served)]
    # The table allows one run a night, so two schedulers make one.
    Run.objects.bulk_create(due, ignore_conflicts=True)


@shared_task
def start_runs() -> None:
    """Give each run that needs a worker a task of its own; with no broker, do them here."""
    busy = Run.objects.filter(state=State.RUNNING).values("fishery")
    ready = lease.claimable().exclude(state=State.QUEUED, fishery__in=busy)
    if not settings.REDIS_URL:
        # One at a time, so that a person who is watching goes ahead of the night's queue.
        while run_id := ready.order_by("-reread", "pk").values_list("pk", flat=True).first():
            if not carry_out(run_id):
                break
        return
    now = timezone.now()
    unannounced = ready.filter(Q(announced_at=None) | Q(announced_at__lt=now - MESSAGE_LIFE))
    for run_id in unannounced.order_by("-reread", "pk").values_list("pk", flat=True):
        if unannounced.filter(pk=run_id).update(announced_at=now):
            assess_fishery.apply_async([run_id], expires=MESSAGE_LIFE.total_seconds(), retry=False)


@shared_task
def assess_fishery(run_id: int) -> None:
    carry_out(run_id)
