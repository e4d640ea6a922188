from datetime import date, timedelta

import pytest
from django.test import Client
from django.utils import translation

from reporting.fishery.models import Fishery, Role, Season, Species, Zone
from tests.support.people import member

pytest_plugins = [
    "tests.support.mail_server",
    "tests.support.processes",
    "tests.support.browser",
    "tests.support.demo",
]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture(autouse=True)
def _english():
    """A request in Japanese leaves that language active in its thread."""
    with translation.override("en"):
        yield


@pytest.fixture
def fishery(db):
    return Fishery.objects.create(
        slug="lake", name_en="Test Lake", name_ja="試験湖", time_zone="Asia/Tokyo", length_unit="mm"
    )


@pytest.fixture
def other_fishery(db):
    return Fishery.objects.create(slug="river", name_en="Other River")


@pytest.fixture
def charr(fishery):
    return Species.objects.create(
        fishery=fishery, slug="charr", name_en="Charr", name_ja="イワナ", usual_min_mm=150, usual_max_mm=450
    )


@pytest.fixture
def trout(fishery):
    return Species.objects.create(
        fishery=fishery, slug="trout", name_en="Trout", name_ja="ニジマス", origin="introduced", position=1
    )


@pytest.fixture
def zone(fishery):
    return Zone.objects.create(
        fishery=fishery, slug="north", name_en="North bay", latitude=43.28, longitude=143.11
    )


@pytest.fixture
def season(fishery):
    """June 2024."""
    return Season.objects.create(
        fishery=fishery, year=2024, starts_on=date(2024, 6, 1), ends_on=date(2024, 6, 30)
    )


@pytest.fixture
def open_season(fishery):
    """From ten days ago to thirty days ahead."""
    start = fishery.today() - timedelta(days=10)
    return Season.objects.create(
        fishery=fishery, year=start.year, starts_on=start, ends_on=start + timedelta(days=40)
    )


@pytest.fixture
def manager(fishery):
    return member(fishery, Role.MANAGER)


@pytest.fixture
def staff(fishery):
    return member(fishery, Role.STAFF)


@pytest.fixture
def angler(fishery):
    return member(fishery, Role.ANGLER)


@pytest.fixture
def client_of():
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def as_manager(client_of, manager):
    return client_of(manager)


@pytest.fixture
def as_staff(client_of, staff):
    return client_of(staff)


@pytest.fixture
def as_angler(client_of, angler):
    return client_of(angler)
