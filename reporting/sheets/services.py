"""Storing sheets. docs/sheets.md states the rules for sending one twice."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple
from uuid import UUID, uuid5

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.core.bulk import insert_many
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Verb
from reporting.sheets.drafts import LINE_FIELDS, TRIP_FIELDS, SheetDraft, draft_of, values_of
from reporting.sheets.flags import Rulebook
from reporting.sheets.matching import lock_recent_trips, lock_trip, mark_matches
from reporting.sheets.models import CatchLine, Flag, Sheet, SheetVersion
from reporting.sheets.settling import free_duplicates_of
from reporting.sheets.signals import sheet_changed

BATCH = 2000


class Outcome(StrEnum):
    CREATED = "created"
    CORRECTED = "corrected"
    UNCHANGED = "unchanged"


class Receipt(NamedTuple):
    sheet: Sheet
    outcome: Outcome


class SheetConflictError(Exception):
    def __init__(self, code: str, message: str, sheet: Sheet) -> None:
        super().__init__(message)
        self.code, self.sheet = code, sheet


def submit_sheet(
    *,
    fishery: Fishery,
    draft: SheetDraft,
    channel: str,
    actor: User | None,
    may_change: Callable[[Sheet], bool] = lambda sheet: True,
    rulebook: Rulebook | None = None,
) -> Receipt:
    """Store a new sheet or its next version. Raises ValidationError or SheetConflictError."""
    rulebook = rulebook or Rulebook(fishery)
    rulebook.check(draft)
    sheet = _new_sheet(rulebook, draft, channel, actor)
    try:
        # Most sheets are new, so try that first. The unique constraint also settles a race.
        with transaction.atomic():
            lock_trip(fishery, sheet)
            mark_matches(fishery, [sheet])
            insert_many(Sheet, [sheet])
            audit(fishery, actor, Verb.ADDED, sheet, channel=channel)
            _store_lines(fishery, [sheet], [draft], actor, created=True)
        return Receipt(sheet, Outcome.CREATED)
    except IntegrityError:
        if sheet.pk:
            raise
    sent = _new_sheet(rulebook, draft, channel, actor)
    with transaction.atomic():
        lock_trip(fishery, sent)
        stored = Sheet.objects.select_for_update().get(fishery=fishery, uuid=draft.uuid)
        stored.fishery = fishery
        if not may_change(stored):
            raise PermissionDenied
        if not _is_next_version(stored, sent, draft.replaces):
            return Receipt(stored, Outcome.UNCHANGED)
        _replace(stored, sent, draft, actor)
    return Receipt(stored, Outcome.CORRECTED)


@transaction.atomic
def add_sheets(
    *, fishery: Fishery, drafts: Sequence[SheetDraft], channel: str, actor: User | None
) -> list[Sheet]:
    """Store many new sheets under one audit event, and return them. UUIDs already stored are passed over."""
    rulebook = Rulebook(fishery)
    lock_recent_trips(fishery, (draft.date for draft in drafts))
    added: list[Sheet] = []
    for first in range(0, len(drafts), BATCH):
        batch = {draft.uuid: draft for draft in drafts[first : first + BATCH]}
        for known in Sheet.objects.filter(fishery=fishery, uuid__in=batch).values_list("uuid", flat=True):
            del batch[known]
        for draft in batch.values():
            rulebook.check(draft)
        sheets = [_new_sheet(rulebook, draft, channel, actor) for draft in batch.values()]
        if sheets:
            mark_matches(fishery, sheets, stored_before=added[0].pk if added else None)
            added += insert_many(Sheet, sheets)
            _store_lines(fishery, sheets, list(batch.values()), actor, created=True)
    if added:
        audit(fishery, actor, Verb.ADDED, added[0], channel=channel, records=len(added))
    return added


def _new_sheet(rulebook: Rulebook, draft: SheetDraft, channel: str, actor: User | None) -> Sheet:
    digest, flags = draft.digest(), rulebook.flags(draft)
    # An edit with no UUID of its own gets one that is the same each time it is sent.
    version = draft.version or (uuid5(draft.replaces, digest) if draft.replaces else draft.uuid)
    return Sheet(
        fishery=rulebook.fishery,
        uuid=draft.uuid,
        version=version,
        digest=digest,
        channel=channel,
        angler_id=draft.angler_id,
        saved_by=actor,
        flags=flags,
        needs_review=bool(flags),
        **values_of(draft, TRIP_FIELDS),
    )


def _store_lines(
    fishery: Fishery, sheets: list[Sheet], drafts: list[SheetDraft], actor: User | None, *, created: bool
) -> None:
    lines = [
        CatchLine(sheet_id=sheet.pk, **values_of(line, LINE_FIELDS))
        for sheet, draft in zip(sheets, drafts, strict=True)
        for line in draft.lines
        if line.kept or line.released
    ]
    insert_many(CatchLine, lines)
    sheet_changed.send(Sheet, fishery=fishery, actor=actor, sheets=sheets, lines=lines, created=created)


def _is_next_version(stored: Sheet, sent: Sheet, replaces: UUID | None) -> bool:
    """False for what is already stored. Raises for what is neither that nor the next version."""
    digests = dict(stored.earlier_versions.values_list("version", "digest")) | {stored.version: stored.digest}
    if digests.get(sent.version) == sent.digest or (replaces is None and sent.digest in digests.values()):
        return False
    if stored.voided:
        raise SheetConflictError(
            "voided", _("Staff have voided this sheet, so it cannot be changed."), stored
        )
    if replaces is None:
        message = _("A different sheet has already been sent for this trip.")
        raise SheetConflictError("already_sent", message, stored)
    if sent.version in digests:
        message = _("This version has already been sent with other contents.")
        raise SheetConflictError("version_reused", message, stored)
    if replaces != stored.version:
        message = _("This sheet has been changed since you last saw it.")
        raise SheetConflictError("stale_version", message, stored)
    return True


def _replace(stored: Sheet, sent: Sheet, draft: SheetDraft, actor: User | None) -> None:
    kept = values_of(stored, ["version", "digest", "saved_at", "saved_by_id"])
    SheetVersion.objects.create(sheet=stored, content=draft_of(stored).content(), **kept)
    identity = ["date", "reference", "name", "did_not_fish"]
    is_other_trip = values_of(stored, identity) != values_of(sent, identity)
    for name in [*TRIP_FIELDS, "version", "digest", "saved_by"]:
        setattr(stored, name, getattr(sent, name))
    stored.saved_at = timezone.now()
    stored.angler_id = stored.angler_id or sent.angler_id
    match_waits = stored.needs_review and Flag.SAME_TRIP in stored.flags
    stored.flags, stored.needs_review = sent.flags, sent.needs_review
    if is_other_trip:
        stored.match, stored.is_duplicate = None, False
        mark_matches(stored.fishery, [stored])
    elif stored.match_id:
        stored.flags = [*stored.flags, Flag.SAME_TRIP.value]
        stored.needs_review |= match_waits
    stored.save()
    stored.lines.all().delete()
    audit(stored.fishery, actor, Verb.CORRECTED, stored, version=stored.version)
    _store_lines(stored.fishery, [stored], [draft], actor, created=False)
    if is_other_trip:
        free_duplicates_of(stored.fishery, [stored], actor)
