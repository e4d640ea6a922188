"""Seasons for imported records that fall in none, since only records in a season are assessed."""

from collections.abc import Iterable
from datetime import date

from reporting.fishery.models import Fishery, Season
from reporting.fishery.models.seasons import LONGEST_SEASON_DAYS

# Records further apart than this are taken to be from separate openings.
LONGEST_PAUSE_DAYS = 45


def missing_seasons(fishery: Fishery, days: Iterable[date]) -> list[Season]:
    """Unsaved seasons that cover the days, and overlap neither one another nor those already there."""
    existing = list(Season.objects.filter(fishery=fishery))
    new: list[Season] = []
    for day in sorted(set(days)):
        if day.year < 1900 or any(season.starts_on <= day <= season.ends_on for season in existing):
            continue
        if new and _may_reach(new[-1], day, existing):
            new[-1].ends_on = day
        else:
            stage = max((season.stage for season in existing + new if season.year == day.year), default=0)
            new.append(Season(fishery=fishery, year=day.year, stage=stage + 1, starts_on=day, ends_on=day))
    return new


def _may_reach(season: Season, day: date, others: list[Season]) -> bool:
    return (
        (day - season.ends_on).days <= LONGEST_PAUSE_DAYS
        and (day - season.starts_on).days < LONGEST_SEASON_DAYS - 1
        and not any(season.ends_on < other.starts_on < day for other in others)
    )
