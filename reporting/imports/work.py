"""Checking and storing uploads: small ones at once, large ones in the background."""

import logging
from datetime import timedelta

from django.db.models import F, Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from reporting.imports.models import BUSY, OPEN, Import, State
from reporting.imports.services import check_import, commit_import, table_of

log = logging.getLogger(__name__)

MOST_ROWS_AT_ONCE = 5000
# A worker that has been silent this long has died, and its import is taken up again.
LEASE = timedelta(minutes=10)
MOST_ATTEMPTS = 3
KEEP_FILES = timedelta(days=30)


def queue_import(*, upload: Import, state: State) -> bool:
    """Have an open import checked or stored with its mapping. Returns whether it waits for a worker."""
    waiting = {"state": state, "percent": 0, "claimed_at": None, "attempts": 0}
    mine = {"mapping": upload.mapping, "actor": upload.actor, "language": translation.get_language()}
    if not Import.objects.filter(pk=upload.pk, state__in=OPEN).update(**waiting, **mine):
        return False
    if upload.outline["rows"] > MOST_ROWS_AT_ONCE:
        return True
    work_on(upload.pk)
    return False


def work_on(pk: int) -> None:
    busy = Import.objects.filter(pk=pk, state__in=BUSY)
    free = Q(claimed_at=None) | Q(claimed_at__lt=timezone.now() - LEASE)
    if not busy.filter(free).update(claimed_at=timezone.now(), attempts=F("attempts") + 1):
        return
    upload = Import.objects.select_related("fishery", "actor").get(pk=pk)
    storing = upload.state == State.STORING

    def progress(share: float) -> None:
        busy.update(percent=round(share * (60 if storing else 95)), claimed_at=timezone.now())

    with translation.override(upload.language), timezone.override(upload.fishery.tz):
        failed = {"stopped": _("Something went wrong, and nothing was stored. Try again, or split the file.")}
        try:
            if upload.attempts > MOST_ATTEMPTS:
                upload.preview, upload.faults = failed, {}
            else:
                progress(0.05)
                table = table_of(upload)
                progress(0.25)
                (commit_import if storing else check_import)(upload=upload, table=table, progress=progress)
        except Exception:
            log.exception("Import %s failed", pk)
            upload.preview, upload.faults = failed, {}
    # An import that was stored is no longer busy, so this leaves it as it is.
    busy.update(state=State.CHECKED, preview=upload.preview, faults=upload.faults)


def work_on_waiting() -> None:
    for pk in Import.objects.filter(state__in=BUSY).order_by("pk").values_list("pk", flat=True):
        work_on(pk)


def forget_old_files() -> None:
    old = Import.objects.filter(created_at__lt=timezone.now() - KEEP_FILES)
    kept = old.exclude(state__in=BUSY).exclude(outline={})
    # This runs every few seconds, so it looks before it takes SQLite's write lock.
    if kept.exists():
        kept.filter(state__in=OPEN).delete()
        kept.update(content=b"", outline={}, faults={})
