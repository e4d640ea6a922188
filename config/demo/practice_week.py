"""Simulated sales, checks and sheets for the past days of the practice season."""

from datetime import date, datetime, time, timedelta
from random import Random

from config.demo.waters import Demo
from reporting.fishery.audit import audit
from reporting.fishery.models import DailyConditions, Verb, Weather, Wind
from reporting.licences.models import (
    DayState,
    Method,
    Outlet,
    Payment,
    PaymentState,
    Product,
    Ticket,
    TicketDay,
    TicketLine,
)
from reporting.licences.selling import Order, first_day, new_ticket
from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.models import Channel, Gear, Platform
from reporting.sheets.services import add_sheets

# Fish an angler-day, and their mean length in millimetres.
CATCHES = {"miyabe-charr": (5, 280), "rainbow-trout": (0.6, 380), "masu-salmon": (0.9, 330)}


def fill(demo: Demo) -> None:
    """Fill each past day of the practice season that has no sales."""
    fishery = demo.shikaribetsu.fishery
    products = {product.slug: product for product in Product.objects.filter(fishery=fishery)}
    if not {"day", "child", "passenger"} <= products.keys():
        return
    booked = TicketDay.objects.filter(fishery=fishery, date__gte=demo.practice.starts_on)
    sold = set(booked.values_list("date", flat=True))
    for days_ago in range((fishery.today() - demo.practice.starts_on).days, 0, -1):
        if (day := fishery.today() - timedelta(days=days_ago)) not in sold:
            random = Random(days_ago)
            days = _sell(demo, _orders(demo, day, products, random, with_angler=days_ago % 3 == 1), random)
            _report(demo, days, random)
            conditions = {
                "water_temp": round(random.uniform(11, 15), 1),
                "weather": Weather.values[days_ago % len(Weather)],
                "wind": random.choice(Wind.values),
            }
            DailyConditions.objects.get_or_create(fishery=fishery, date=day, defaults=conditions)


def _orders(
    demo: Demo, day: date, products: dict[str, Product], random: Random, *, with_angler: bool
) -> list[Order]:
    places = random.randint(44, 48) if day.weekday() >= 5 else random.randint(22, 34)
    orders = []
    if with_angler:
        user = demo.angler
        orders.append(
            Order(
                date=day,
                quantities={products["day"]: 1},
                name=user.name,
                user=user,
                paid_by=Method.CASH,
                outlet=Outlet.ONLINE,
            )
        )
    for number in random.sample(range(1, 900), places):
        party = {
            "day": random.choice([1, 1, 1, 2, 2]),
            "child": int(random.random() < 0.1),
            "passenger": int(random.random() < 0.1),
        }
        order = Order(
            date=day,
            quantities={products[slug]: count for slug, count in party.items() if count},
            name=f"Angler {number}",
            outlet=random.choice([Outlet.ONLINE, Outlet.ONLINE, Outlet.DESK]),
            paid_by=random.choice([Method.CASH, Method.CASH, Method.TERMINAL]),
        )
        if (places := places - order.anglers) < 0:
            break
        orders.append(order)
    return orders


def _sell(demo: Demo, orders: list[Order], random: Random) -> list[TicketDay]:
    """In bulk and backdated, which `sell` rightly does not do."""
    fishery, day = demo.shikaribetsu.fishery, orders[0].date
    dawn = datetime.combine(day, time(5, 30), fishery.tz)
    tickets = [new_ticket(fishery, order, demo.practice) for order in orders]
    for ticket in tickets:
        ticket.sold_at = dawn - timedelta(
            hours=random.randint(10, 200) if ticket.outlet == Outlet.ONLINE else 0
        )
    Ticket.objects.bulk_create(tickets)
    pairs = list(zip(tickets, orders, strict=True))
    TicketLine.objects.bulk_create(
        TicketLine(ticket=ticket, product=product, quantity=count, price_minor=product.price_minor)
        for ticket, order in pairs
        for product, count in order.quantities.items()
    )
    Payment.objects.bulk_create(
        Payment(
            fishery=fishery,
            ticket=ticket,
            method=str(order.paid_by),
            amount_minor=ticket.paid_minor,
            state=PaymentState.DONE,
            settled_on=day,
        )
        for ticket, order in pairs
    )
    days = [first_day(ticket) for ticket in tickets]
    for each in days:
        if each.ticket.outlet == Outlet.ONLINE and not each.ticket.user and random.random() < 0.04:
            each.state = DayState.NO_SHOW
        else:
            each.checked_at = dawn + timedelta(minutes=random.randint(0, 90))
    audit(fishery, demo.staff, Verb.SOLD, tickets[0], records=len(tickets))
    return TicketDay.objects.bulk_create(days)


def _report(demo: Demo, days: list[TicketDay], random: Random) -> None:
    drafts: dict[Channel, list[SheetDraft]] = {Channel.PHONE: [], Channel.PAPER: []}
    for day in days:
        ticket = day.ticket
        if day.state == DayState.OWED and (ticket.user or random.random() < 0.93):
            draft = SheetDraft(
                uuid=day.sheet_uuid,
                date=day.date,
                anglers=day.anglers,
                start=time(7),
                end=time(random.randint(12, 15)),
                platform=random.choice([Platform.BOAT, Platform.BOAT, Platform.SHORE]),
                gear=random.choice([Gear.LURE, Gear.FLY]),
                reference=str(ticket.pk),
                angler_id=ticket.user_id,
                lines=_catch(demo, day.anglers, random),
            )
            drafts[Channel.PHONE if ticket.outlet == Outlet.ONLINE else Channel.PAPER].append(draft)
    for channel, sent in drafts.items():
        add_sheets(fishery=demo.shikaribetsu.fishery, drafts=sent, channel=channel, actor=None)


def _catch(demo: Demo, anglers: int, random: Random) -> list[LineDraft]:
    lake = demo.shikaribetsu
    zones = random.sample(lake.open_zones, min(2, len(lake.open_zones)))
    return [
        LineDraft(
            species_id=lake.species[slug].pk,
            zone_id=random.choice(zones).pk if zones else None,
            length_mm=10 * round(random.triangular(0.6, 1.4) * length / 10),
            released=1,
        )
        for slug, (rate, length) in CATCHES.items()
        if slug in lake.species
        for _fish in range(round(random.gammavariate(1.5, rate * anglers / 1.5)))
    ]
