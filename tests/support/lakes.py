"""A lake that a test can also make inside another process."""

from datetime import timedelta

from django.conf import settings
from django.test import Client

from reporting.fishery.models import Fishery, Role, Season, Species
from tests.support.people import member
from tests.support.sheets import fish, store
from tests.support.tagging import start_study, tag_many


def lake_with_a_study():
    """Red 0001 to 0100 are at large, and yesterday's 299 charr held one. Returns an angler and staff."""
    lake = Fishery.objects.create(slug="lake", name_en="Lake")
    charr = Species.objects.create(fishery=lake, name_en="Charr")
    first = lake.today() - timedelta(days=5)
    days = {"starts_on": first, "ends_on": first + timedelta(days=30)}
    Season.objects.create(fishery=lake, year=first.year, **days)
    tag_many(start_study(charr, **days), range(1, 101), first)
    store(lake, fish(charr, released=298), fish(charr, tag_number="7"), date=lake.today() - timedelta(days=1))
    return member(lake, Role.ANGLER), member(lake, Role.STAFF)


def session_of(user):
    client = Client()
    client.force_login(user)
    return f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"
