"""An angler's own figures at each water."""

from dataclasses import dataclass

from django.db.models import Count, F, Max, Q, QuerySet, Sum

from assessment.anglers.crowd import WHO, is_crowd
from reporting.accounts.models import User
from reporting.fishery.models import Fishery, Season, Species
from reporting.sheets.models import CatchLine, Sheet


@dataclass(frozen=True)
class SpeciesRow:
    species: Species
    caught: int
    # The longest fish measured, or one in a size class that must have been longer.
    best: CatchLine | None
    # Fish per angler-day in `Water.season`. The lake's is None where too few others reported.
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
    fisheries = Fishery.objects.in_bulk([pk for pk, _count, _last in fished])
    waters = []
    for pk, count, last in fished:
        season = Season.objects.covering(fisheries[pk], last)
        waters.append(Water(fisheries[pk], count, season, _rows(fisheries[pk], season, user)))
    return waters


def _caught(sheets: QuerySet[Sheet]) -> dict[int, int]:
    lines = CatchLine.objects.filter(sheet__in=sheets.order_by()).order_by()
    return dict(lines.values_list("species").annotate(fish=Sum(F("kept") + F("released"))))


def _rates(sheets: QuerySet[Sheet], species: list[int]) -> dict[int, float]:
    angler_days, caught = sheets.aggregate(days=Sum("anglers"))["days"], _caught(sheets)
    return {pk: caught.get(pk, 0) / angler_days for pk in species} if angler_days else {}


def _best(sheets: QuerySet[Sheet]) -> dict[int, CatchLine]:
    sized = Q(length_mm__isnull=False) | Q(length_from_mm__isnull=False)
    lines = CatchLine.objects.filter(sized, sheet__in=sheets.order_by()).select_related("sheet")
    rising = sorted(lines, key=lambda line: (line.length_mm or line.length_from_mm or 0, -line.pk))
    return {line.species_id: line for line in rising}


def _rows(fishery: Fishery, season: Season | None, user: User) -> list[SpeciesRow]:
    everyone = Sheet.objects.counted().filter(fishery=fishery)
    own = everyone.filter(angler=user)
    species = Species.objects.filter(fishery=fishery).in_bulk()
    caught, best, own_rates, lake_rates = _caught(own), _best(own), {}, {}
    if season:
        own_rates = _rates(own.filter(date__range=season.dates), list(species))
        in_season = everyone.filter(date__range=season.dates)
        if is_crowd(in_season.exclude(angler=user).only(*WHO)[:500]):
            lake_rates = _rates(in_season, list(species))
    return [
        SpeciesRow(each, caught.get(pk, 0), best.get(pk), own_rates.get(pk), lake_rates.get(pk))
        for pk, each in species.items()
        if caught.get(pk) or lake_rates.get(pk)
    ]
