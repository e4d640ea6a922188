from datetime import date

import pytest

from reporting.fishery.models import Coverage
from tests.support.runs import assessed, use_analyses
from tests.support.surveys import post


@pytest.fixture
def assess(fishery, monkeypatch):
    use_analyses(monkeypatch, keep=["published", "tags", "survey"])
    return lambda: assessed(fishery)


@pytest.fixture
def sampled(season):
    season.coverage = Coverage.SAMPLE
    season.save()
    return season


@pytest.fixture
def falling(charr, season):
    """Ten anglers a day take a fifth of what is left of 1,250 fish."""
    for day, fish in enumerate((250, 200, 160, 128), start=1):
        post(charr, fish, date=date(2024, 6, day), anglers=10)
