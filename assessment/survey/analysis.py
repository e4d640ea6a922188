"""Effort and total catch for sampled seasons, and depletion for every season."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from assessment.methods.result import Notice, gettext_noop
from assessment.runs.jobs import Analysis, Facts, Job, register
from assessment.runs.results import Results
from assessment.survey.effort import KnownEffort
from assessment.survey.nets import commercial_catch
from assessment.survey.sizes import sizes
from assessment.tags.mortality import release_mortality
from reporting.fishery.models import Coverage, Fishery, Season, Species
from reporting.sheets.daily import Catch, Day, daily_catch, of_species
from reporting.surveys.models import Licence
from reporting.surveys.samples import interviewed_trips, party_answers, reported_trips

Trips = list[tuple[Day, Catch]]

UNREPORTED_DAYS = gettext_noop(
    "Days with licences sold but no report: %(days)s. Their catch is unknown, not zero, "
    "and they give no catch rate."
)
MINIMUM = Notice(
    "minimum",
    gettext_noop("The anglers' total catch is a minimum, so this estimate is likely to be too low."),
)
SCALED_TO_LICENCES = gettext_noop(
    "Sheets cover %(reported)s of %(licensed)s licensed angler-days, so their catch was scaled up to match."
)


class SeasonSample:
    """One season's records, read once for all species."""

    def __init__(self, fishery: Fishery, season: Season, results: Results) -> None:
        self.fishery, self.season, self.results = fishery, season, results
        self.is_sampled = season.coverage == Coverage.SAMPLE
        self.effort = KnownEffort.of(fishery, season)
        # Where all report, a day's sum says as much as its sheets, and is far smaller to keep.
        self.reports = (reported_trips if self.is_sampled else daily_catch)(fishery, season.dates)
        self.met = interviewed_trips(fishery, season.dates) if self.is_sampled else []
        self.interviews = party_answers(fishery, season.dates)

    def jobs(self, species: Species) -> Iterator[Job | Facts]:
        reports, met = of_species(self.reports, species.pk), of_species(self.met, species.pk)
        was_caught = any(catch.caught for _trip, catch in reports + met)
        # Effort is worth knowing before any fish is reported, so the first species always carries it.
        is_first = species == self.results.species[0]
        has_records = reports or self.interviews or self.effort.options()
        if self.is_sampled and has_records and (was_caught or is_first):
            yield self._survey(species, reports, met)
        if was_caught:
            # Interviews fall on a few days. Beside sheets they would make those days' removals look larger.
            yield self._depletion(species, reports or met)
        if self.interviews and (measured := sizes(species, self.season)):
            yield Facts("sizes", measured, species=species, season=self.season)

    def licence_checks(self) -> dict[str, float]:
        """Where all report there is no survey, but interviews still show who fishes with no licence."""
        asked = [party for party in self.interviews if party["licence"]]
        anglers = sum(party["anglers"] for party in asked)
        if self.is_sampled or not anglers:
            return {}
        unlicensed = sum(party["anglers"] for party in asked if party["licence"] == Licence.NONE)
        return {"anglers": anglers, "unlicensed_share": unlicensed / anglers}

    def _survey(self, species: Species, reports: Trips, met: Trips) -> Job:
        main = [
            {"catch": catch.caught, "anglers": trip.angler_days, "source": source}
            for source, trips in (("mail", reports), ("access", met))
            for trip, catch in trips
        ]
        days = [{"days": days} for days in self.effort.days_fished]
        tables = {"main": main, "interviews": self.interviews, "days": days}
        return Job("survey", tables, self.effort.options(), species=species, season=self.season)

    def _depletion(self, species: Species, trips: Trips) -> Job:
        dying = release_mortality(self.results, species).value
        rows: list[dict[str, Any]] = [
            _row(trip.date, catch.caught, trip.angler_days, catch.kept + dying * catch.released)
            for trip, catch in trips
        ]
        nets = commercial_catch(species, self.season, self.results.seasons, self.fishery.today())
        unreported = self.effort.sold_on - {trip.date for trip, _catch in trips}
        rows += [_row(day, commercial=nets.by_day.get(day, 0)) for day in sorted({*nets.by_day, *unreported})]
        options, notices = self._total_catch(species, trips)
        if unreported:
            notices.append(Notice("unreported_days", UNREPORTED_DAYS, {"days": len(unreported)}))
        context = {"notices": [*notices, *nets.notices], "release_mortality": dying}
        return Job("delury", {"main": rows}, options, context, species=species, season=self.season)

    def _total_catch(self, species: Species, trips: Trips) -> tuple[dict[str, Any], list[Notice]]:
        if self.is_sampled:
            survey = self.results.get("survey", species=species, season=self.season)
            if survey is None or not survey.ok:
                return {}, [MINIMUM]
            total = survey.estimates["total_catch"]
            options = {"total_catch": total["value"], "total_catch_se": total["se"] or 0}
            return options, [MINIMUM] if survey.details["minimum"] else []
        reported, licensed = sum(trip.angler_days for trip, _catch in trips), self.effort.licensed_days
        if licensed <= reported:
            return {}, []
        caught = sum(catch.caught for _trip, catch in trips)
        notice = Notice(
            "scaled", SCALED_TO_LICENCES, {"reported": f"{reported:,}", "licensed": f"{licensed:,}"}
        )
        return {"total_catch": caught * licensed / reported}, [notice]


def _row(
    day: date, catch: int | None = None, effort: int = 0, removed: float = 0, commercial: float = 0
) -> dict[str, Any]:
    return {"occasion": day, "catch": catch, "effort": effort, "removed": removed, "commercial": commercial}


def surveys(fishery: Fishery, results: Results) -> Iterator[Job | Facts]:
    for season in results.seasons_to_assess:
        sample = SeasonSample(fishery, season, results)
        if checks := sample.licence_checks():
            yield Facts("licence-checks", checks, season=season)
        for species in results.species:
            yield from sample.jobs(species)


register(Analysis("survey", _("Effort and depletion"), 30, surveys, daily="open seasons"))
