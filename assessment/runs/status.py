"""How fresh a fishery's results are."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.utils import timezone

from assessment.runs.models import Run, State
from assessment.runs.stamps import latest_news

OVERDUE = timedelta(hours=36)
# Enough to hold the waiting run, the running one and the last that finished.
RECENT = 3


@dataclass(frozen=True)
class Status:
    active: Run | None
    failed: Run | None
    # When a run last found the shown results to be up to date.
    checked_at: datetime | None
    records_changed: bool

    @property
    def overdue(self) -> bool:
        return self.checked_at is not None and timezone.now() - self.checked_at > OVERDUE


def status_of(fishery_id: int, shown: Run | None) -> Status:
    recent = list(Run.objects.filter(fishery=fishery_id).light()[:RECENT])
    active = next((run for run in reversed(recent) if not run.is_finished), None)
    last = next((run for run in recent if run.is_finished), None)
    failed = last if last and last.state == State.FAILED else None
    checked = shown if failed else last
    changed = latest_news(fishery_id) > (shown.last_event if shown else 0)
    return Status(active, failed, checked.finished_at if checked else None, changed)
