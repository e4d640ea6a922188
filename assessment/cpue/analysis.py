"""The catch-rate index, for each species and stage."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from assessment.cpue.models import IndexSettings
from assessment.runs.jobs import Analysis, Job, register
from assessment.runs.results import Results
from reporting.fishery.models import Coverage, DailyConditions, Fishery, Season
from reporting.sheets.daily import Day, daily_catch, of_species
from reporting.surveys.samples import interviewed_trips

MEASURED = ("water_temp", "weather", "wind")


class SeasonDays(NamedTuple):
    season: Season
    trips: list[Day]


def indices(fishery: Fishery, results: Results) -> Iterator[Job]:
    settings = IndexSettings.objects.filter(fishery=fishery).first() or IndexSettings()
    standard = settings.standard
    options = {
        "covariate": [f"{name}={value}" for name, value in standard.items()],
        "factor": ["week"] if settings.use_week else [],
    }
    measured = DailyConditions.objects.filter(fishery=fishery).values("date", *MEASURED)
    conditions = {row["date"]: dict(row) for row in measured}
    seasons = [_read(fishery, season) for season in results.seasons if not season.is_practice]
    for stage in sorted({each.season.stage for each in seasons}):
        in_stage = [each for each in seasons if each.season.stage == stage]
        for species in results.species:
            rows = [row for each in in_stage for row in _rows(each, species.pk, conditions, list(standard))]
            if any(row["catch"] for row in rows):
                yield Job("cpue", {"main": rows}, options, species=species, stage=stage)


def _read(fishery: Fishery, season: Season) -> SeasonDays:
    trips = daily_catch(fishery, season.dates)
    if season.coverage == Coverage.SAMPLE:
        # A daily total may already hold an interviewed party, and there is no way to tell.
        totalled = {day.date for day in trips if not day.sheets}
        trips += [trip for trip in interviewed_trips(fishery, season.dates) if trip.date not in totalled]
    return SeasonDays(season, trips)


def _rows(
    days: SeasonDays, species_id: int, conditions: dict[date, dict[str, Any]], covariates: Sequence[str]
) -> list[dict[str, Any]]:
    rows: dict[date, dict[str, Any]] = {}
    for trip, catch in of_species(days.trips, species_id):
        if trip.date not in rows:
            known = {
                **conditions.get(trip.date, {}),
                "week": (trip.date - days.season.starts_on).days // 7 + 1,
            }
            values = {name: None if known.get(name) == "" else known.get(name) for name in covariates}
            rows[trip.date] = {"date": trip.date, "year": days.season.year, "catch": 0, "effort": 0, **values}
        rows[trip.date]["catch"] += catch.caught
        rows[trip.date]["effort"] += trip.angler_days
    return [rows[day] for day in sorted(rows)]


register(Analysis("cpue", _("Catch-rate index"), 40, indices, daily="nothing"))
