"""Settles the sheet that a day owes: by its UUID from a phone, or by the ticket's number on paper."""

from collections.abc import Sequence
from datetime import date
from typing import Any
from uuid import uuid4

from django.db.models import Q, UUIDField
from django.dispatch import receiver

from reporting.core.compiled import Compiled, Slot
from reporting.fishery.models import Fishery
from reporting.licences.changes import permit_day
from reporting.licences.gate import ticket_number
from reporting.licences.models import DayState, Kind, Ticket, TicketDay, TicketState
from reporting.sheets.models import Channel, Sheet
from reporting.sheets.signals import sheet_changed

BATCH = 500
# Anyone can type a number, so it proves nothing on a sheet that an angler sends.
UNPROVEN = (Channel.PHONE, Channel.VOLUNTARY)
DAY_AWAITING = Compiled(
    lambda: TicketDay.objects.filter(sheet_uuid=Slot("uuid", UUIDField())).values_list("pk").order_by()
)


@receiver(sheet_changed)
def settle_days(*, fishery: Fishery, sheets: Sequence[Sheet], created: bool, **kwargs: Any) -> None:
    concerned = [sheet for sheet in sheets if sheet.reference or not created]
    if created and concerned and not _may_have_tickets(fishery, concerned):
        return
    for first in range(0, len(concerned), BATCH):
        _settle(fishery, concerned[first : first + BATCH])


def _may_have_tickets(fishery: Fishery, sheets: list[Sheet]) -> bool:
    """Paper and years of imported sheets often have numbers of their own, and no tickets."""
    if len(sheets) == 1 and not ticket_number(sheets[0].reference):
        return bool(DAY_AWAITING.rows(uuid=sheets[0].uuid))
    dates = [sheet.date for sheet in sheets]
    return Ticket.objects.filter(fishery=fishery, ends_on__gte=min(dates), starts_on__lte=max(dates)).exists()


def _settle(fishery: Fishery, sheets: list[Sheet]) -> None:
    by_pk, by_uuid = {sheet.pk: sheet for sheet in sheets}, {sheet.uuid: sheet for sheet in sheets}
    numbered = {
        (number, sheet.date): sheet
        for sheet in sorted(sheets, key=lambda sheet: sheet.counts)
        if (number := ticket_number(sheet.reference)) and sheet.channel not in UNPROVEN and not sheet.voided
    }
    numbers = {number for number, _day in numbered}
    _add_permit_days(fishery, numbered)
    days = TicketDay.objects.filter(Q(sheet__in=by_pk) | Q(sheet_uuid__in=by_uuid) | Q(ticket__in=numbers))
    days = days.filter(fishery=fishery).select_related("sheet", "ticket")
    changed = list(days.select_for_update(of=["self"]))
    # A sheet sent from a ticket's link answers for that ticket, whatever number is written on it.
    linked = {day.sheet_uuid for day in changed}
    numbered = {key: sheet for key, sheet in numbered.items() if sheet.uuid not in linked}
    for day in changed:
        own, typed = by_uuid.get(day.sheet_uuid), numbered.get((day.ticket_id, day.date))
        if own and own.voided:
            # A voided sheet does not come back, so the angler's next one needs a new UUID.
            day.sheet_uuid = uuid4()
        kept = None if day.sheet_id in by_pk else day.sheet
        standing = [sheet for sheet in (kept, own, typed) if sheet and not sheet.voided]
        day.sheet = max(standing, key=lambda sheet: sheet.counts, default=None)
        day.state = state_after_sheet(day)
    TicketDay.objects.filter(sheet__in=by_pk).update(sheet=None)
    TicketDay.objects.bulk_update(changed, ["sheet", "sheet_uuid", "state"])
    for day in changed:
        if day.sheet and day.sheet.angler_id is None and day.ticket.user_id:
            Sheet.objects.filter(pk=day.sheet.pk).update(angler=day.ticket.user_id)


def _add_permit_days(fishery: Fishery, numbered: dict[tuple[int, date], Sheet]) -> None:
    """A season holder may hand in a sheet for a day that they never booked."""
    permits = Ticket.objects.filter(
        fishery=fishery,
        kind=Kind.SEASON,
        state=TicketState.ISSUED,
        pk__in={number for number, _day in numbered},
    ).in_bulk()
    TicketDay.objects.bulk_create(
        (
            permit_day(permit, day)
            for (number, day), sheet in numbered.items()
            if (permit := permits.get(number)) and sheet.counts and permit.starts_on <= day <= permit.ends_on
        ),
        ignore_conflicts=True,
    )


def state_after_sheet(day: TicketDay) -> str:
    if day.state in (DayState.HELD, DayState.CANCELLED):
        return day.state
    if day.sheet is None:
        return DayState.OWED if day.state in (DayState.RETURNED, DayState.NOT_FISHED) else day.state
    if not day.sheet.did_not_fish:
        return DayState.RETURNED
    # Someone who stayed away from a closed water is still due a refund.
    return day.state if day.state == DayState.CLOSED else DayState.NOT_FISHED
