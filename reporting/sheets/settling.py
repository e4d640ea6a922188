"""Staff's decisions about stored sheets: accept, void, and which of two counts."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import QuerySet

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Verb
from reporting.sheets.matching import mark_matches
from reporting.sheets.models import CatchLine, Flag, Sheet
from reporting.sheets.signals import sheet_changed

BATCH = 500
STANDING = ["match", "is_duplicate", "flags", "needs_review"]


def _announce(fishery: Fishery, sheets: list[Sheet], actor: User | None) -> None:
    lines = list(CatchLine.objects.filter(sheet__in=sheets).select_related("sheet"))
    sheet_changed.send(Sheet, fishery=fishery, actor=actor, sheets=sheets, lines=lines, created=False)


def _locked(sheet: Sheet) -> Sheet:
    return Sheet.objects.select_for_update().get(pk=sheet.pk)


def _unmatch(sheet: Sheet) -> None:
    sheet.match, sheet.is_duplicate = None, False
    sheet.flags = [flag for flag in sheet.flags if flag != Flag.SAME_TRIP]
    sheet.needs_review = sheet.needs_review and bool(sheet.flags)


def free_duplicates_of(fishery: Fishery, sheets: Sequence[Sheet], actor: User | None) -> None:
    """Look again at sheets that gave way to these, so that a trip is never left with none that counts."""
    for other in Sheet.objects.filter(match__in=sheets, voided=False).order_by("pk"):
        _unmatch(other)
        mark_matches(fishery, [other])
        other.save(update_fields=STANDING)
        _announce(fishery, [other], actor)


@transaction.atomic
def void_sheet(*, sheet: Sheet, actor: User | None) -> None:
    """The sheet stays on file, counts for nothing, and does not come back."""
    if Sheet.objects.filter(pk=sheet.pk, voided=False).update(voided=True, needs_review=False):
        sheet.refresh_from_db()
        audit(sheet.fishery, actor, Verb.VOIDED, sheet)
        _announce(sheet.fishery, [sheet], actor)
        free_duplicates_of(sheet.fishery, [sheet], actor)


@transaction.atomic
def accept_sheets(*, fishery: Fishery, sheets: QuerySet[Sheet], actor: User | None) -> int:
    """Take sheets out of the review queue as they stand. They keep their flags."""
    waiting = sheets.filter(fishery=fishery, needs_review=True)
    if (first := waiting.first()) is None:
        return 0
    count = waiting.update(needs_review=False)
    audit(fishery, actor, Verb.REVIEWED, first, records=count)
    return count


@transaction.atomic
def count_both(*, sheet: Sheet, actor: User | None) -> None:
    """The sheet and its match are two trips."""
    sheet = _locked(sheet)
    _unmatch(sheet)
    sheet.save(update_fields=STANDING)
    audit(sheet.fishery, actor, Verb.REVIEWED, sheet, counts=True)
    _announce(sheet.fishery, [sheet], actor)


@transaction.atomic
def count_once(*, sheet: Sheet, keep_match: bool, actor: User | None) -> None:
    """The sheet and its match are one trip: count the match, or else this one."""
    sheet = _locked(sheet)
    if sheet.match is None or sheet.voided:
        return
    counted, spare = (_locked(sheet.match), sheet) if keep_match else (sheet, _locked(sheet.match))
    # If it also looks like a third sheet, that question still waits.
    if counted.match_id == spare.pk:
        _unmatch(counted)
    spare.match, spare.is_duplicate, spare.needs_review = counted, True, False
    spare.flags = sorted({*spare.flags, Flag.SAME_TRIP.value})
    for each in (counted, spare):
        each.save(update_fields=STANDING)
        audit(sheet.fishery, actor, Verb.REVIEWED, each, counts=each is counted)
    spare.matches.update(match=counted)
    _announce(sheet.fishery, [counted, spare], actor)


@transaction.atomic
def remove_sheets(*, fishery: Fishery, ids: Sequence[int], actor: User | None) -> None:
    """Delete sheets outright, to undo an import. Unlike voided ones, they can be imported again."""
    for first in range(0, len(ids), BATCH):
        batch = Sheet.objects.filter(fishery=fishery, pk__in=ids[first : first + BATCH])
        if batch.update(voided=True):
            sheets = list(batch)
            audit(fishery, actor, Verb.REMOVED, sheets[0], records=len(sheets))
            _announce(fishery, sheets, actor)
            free_duplicates_of(fishery, sheets, actor)
            batch.delete()
