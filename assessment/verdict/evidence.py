"""The figures that the verdict and the alerts judge, picked out of a run's results."""

from typing import Any

from assessment.dashboard.returns import known_return_rate
from assessment.methods.decline import index_with_blanks
from assessment.methods.result import Table
from assessment.runs.results import Results, Stored
from assessment.survey.sections.words import is_too_low
from assessment.tags.estimates import tag_estimate
from reporting.fishery.models import Coverage, Season, Species

Figures = dict[str, Any]


def assessed_seasons(results: Results) -> list[Season]:
    """Oldest first: those with licences or reports, practice aside."""
    summaries = [
        stored for stored in results.all("season") if stored.result["angler_days"] or stored.result["returns"]
    ]
    with_records = {stored.season for stored in [*summaries, *results.all("survey")]}
    return [season for season in results.seasons if season in with_records and not season.is_practice]


def _estimate(stored: Stored | None, name: str) -> Figures | None:
    estimate = stored.estimates.get(name) if stored and stored.ok else None
    return (
        {**estimate, "method": stored.method}
        if stored and estimate and estimate["value"] is not None
        else None
    )


def _depletion(results: Results, species: Species, season: Season, name: str) -> Figures | None:
    """With no upper limit the population runs far too low, and so exploitation far too high."""
    stored = results.get("delury", species=species, season=season)
    population = _estimate(stored, "population")
    return _estimate(stored, name) if population and population["upper"] is not None else None


def death_share(results: Results, species: Species, season: Season) -> Figures | None:
    """Deaths from harvest and hooking over the stock. A sample's sheets hold only some of the deaths."""
    deaths = results.get("deaths", species=species, season=season)
    share = _estimate(deaths, "population_share")
    if not (deaths and share) or season.coverage != Coverage.FULL or deaths.options.get("depletion_stock"):
        return _depletion(results, species, season, "exploitation")
    # Otherwise a fishery would look the sounder for every sheet that went missing.
    returned = (results.data("season", season=season).get("returns") or {}).get("rate") or 1
    raised = {end: share[end] and min(share[end] / returned, 1) for end in ("value", "lower", "upper")}
    return share | raised | {"is_raised": returned < 1}


def abundance(results: Results, species: Species, season: Season) -> Figures | None:
    if tags := _estimate(tag_estimate(results, species, season), "population"):
        return tags
    delury = results.get("delury", species=species, season=season)
    population = _depletion(results, species, season, "population")
    return population | {"is_minimum": is_too_low(delury)} if delury and population else None


def effort_figures(results: Results, season: Season) -> Figures:
    summary = results.data("season", season=season)
    survey = next((each for each in results.all("survey", season=season) if "effort" in each.estimates), None)
    estimates = survey.estimates if survey else {}
    effort = estimates.get("effort", {})
    unlicensed = results.data("licence-checks", season=season).get("unlicensed_share")
    if survey and not survey.details.get("minimum"):
        unlicensed = estimates.get("unlicensed_share", {}).get("value")
    # Where a part of the effort is missing, its standard error says nothing of how well it is known.
    whole = survey and not survey.details.get("minimum") and effort["value"] and effort["se"] is not None
    return {
        "return_rate": known_return_rate(results, season),
        "effort_error": effort["se"] / effort["value"] if whole else None,
        "cap_use": (summary.get("cap") or {}).get("share"),
        "unlicensed_share": unlicensed,
    }


def closed_indices(results: Results, species: Species) -> dict[int, Table]:
    """By stage. An open season is left out: testing it every night would multiply the false alarms."""
    today = results.fishery.today()
    unfinished = {
        (each.year, each.stage) for each in results.seasons if each.ends_on >= today and not each.is_practice
    }
    return {
        stored.stage or 1: [
            row
            for row in index_with_blanks(stored.series)
            if (row["year"], stored.stage or 1) not in unfinished
        ]
        for stored in results.all("cpue", species=species)
    }
