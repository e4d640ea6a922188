"""Selling a ticket: the one way in for the calendar, the desk, the API and the demo."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.core.text import digest, name_key
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Season, Verb
from reporting.licences import mails, places, visitors
from reporting.licences.models import (
    Day,
    DayState,
    Kind,
    Method,
    Outlet,
    Payment,
    PaymentState,
    Product,
    SellingRules,
    Ticket,
    TicketDay,
    TicketLine,
    TicketState,
)
from reporting.licences.models.offer import LARGEST_PARTY
from reporting.licences.refusals import RefusedError

# Longer than a Checkout session, so that a payment made in its last second still finds its places.
HOLD = timedelta(minutes=40)


@dataclass(frozen=True, kw_only=True)
class Order:
    # The day to be fished, or for a season permit any day of its season.
    date: date
    quantities: Mapping[Product, int]
    name: str = ""
    email: str = ""
    phone: str = ""
    language: str = ""
    outlet: Outlet = Outlet.DESK
    # None leaves it to be paid at the gate. Stripe holds the places until the card is charged.
    paid_by: Method | None = None
    # The angler's account, if they are signed in.
    user: User | None = None
    # A digest of an online visitor's address.
    visitor: str = ""

    @property
    def kind(self) -> str:
        return next(iter(self.quantities)).kind

    @property
    def anglers(self) -> int:
        return sum(quantity for product, quantity in self.quantities.items() if product.fishes)

    def price_of(self, product: Product) -> int:
        return product.price_minor + (product.surcharge_minor if self.outlet == Outlet.WATER else 0)

    def digest(self) -> str:
        lines = sorted((product.pk, quantity) for product, quantity in self.quantities.items())
        return digest(repr((self.date, lines, self.name, self.email, self.outlet, self.paid_by)))


def sell(*, fishery: Fishery, order: Order, actor: User | None, key: str = "") -> Ticket:
    """Issue a ticket, or return the one that an earlier request with this `key` bought."""
    _check(fishery, order)
    rules = SellingRules.of(fishery)
    try:
        season = places.require_season(fishery, order.date)
        if order.outlet == Outlet.ONLINE:
            visitors.require_open(
                rules, order.date if order.kind == Kind.DAY else season.starts_on, order.kind
            )
            visitors.require_last_sheet(rules, order.email, order.user)
        with transaction.atomic():
            ticket = _take_places(rules, order, season, key)
            _record_sale(ticket, order, actor)
    except (IntegrityError, RefusedError):
        # A request sent again breaks the key's constraint, or finds that it took the last place itself.
        if earlier := _sold_before(fishery, order, key):
            return earlier
        raise
    return ticket


def _check(fishery: Fishery, order: Order) -> None:
    people = sum(order.quantities.values())
    if not order.quantities or min(order.quantities.values()) < 1:
        raise ValidationError(_("Choose at least one licence."), code="empty")
    if people > LARGEST_PARTY:
        raise ValidationError(_("One ticket is for %(most)s people at most.") % {"most": LARGEST_PARTY})
    if any(product.fishery_id != fishery.pk for product in order.quantities):
        raise ValueError("The product belongs to another fishery.")
    if people > 1 and any(product.kind == Kind.SEASON for product in order.quantities):
        raise ValidationError(_("A season permit is for one person, on a ticket of its own."))


def _sold_before(fishery: Fishery, order: Order, key: str) -> Ticket | None:
    if not key:
        return None
    # Repeating the index's condition lets SQLite use it.
    keyed = Ticket.objects.filter(fishery=fishery, request_key=digest(key)).exclude(request_key="")
    ticket = next(iter(keyed.order_by()), None)
    if ticket and ticket.request_digest not in (order.digest(), ""):
        raise RefusedError(_("This key was already used for a different sale."), code="key_reused")
    return ticket


def _take_places(rules: SellingRules, order: Order, season: Season, key: str) -> Ticket:
    ticket = new_ticket(rules.fishery, order, season)
    if key:
        ticket.request_key, ticket.request_digest = digest(key), order.digest()
    day: Day | None = None
    if order.kind == Kind.DAY:
        day = places.lock_day(rules.fishery, order.date)
        places.require_places(rules, day, ticket.anglers)
    if order.outlet == Outlet.ONLINE:
        visitors.require_share(rules, day, ticket)
    ticket.save()
    if day:
        first_day(ticket).save()
    return ticket


def new_ticket(fishery: Fishery, order: Order, season: Season) -> Ticket:
    price = sum(order.price_of(product) * quantity for product, quantity in order.quantities.items())
    held = order.paid_by == Method.STRIPE and price > 0
    starts_on, ends_on = season.dates if order.kind == Kind.SEASON else (order.date, order.date)
    return Ticket(
        fishery=fishery,
        kind=order.kind,
        starts_on=starts_on,
        ends_on=ends_on,
        state=TicketState.HELD if held else TicketState.ISSUED,
        held_until=timezone.now() + HOLD if held else None,
        anglers=order.anglers,
        passengers=sum(order.quantities.values()) - order.anglers,
        price_minor=price,
        paid_minor=price if order.paid_by and not held else 0,
        name=order.name,
        search_name=name_key(order.name),
        email=order.email.lower(),
        phone=order.phone,
        language=order.language or fishery.language,
        user=order.user,
        outlet=order.outlet,
        visitor=order.visitor,
    )


def first_day(ticket: Ticket) -> TicketDay:
    # Staff who sell a ticket for today have its holder in front of them.
    present = ticket.outlet in (Outlet.DESK, Outlet.WATER) and ticket.starts_on == ticket.fishery.today()
    return TicketDay(
        fishery=ticket.fishery,
        ticket=ticket,
        date=ticket.starts_on,
        anglers=ticket.anglers,
        state=DayState.OWED if ticket.is_issued else DayState.HELD,
        held_until=ticket.held_until,
        checked_at=timezone.now() if present and not ticket.due_minor else None,
    )


def _record_sale(ticket: Ticket, order: Order, actor: User | None) -> None:
    fishery = ticket.fishery
    TicketLine.objects.bulk_create(
        TicketLine(ticket=ticket, product=product, quantity=quantity, price_minor=order.price_of(product))
        for product, quantity in order.quantities.items()
    )
    if order.paid_by and ticket.paid_minor:
        Payment.objects.create(
            fishery=fishery,
            ticket=ticket,
            method=order.paid_by,
            amount_minor=ticket.paid_minor,
            state=PaymentState.DONE,
            settled_on=fishery.today(),
        )
    audit(
        fishery, actor, Verb.SOLD, ticket, date=order.date, anglers=ticket.anglers, price=ticket.price_minor
    )
    if ticket.is_issued:
        mails.send_ticket(ticket)
