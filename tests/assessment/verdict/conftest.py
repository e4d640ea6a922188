from datetime import date

import pytest

from assessment.runs.jobs import Analysis, Job
from assessment.verdict.wording import verdicts
from reporting.fishery.models import Season
from reporting.sheets.models import DailyTotal
from reporting.surveys.models import LicenceCount
from tests.support.runs import assessed, counts, use_analyses

__all__ = ["counts"]


class Lake:
    """Seasons of ten days and fifty angler-days, whose index and deaths go through the real methods."""

    def __init__(self, species):
        self.species, self.fishery, self.days, self.killed = species, species.fishery, [], {}

    def season(self, year, *, rate=10, killed=None, licences=None, introduced=None, **fields):
        dates = {"starts_on": date(year, 6, 1), "ends_on": date(year, 6, 10)}
        season = Season.objects.create(fishery=self.fishery, year=year, **dates | fields)
        catches = {self.species: 50 * rate, **(introduced or {})}
        for species, fish in catches.items():
            DailyTotal.objects.create(
                fishery=self.fishery, date=season.starts_on, anglers=50, species=species, kept=fish
            )
        if licences:
            LicenceCount.objects.create(fishery=self.fishery, season=season, day_licences=licences)
        if not season.is_practice:
            self.days += [{"year": year, "effort": 5, "catch": 5 * rate + day % 3 - 1} for day in range(10)]
        self.killed[season] = killed
        return season

    def jobs(self, fishery, results):
        if self.days:
            yield Job("cpue", {"main": self.days}, species=self.species, stage=1)
        for season, killed in self.killed.items():
            if killed is not None:
                rows = {"main": [{"caught": killed, "kept": killed}]}
                yield Job("deaths", rows, {"population": 100}, species=self.species, season=season)

    def verdict(self):
        return verdicts(assessed(self.fishery))[0]


@pytest.fixture
def lake(charr, monkeypatch):
    lake = Lake(charr)
    keep = ["published", "season", "verdict", "alerts"]
    use_analyses(monkeypatch, Analysis("lake", "Lake", 20, lake.jobs), keep=keep)
    return lake
