"""What happens to a ticket after its sale. `actor` is None when the holder or the sweep does it."""

from datetime import date, timedelta
from uuid import NAMESPACE_URL, uuid4, uuid5

from django.db import transaction
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Verb
from reporting.licences import mails, money, places, visitors
from reporting.licences.models import DayState, Kind, SellingRules, Ticket, TicketDay, TicketState
from reporting.licences.refusals import RefusedError

UNUSED = (DayState.HELD, DayState.OWED, DayState.NOT_FISHED, DayState.NO_SHOW, DayState.CLOSED)


def holder_may_change(ticket: Ticket, rules: SellingRules) -> bool:
    """Whether the holder may move or cancel it without asking staff."""
    days, today = list(ticket.days.all()), ticket.fishery.today()
    if not ticket.is_live:
        return False
    if ticket.kind == Kind.DAY and days[0].state == DayState.CLOSED:
        return True
    if any(day.checked_at or day.state == DayState.RETURNED for day in days):
        return False
    if not ticket.paid_minor:
        return today <= ticket.ends_on
    return rules.notice_days is not None and today + timedelta(days=rules.notice_days) <= ticket.starts_on


def _lock_for_change(ticket: Ticket, *, by_holder: bool) -> None:
    places.lock_ticket(ticket)
    if not ticket.is_live:
        raise RefusedError(_("This ticket is cancelled."), code="cancelled")
    if by_holder and not holder_may_change(ticket, SellingRules.of(ticket.fishery)):
        raise RefusedError(_("Only staff can change this ticket now."), code="ask_staff")


@transaction.atomic
def cancel(*, ticket: Ticket, refund: bool = True, by_holder: bool = False, actor: User | None) -> None:
    """A day whose sheet shows fishing stays effort, whatever happens to the money."""
    _lock_for_change(ticket, by_holder=by_holder)
    was_issued, refund_minor = ticket.is_issued, ticket.paid_minor if refund else 0
    ticket.state = TicketState.CANCELLED
    ticket.days.filter(state__in=UNUSED).update(state=DayState.CANCELLED)
    ticket.save()
    audit(ticket.fishery, actor, Verb.CANCELLED, ticket)
    money.owe_refund(ticket, refund_minor, handed_over_by=actor)
    if was_issued:
        mails.tell(ticket, "cancelled", refund_minor=refund_minor)


@transaction.atomic
def refund(*, ticket: Ticket, amount_minor: int, paid_minor: int, actor: User) -> None:
    """Refund part of the price, or all of it, which cancels the ticket.

    `paid_minor` is what the person refunding saw as paid, so that a second click refunds nothing.
    """
    places.lock_ticket(ticket)
    if ticket.paid_minor != paid_minor:
        raise RefusedError(_("This ticket's payments have just changed. Look again."), code="stale")
    money.require_refundable(ticket, amount_minor)
    if ticket.is_live and amount_minor == ticket.paid_minor:
        cancel(ticket=ticket, actor=actor)
        return
    ticket.price_minor = max(ticket.price_minor - amount_minor, 0)
    money.owe_refund(ticket, amount_minor, handed_over_by=actor)


@transaction.atomic
def move(*, ticket: Ticket, to: date, by_holder: bool = False, actor: User | None) -> None:
    rules = SellingRules.of(ticket.fishery)
    places.require_season(ticket.fishery, to)
    target = places.lock_day(ticket.fishery, to)
    _lock_for_change(ticket, by_holder=by_holder)
    if (
        ticket.kind != Kind.DAY
        or not ticket.is_issued
        or ticket.days.filter(state=DayState.RETURNED).exists()
    ):
        raise RefusedError(_("Only an issued day ticket that has not been used can be moved."), code="used")
    if to == (before := ticket.starts_on):
        return
    places.require_places(rules, target, ticket.anglers)
    if by_holder:
        visitors.require_open(rules, to)
        visitors.require_share(rules, target, ticket)
    ticket.starts_on = ticket.ends_on = to
    ticket.save()
    if ticket.days.exclude(sheet=None).exists():
        ticket.days.update(sheet=None, sheet_uuid=uuid4())
    ticket.days.update(date=to, state=DayState.OWED, checked_at=None, reminded_at=None)
    audit(ticket.fishery, actor, Verb.MOVED, ticket, before={"date": before}, after={"date": to})
    mails.send_ticket(ticket)


def permit_day(ticket: Ticket, day: date) -> TicketDay:
    """Not yet stored. Its sheet's UUID is known in advance, so the sheet can be written with no signal."""
    sheet_uuid = uuid5(NAMESPACE_URL, f"{ticket.secret}/{day}")
    return TicketDay(
        fishery=ticket.fishery, ticket=ticket, date=day, anglers=ticket.anglers, sheet_uuid=sheet_uuid
    )


@transaction.atomic
def book_day(*, ticket: Ticket, day: date, by_holder: bool = False, actor: User | None) -> TicketDay:
    """Give a season permit a day, and with it a place and a sheet."""
    rules = SellingRules.of(ticket.fishery)
    if ticket.kind != Kind.SEASON or not ticket.starts_on <= day <= ticket.ends_on:
        raise RefusedError(_("This permit is not valid on that day."), code="out_of_season")
    row = places.lock_day(ticket.fishery, day)
    places.lock_ticket(ticket)
    if not ticket.is_issued:
        raise RefusedError(_("This ticket is not valid."), code="cancelled")
    booking = ticket.days.filter(date=day).first()
    if booking and booking.state != DayState.CANCELLED:
        return booking
    places.require_places(rules, row, ticket.anglers)
    # With no cap there is nothing to reserve, and a past day may be added for the sake of its sheet.
    if by_holder and rules.cap_on(row) is not None:
        visitors.require_open(rules, day)
        visitors.require_share(rules, row, ticket)
        visitors.require_last_sheet(rules, ticket.email, ticket.user)
    booking = booking or permit_day(ticket, day)
    booking.state = DayState.OWED
    booking.save()
    audit(ticket.fishery, actor, Verb.ADDED, ticket, date=day)
    return booking


@transaction.atomic
def give_up_day(*, day: TicketDay, actor: User | None) -> None:
    """Free a place that a season holder booked and has not used."""
    unused = TicketDay.objects.filter(
        pk=day.pk, state=DayState.OWED, checked_at=None, date__gte=day.fishery.today()
    )
    if day.ticket.kind != Kind.SEASON or not unused.update(state=DayState.CANCELLED):
        raise RefusedError(_("This day can no longer be given up."), code="used")
    audit(day.fishery, actor, Verb.WITHDRAWN, day.ticket, date=day.date)
