"""An angler's own figures at each water."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Count, F, Max, Q, QuerySet, Sum, Window
from django.db.models.functions import Coalesce, RowNumber

from assessment.anglers.crowd import WHO, is_crowd
from reporting.accounts.models import User
from reporting.fishery.models import Fishery, Season, Species
from reporting.sheets.models import CatchLine, Sheet

# Of a season's sheets, the latest this many are enough to tell a crowd.
SHEETS_READ = 100


@dataclass(frozen=True)
class SpeciesRow:
    species: Species
    caught: int
    # The longest fish measured, or one in a size class that must have been longer.
    best: CatchLine | None
    # Fish per angler-day in `Water.season`. The lake's is for the same days, or None if too few reported.
    own_rate: float | None
    lake_rate: float | None


@dataclass(frozen=True)
class Water:
    fishery: Fishery
    trips: int
    # The season of the latest trip.
    season: Season | None
    rows: list[SpeciesRow]

    @property
    def caught(self) -> int:
        return sum(row.caught for row in self.rows)


def waters_of(user: User) -> list[Water]:
    """The most recently fished first."""
    trips = Sheet.objects.counted().filter(angler=user)
    fished = list(trips.values_list("fishery").annotate(Count("pk"), last=Max("date")).order_by("-last"))
    if not fished:
        return []
    fisheries = Fishery.objects.in_bulk([pk for pk, _count, _last in fished])
    seasons = _seasons_covering({pk: last for pk, _count, last in fished})
    rows = _rows(user, Species.objects.filter(fishery__in=fisheries), seasons.values())
    return [Water(fisheries[pk], count, seasons.get(pk), rows[pk]) for pk, count, _last in fished]


def _any_of(conditions: Iterable[Q]) -> Q:
    return reduce(or_, conditions, Q(pk__in=[]))


def _seasons_covering(days: dict[int, date]) -> dict[int, Season]:
    """Both by fishery."""
    covering = _any_of(Q(fishery=pk, starts_on__lte=day, ends_on__gte=day) for pk, day in days.items())
    return {season.fishery_id: season for season in Season.objects.filter(covering)}


def _caught(sheets: QuerySet[Sheet]) -> dict[int, int]:
    lines = CatchLine.objects.filter(sheet__in=sheets.order_by()).order_by()
    return dict(lines.values_list("species").annotate(fish=Sum(F("kept") + F("released"))))


def _rates(sheets: QuerySet[Sheet], species: Iterable[Species]) -> dict[int, float]:
    days, caught = dict(sheets.order_by().values_list("fishery").annotate(Sum("anglers"))), _caught(sheets)
    return {
        each.pk: caught.get(each.pk, 0) / days[each.fishery_id]
        for each in species
        if days.get(each.fishery_id)
    }


def _best(sheets: QuerySet[Sheet]) -> dict[int, CatchLine]:
    sized = Q(length_mm__isnull=False) | Q(length_from_mm__isnull=False)
    longest: list[Any] = [Coalesce("length_mm", "length_from_mm").desc(), "pk"]
    place = Window(RowNumber(), partition_by="species", order_by=longest)
    lines = CatchLine.objects.filter(sized, sheet__in=sheets.order_by()).annotate(place=place)
    return {line.species_id: line for line in lines.filter(place=1).select_related("sheet")}


def _crowded(sheets: QuerySet[Sheet]) -> list[int]:
    """The fisheries where these sheets come from a crowd."""
    place = Window(RowNumber(), partition_by="fishery", order_by=["-date", "-pk"])
    latest = sheets.annotate(place=place).filter(place__lte=SHEETS_READ).order_by()
    senders: defaultdict[int, list[Any]] = defaultdict(list)
    for sheet in latest.values_list("pk", "fishery", *WHO, named=True):
        senders[sheet.fishery].append(sheet)
    return [fishery for fishery, sent in senders.items() if is_crowd(sent)]


def _rows(user: User, species: Iterable[Species], seasons: Iterable[Season]) -> dict[int, list[SpeciesRow]]:
    """By fishery."""
    own = Sheet.objects.counted().filter(angler=user)
    during = _any_of(Q(fishery=season.fishery_id, date__range=season.dates) for season in seasons)
    in_season = Sheet.objects.counted().filter(during)
    caught, best, own_rates = _caught(own), _best(own), _rates(in_season.filter(angler=user), species)
    # The same days had the same weather and water, so this is the fair comparison.
    days: defaultdict[int, set[date]] = defaultdict(set)
    for fishery, day in in_season.filter(angler=user).values_list("fishery", "date"):
        days[fishery].add(day)
    alongside = Sheet.objects.counted().filter(_any_of(Q(fishery=pk, date__in=days[pk]) for pk in days))
    crowded = _crowded(alongside.exclude(angler=user))
    lake_rates = _rates(alongside, [each for each in species if each.fishery_id in crowded])
    rows = defaultdict(list)
    for each in species:
        pk = each.pk
        if caught.get(pk) or lake_rates.get(pk):
            row = SpeciesRow(each, caught.get(pk, 0), best.get(pk), own_rates.get(pk), lake_rates.get(pk))
            rows[each.fishery_id].append(row)
    return rows
