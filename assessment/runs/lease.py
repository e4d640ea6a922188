"""One worker holds a run at a time, for as long as its heart beats."""

import time
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from assessment.runs.models import Run, RunQuerySet, State

LEASE = timedelta(seconds=20)
PROGRESS_SECONDS = 0.5


def claimable() -> RunQuerySet:
    """Runs that wait, and runs whose worker has gone quiet."""
    return Run.objects.filter(Q(state=State.QUEUED) | Q(state=State.RUNNING, lease_until__lt=timezone.now()))


def claim(run_id: int) -> Run | None:
    run = claimable().filter(pk=run_id).select_related("fishery").first()
    if run is None:
        return None
    unclaimed, now = claimable().filter(pk=run.pk, attempts=run.attempts), timezone.now()
    run.state, run.attempts, run.started_at = State.RUNNING, run.attempts + 1, now
    run.percent = run.models_done = 0
    try:
        with transaction.atomic():
            won = unclaimed.update(
                state=run.state, attempts=run.attempts, started_at=now, lease_until=now + LEASE
            )
    except IntegrityError:
        # The fishery's run before this one is still going.
        return None
    return run if won else None


def held(run: Run) -> RunQuerySet:
    """The run's row, unless another worker has taken it over."""
    return Run.objects.filter(pk=run.pk, state=State.RUNNING, attempts=run.attempts)


class Progress:
    """Call it often; it writes now and then."""

    def __init__(self, run: Run) -> None:
        self.run, self.written = run, time.monotonic()

    def __call__(self) -> None:
        if time.monotonic() - self.written >= PROGRESS_SECONDS:
            held(self.run).update(percent=self.run.percent, models_done=self.run.models_done)
            self.written = time.monotonic()


def renew(run: Run) -> None:
    held(run).update(lease_until=timezone.now() + LEASE)
