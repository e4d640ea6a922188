"""A manager's exceptions for one day: closing it, as for a storm, and giving it a cap of its own."""

from datetime import date

from django.db import transaction

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Verb
from reporting.licences import mails
from reporting.licences.models import DayState, TicketDay
from reporting.licences.places import lock_day


@transaction.atomic
def close_day(*, fishery: Fishery, day: date, reason: str, actor: User | None) -> list[TicketDay]:
    """Stop sales and tell the day's holders, whom it returns. Those already let in still owe a sheet."""
    row = lock_day(fishery, day)
    if row.is_closed:
        return []
    row.is_closed, row.reason = True, reason
    row.save()
    days = TicketDay.objects.filter(fishery=fishery, date=day)
    waiting = days.filter(state__in=[DayState.OWED, DayState.NO_SHOW], checked_at=None)
    (waiting | days.filter(state=DayState.NOT_FISHED)).update(state=DayState.CLOSED)
    told = list(days.filter(state__in=[DayState.CLOSED, DayState.OWED]).select_related("ticket__fishery"))
    for each in told:
        mails.tell(each.ticket, "closed", day=row, is_unused=each.state == DayState.CLOSED)
    audit(fishery, actor, Verb.CLOSED, row, date=day, tickets=len(told))
    return told


@transaction.atomic
def reopen_day(*, fishery: Fishery, day: date, actor: User | None) -> None:
    row = lock_day(fishery, day)
    if not row.is_closed:
        return
    row.is_closed, row.reason = False, ""
    row.save()
    days = TicketDay.objects.filter(fishery=fishery, date=day, state=DayState.CLOSED)
    for each in days.select_related("ticket__fishery"):
        mails.tell(each.ticket, "reopened", day=row)
    days.filter(sheet=None).update(state=DayState.OWED)
    days.update(state=DayState.NOT_FISHED)
    audit(fishery, actor, Verb.REOPENED, row, date=day)


@transaction.atomic
def set_cap(*, fishery: Fishery, day: date, cap: int | None, actor: User | None) -> None:
    """None goes back to the usual cap. A cap below the places already sold cancels nothing."""
    row = lock_day(fishery, day)
    if (before := row.cap) != cap:
        row.cap = cap
        row.save()
        audit(fishery, actor, Verb.CORRECTED, row, date=day, before={"cap": before}, after={"cap": cap})
