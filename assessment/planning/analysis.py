"""What the planning pages need to know about each season, gathered from the night's other results."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from assessment.runs.jobs import Analysis, Facts, register
from assessment.runs.results import Results, Stored
from reporting.fishery.models import Fishery, Season, Species
from reporting.sheets.daily import daily_catch


def jobs(fishery: Fishery, results: Results) -> Iterator[Facts]:
    every_day = daily_catch(fishery)
    for season in results.seasons:
        days = [day for day in every_day if season.starts_on <= day.date <= season.ends_on]
        for species in results.species:
            if reported := sum(catch.caught for day in days if (catch := day.of(species.pk))):
                facts = _season(results, species, season, reported)
                yield Facts("planning", facts, species=species, season=season)


def _season(results: Results, species: Species, season: Season, reported: int) -> dict[str, Any]:
    """`options` are those of the `replay` method that describe the season as it was."""

    def found(method: str) -> Stored | None:
        stored = results.get(method, species=species, season=season, key="")
        return stored if stored and stored.ok else None

    options: dict[str, Any] = {"total_catch": reported}
    facts = {"reported": reported, "finished": season.ends_on < results.fishery.today(), "options": options}
    if survey := found("survey"):
        total = survey.estimates["total_catch"]
        options |= {"total_catch": total["value"], "total_catch_se": total["se"]}
        facts["effort"] = survey.estimates["effort"]["value"]
    if stock := found("schnabel") or found("delury"):
        options |= with_limits("population", stock.estimates["population"])
    if depletion := found("delury"):
        options["commercial"] = depletion.details["commercial_removed"]
    # A season with no trials of its own borrows the species' latest rate.
    for deaths in filter(None, [found("deaths"), *reversed(results.all("deaths", species=species))]):
        if deaths.ok and deaths.details["rate_source"] != "none":
            options |= with_limits("release_mortality", deaths.estimates["release_mortality"])
            break
    return facts


def with_limits(name: str, estimate: Mapping[str, Any]) -> dict[str, Any]:
    return {name: estimate["value"], f"{name}_lower": estimate["lower"], f"{name}_upper": estimate["upper"]}


register(Analysis("planning", _("Planning"), 70, jobs))
