"""A water's conditions, sheets, catch lines, tickets and their audit events."""

import math
from datetime import date

import numpy as np

from benchmarks.scale.tables import Table
from benchmarks.scale.waters import Water
from reporting.fishery.models import AuditEvent, DailyConditions, Season, Weather, Wind
from reporting.licences.models import Payment, Product, SellingRules, Ticket, TicketDay, TicketLine
from reporting.sheets.models import CatchLine, Sheet

# For each species: fish an angler-day on the opening day, and their mean length in millimetres.
CATCHES = ((2.5, 280), (0.8, 380), (0.5, 330))
# The share of the catch rate that is lost between a season's first day and its last.
DEPLETION = 0.4
DISPERSION = 2
PRICE = 2000
# Of sheets: those in the one signed-in angler's logbook, and those that wait for review.
OWN, FLAGGED = 0.002, 0.003


def add_trips(water: Water) -> None:
    trips = Trips(water)
    days = [(season, day) for season in water.seasons for day in water.days(season)]
    busy = np.array([1.6 if day.weekday() >= 5 else 1 for _season, day in days])
    counts = trips.numbers.multinomial(water.kind.sheets - len(days), busy / busy.sum()) + 1
    for (season, day), count in zip(days, counts.tolist(), strict=True):
        trips.add_day(season, day, count)
    for table in trips.tables:
        table.write()


class Trips:
    def __init__(self, water: Water) -> None:
        self.water, self.random = water, water.random
        self.numbers = np.random.default_rng(water.random.getrandbits(32))
        self.strength = {season: self.random.lognormvariate(0, 0.2) for season in water.seasons}
        self.ticketed = set(water.latest(water.kind.ticket_years))
        self.zones = [zone.pk for zone in water.zones]
        product = Product.objects.create(fishery=water.fishery, slug="day", name_en="Day", price_minor=PRICE)
        SellingRules.objects.create(fishery=water.fishery, daily_cap=200)
        ours = {"fishery_id": water.fishery.pk}
        self.conditions = Table(DailyConditions, **ours)
        self.sheets = Table(Sheet, **ours, platform="boat", gear="lure")
        self.lines = Table(CatchLine)
        self.tickets = Table(Ticket, **ours, kind="day", outlet="online", language="en")
        self.ticket_lines = Table(TicketLine, product_id=product.pk, price_minor=PRICE)
        self.ticket_days = Table(TicketDay, **ours, state="returned")
        self.payments = Table(Payment, **ours, method="cash", state="done")
        self.events = Table(AuditEvent, **ours)
        self.tables = [table for table in vars(self).values() if isinstance(table, Table)]

    def add_day(self, season: Season, day: date, count: int) -> None:
        elapsed = (day - season.starts_on) / (season.ends_on - season.starts_on)
        warmth, weather = self.random.gauss(0, 2), self.random.choice(Weather.values)
        self.conditions.add(
            date=str(day),
            water_temp=round(12 + warmth, 1),
            weather=weather,
            wind=self.random.choice(Wind.values),
        )
        level = self.strength[season] * (1 - DEPLETION * elapsed) * self.random.lognormvariate(0, 0.15)
        level *= math.exp(-0.05 * warmth) * (1 if weather == Weather.SUNNY else 1.2)
        parties = self.numbers.choice([1, 1, 1, 2, 2, 3], count)
        means = np.outer(parties, [level * rate for rate, _length in CATCHES[: len(self.water.species)]])
        catches = self.numbers.negative_binomial(DISPERSION, DISPERSION / (DISPERSION + means))
        sells = season in self.ticketed
        for anglers, caught in zip(parties.tolist(), catches.tolist(), strict=True):
            self._add_catch(self._add_sheet(str(day), anglers, sells), caught)

    def _add_sheet(self, day: str, anglers: int, has_ticket: bool) -> int:
        uuid, evening, chance = self._hex(), f"{day} 18:00:00+00:00", self.random.random()
        angler = self.water.angler.pk if self.water.angler and chance < OWN else None
        flagged = chance > 1 - FLAGGED
        sheet = self.sheets.add(
            uuid=uuid,
            version=uuid,
            digest=uuid,
            date=day,
            anglers=anglers,
            hours=2 + int(14 * self.random.random()) / 2,
            reference=str((self.tickets if has_ticket else self.sheets).last_id + 1),
            channel="phone" if has_ticket else "paper",
            angler_id=angler,
            saved_at=evening,
            flags='["unusual_length"]' if flagged else "[]",
            needs_review=flagged,
        )
        self.events.add(at=evening, verb="added", subject_type="sheets.sheet", subject_id=str(sheet))
        if has_ticket:
            ticket = self._add_ticket(day, anglers, angler)
            self.ticket_days.add(ticket_id=ticket, date=day, anglers=anglers, sheet_uuid=uuid, sheet_id=sheet)
        return sheet

    def _add_catch(self, sheet: int, caught: list[int]) -> None:
        """A line for each pair of fish, about half of them measured."""
        draw = self.random.random
        zone = self.random.choice(self.zones)
        for species, (_rate, length), fish in zip(self.water.species, CATCHES, caught, strict=False):
            for left in range(fish, 0, -2):
                kept = int(draw() < 0.3)
                self.lines.add(
                    sheet_id=sheet,
                    species_id=species.id,
                    zone_id=zone,
                    length_mm=10 * int(length * (0.6 + 0.4 * (draw() + draw())) / 10)
                    if draw() < 0.5
                    else None,
                    kept=kept,
                    released=min(left, 2) - kept,
                )

    def _add_ticket(self, day: str, anglers: int, user: int | None) -> int:
        number, price, dawn = self.random.randrange(5000), PRICE * anglers, f"{day} 05:00:00+00:00"
        ticket = self.tickets.add(
            starts_on=day,
            ends_on=day,
            anglers=anglers,
            price_minor=price,
            paid_minor=price,
            name=f"Angler {number}",
            search_name=f"angler{number}",
            user_id=user,
            secret=self._hex(),
            check_code=f"CB{self._hex()[:14].upper()}",
            sold_at=dawn,
        )
        self.ticket_lines.add(ticket_id=ticket, quantity=anglers)
        self.payments.add(
            ticket_id=ticket, amount_minor=price, created_at=dawn, settled_on=day, reference=self._hex()
        )
        self.events.add(at=dawn, verb="sold", subject_type="licences.ticket", subject_id=str(ticket))
        return ticket

    def _hex(self) -> str:
        return f"{self.random.getrandbits(128):032x}"
