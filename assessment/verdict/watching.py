"""Finds what calls for an alert. The same finding on a later night has the same key."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from assessment.methods.decline import index_falls, share_rises
from assessment.runs.results import Results
from assessment.verdict import evidence
from assessment.verdict.evidence import Figures
from assessment.verdict.models import AlertKind, VerdictRules
from reporting.fishery.models import Coverage, Origin, Season, Species

# With fewer sheets due, a late party or two would set off the alert.
FEWEST_OWED = 30


def findings(results: Results, rules: VerdictRules) -> Iterator[Figures]:
    seasons = evidence.assessed_seasons(results)
    for species in results.species:
        yield from _index_falls(results, species)
    yield from _introduced_rise(results, seasons)
    # Older seasons are history, such as a fishery imports on its first day.
    for season in seasons[-1:]:
        yield from _exploitation(results, season, rules)
        yield from _low_returns(results, season, rules)


def _finding(kind: AlertKind, year: int, stage: int, species: Species | None, **figures: Any) -> Figures:
    named = (
        {"species": species.slug, "name_en": species.name_en, "name_ja": species.name_ja} if species else {}
    )
    key = f"{year}-{stage}" + (f" {species.pk}" if species else "")
    return {"kind": kind, "key": key, "figures": {"year": year, "stage": stage, **named, **figures}}


def _index_falls(results: Results, species: Species) -> Iterator[Figures]:
    for stage, index in evidence.closed_indices(results, species).items():
        if (change := index_falls(index)) and change.beyond_chance:
            yield _finding(AlertKind.INDEX_FELL, change.last_year, stage, species, change=asdict(change))


def _introduced_rise(results: Results, seasons: list[Season]) -> Iterator[Figures]:
    introduced = {species.pk for species in results.species if species.origin == Origin.INTRODUCED}
    by_stage = defaultdict(list)
    for season in seasons:
        caught = {
            row["species"]: row["caught"] for row in results.data("season", season=season).get("species", ())
        }
        # Old daily totals may record only the native fish, which is not a share of nought.
        if season.ends_on < results.fishery.today() and any(caught.values()) and introduced & caught.keys():
            theirs = sum(count for species, count in caught.items() if species in introduced)
            by_stage[season.stage].append(
                {"year": season.year, "introduced": theirs, "total": sum(caught.values())}
            )
    for stage, years in by_stage.items():
        if (change := share_rises(years)) and change.beyond_chance:
            *before, now = (row for row in years if row["year"] >= change.first_year)
            earlier = sum(row["introduced"] for row in before) / sum(row["total"] for row in before)
            share = now["introduced"] / now["total"]
            yield _finding(
                AlertKind.INTRODUCED_RISING, now["year"], stage, None, share=share, earlier=earlier
            )


def _exploitation(results: Results, season: Season, rules: VerdictRules) -> Iterator[Figures]:
    limit = rules.impact_limit / 100
    for species in results.species:
        if (share := evidence.death_share(results, species, season)) and share["value"] > limit:
            figures = {"share": share["value"], "limit": limit, "method": share["method"]}
            figures["is_rough"] = share["lower"] is not None and share["lower"] <= limit
            yield _finding(AlertKind.EXPLOITATION, season.year, season.stage, species, **figures)


def _low_returns(results: Results, season: Season, rules: VerdictRules) -> Iterator[Figures]:
    returns, limit = results.data("season", season=season).get("returns"), rules.least_return_rate / 100
    if (
        season.coverage == Coverage.FULL
        and returns
        and returns["owed"] >= FEWEST_OWED
        and returns["rate"] < limit
    ):
        yield _finding(
            AlertKind.LOW_RETURNS, season.year, season.stage, None, share=returns["rate"], limit=limit
        )
