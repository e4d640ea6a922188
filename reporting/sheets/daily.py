"""Effort and catch by day, from sheets and daily totals together."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.db.models import Count, F, FloatField, Q, Sum

from reporting.fishery.models import Fishery
from reporting.sheets.models import CatchLine, DailyTotal, Sheet


class Catch(NamedTuple):
    kept: int = 0
    released: int = 0
    dead: int = 0
    # Caught on trips that gave their hours: the only fish that belong in a rate per hour.
    timed: int = 0

    @property
    def caught(self) -> int:
        return self.kept + self.released


@dataclass
class Day:
    date: date
    angler_days: int
    angler_hours: float
    # 0 where the day comes from daily totals.
    sheets: int
    # By species id. Read it with `of`, which tells none caught from not recorded.
    catch: dict[int, Catch] = field(default_factory=dict)
    # For a day from daily totals: the species that have any total in its year.
    recorded: Collection[int] | None = None

    def of(self, species_id: int) -> Catch | None:
        """None where the catch is unknown: that year's daily totals never mention the species."""
        if self.recorded is not None and species_id not in self.recorded:
            return None
        return self.catch.get(species_id, Catch())


def daily_catch(
    fishery: Fishery, dates: tuple[date, date] | None = None, *, channels: Collection[str] | None = None
) -> list[Day]:
    """Days in order. A day with no report is absent: its catch is unknown, not zero.

    A day with both sheets and totals takes whichever covers more anglers. With `channels`, only sheets count.
    """
    days = _from_sheets(fishery, dates, channels)
    if channels is None:
        for day in _from_totals(fishery, dates):
            if day.date not in days or day.angler_days > days[day.date].angler_days:
                days[day.date] = day
    return [days[day] for day in sorted(days)]


def of_species(days: Iterable[Day], species_id: int) -> list[tuple[Day, Catch]]:
    """The days on which this species' catch is known, be it none."""
    return [(day, catch) for day in days if (catch := day.of(species_id)) is not None]


class Rates(NamedTuple):
    per_day: float | None
    per_hour: float | None


def catch_rates(days: Iterable[Day], species_id: int) -> Rates:
    """Fish per angler-day and per angler-hour, over the days on which the species' catch is known."""
    known = of_species(days, species_id)
    angler_days = sum(day.angler_days for day, _catch in known)
    hours = sum(day.angler_hours for day, _catch in known)
    return Rates(
        sum(catch.caught for _day, catch in known) / angler_days if angler_days else None,
        sum(catch.timed for _day, catch in known) / hours if hours else None,
    )


def _from_sheets(
    fishery: Fishery, dates: tuple[date, date] | None, channels: Collection[str] | None
) -> dict[date, Day]:
    wanted: dict[str, object] = {"fishery": fishery}
    if dates:
        wanted["date__range"] = dates
    if channels is not None:
        wanted["channel__in"] = channels
    angler_hours = Sum(F("anglers") * F("hours"), output_field=FloatField(), default=0)
    effort = Sheet.objects.counted().filter(**wanted).values_list("date").order_by()
    days = {row[0]: Day(*row) for row in effort.annotate(a=Sum("anglers"), h=angler_hours, n=Count("pk"))}
    lines = CatchLine.objects.counted().filter(**{f"sheet__{name}": value for name, value in wanted.items()})
    timed = Sum(F("kept") + F("released"), filter=Q(sheet__hours__isnull=False), default=0)
    sums = lines.values_list("sheet__date", "species").order_by()
    for day, species, *counts in sums.annotate(k=Sum("kept"), r=Sum("released"), d=Sum("dead"), t=timed):
        # A day's first sheet may have arrived between the two queries.
        if day in days:
            days[day].catch[species] = Catch(*counts)
    return days


def _from_totals(fishery: Fishery, dates: tuple[date, date] | None) -> list[Day]:
    totals = DailyTotal.objects.filter(fishery=fishery)
    if dates:
        totals = totals.filter(date__range=(date(dates[0].year, 1, 1), date(dates[1].year, 12, 31)))
    days: dict[date, Day] = {}
    recorded: dict[int, set[int]] = {}
    columns = ("date", "anglers", "angler_hours", "species", "kept", "released")
    for when, anglers, hours, species, kept, released in totals.values_list(*columns):
        in_year = recorded.setdefault(when.year, set())
        in_year.add(species)
        day = days.setdefault(when, Day(when, 0, 0, 0, recorded=in_year))
        day.angler_days, day.angler_hours = max(day.angler_days, anglers), max(day.angler_hours, hours or 0)
        day.catch[species] = Catch(kept, released, timed=kept + released)
    return [day for day in days.values() if not dates or dates[0] <= day.date <= dates[1]]
