"""Checking, storing and undoing imports: small ones at once, large ones in the background."""

import logging
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db.models import F, Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.core.background import DATABASE_LOST, heartbeat
from reporting.imports.cells import explain
from reporting.imports.models import BUSY, OPEN, Import, State
from reporting.imports.plan import Progress
from reporting.imports.services import check_import, commit_import, table_of, undo_import

log = logging.getLogger(__name__)

MOST_ROWS_AT_ONCE = 5000
# A worker that has been silent this long has died, and its import is taken up again.
LEASE = timedelta(seconds=20)
MOST_ATTEMPTS = 3
KEEP_FILES = timedelta(days=30)
FRESH = {"percent": 0, "claimed_at": None, "attempts": 0}


def queue_import(*, upload: Import, state: State) -> bool:
    """Have an open import checked or stored with its mapping. Returns whether it waits for a worker."""
    mine = {"mapping": upload.mapping, "actor": upload.actor, "language": translation.get_language()}
    queued = Import.objects.filter(pk=upload.pk, state__in=OPEN).update(state=state, **FRESH, **mine)
    return bool(queued) and _start(upload, upload.outline["rows"])


def queue_undo(*, upload: Import, actor: User) -> bool:
    """Have a stored import undone. Returns whether it waits for a worker."""
    mine = {"actor": actor, "language": translation.get_language()}
    queued = Import.objects.filter(pk=upload.pk, state=State.DONE).update(
        state=State.UNDOING, **FRESH, **mine
    )
    return bool(queued) and _start(upload, upload.preview["records"])


def _start(upload: Import, rows: int) -> bool:
    if rows <= MOST_ROWS_AT_ONCE:
        work_on(upload.pk)
    return rows > MOST_ROWS_AT_ONCE


def work_on(pk: int) -> None:
    busy = Import.objects.filter(pk=pk, state__in=BUSY)
    free = Q(claimed_at=None) | Q(claimed_at__lt=timezone.now() - LEASE)
    if not busy.filter(free).update(claimed_at=timezone.now(), attempts=F("attempts") + 1):
        return
    upload = Import.objects.select_related("fishery", "actor").get(pk=pk)
    fallback = State.DONE if upload.state == State.UNDOING else State.CHECKED
    # Nothing can be reported from inside the transaction, so storing is the last stretch of the bar.
    reach = 95 if upload.state == State.CHECKING else 50

    def progress(share: float) -> None:
        busy.update(percent=round(share * reach))

    with translation.override(upload.language), timezone.override(upload.fishery.tz):
        failed = _("Something went wrong, and nothing was changed. Try again.")
        try:
            if upload.attempts > MOST_ATTEMPTS:
                upload.preview["stopped"] = failed
            else:
                with heartbeat(lambda: busy.update(claimed_at=timezone.now())):
                    _carry_out(upload, progress)
        except DATABASE_LOST:
            raise
        except ValidationError as error:
            upload.preview["stopped"] = explain(error)
        except Exception:
            log.exception("Import %s failed", pk)
            upload.preview["stopped"] = failed
    # An import that was stored or undone is no longer busy, so this leaves it as it is.
    busy.update(state=fallback, preview=upload.preview, faults=upload.faults)


def _carry_out(upload: Import, progress: Progress) -> None:
    progress(0.05)
    if upload.state == State.UNDOING:
        undo_import(upload=upload, actor=upload.actor)
        return
    table = table_of(upload)
    progress(0.25)
    step = commit_import if upload.state == State.STORING else check_import
    step(upload=upload, table=table, progress=progress)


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
