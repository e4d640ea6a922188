"""Fills the database with simulated fisheries."""

from django.db import connection, transaction

from benchmarks.scale.studies import add_stocking, add_surveys, add_tag_studies
from benchmarks.scale.trips import add_trips
from benchmarks.scale.waters import KINDS, Kind, Water
from reporting.accounts.models import User
from reporting.fishery.models import Fishery

# One manages every fishery. The other has fished the first ten.
MANAGER, ANGLER = "manager@example.org", "angler@example.org"


@transaction.atomic
def add_fishery(slug: str, kind: Kind, *, fished: bool = False) -> Fishery:
    manager, angler = [
        User.objects.filter(email=email).first() or User.objects.create_user(email)
        for email in (MANAGER, ANGLER)
    ]
    water = Water(slug, kind, manager, angler if fished else None)
    add_trips(water)
    add_tag_studies(water)
    add_stocking(water)
    if kind.sampled:
        add_surveys(water)
    return water.fishery


def add_ten(first: int) -> None:
    """One fishery of each kind. For PostgreSQL, as its superuser."""
    with connection.cursor() as cursor:
        # Checking foreign keys row by row would take most of the time.
        cursor.execute("SET session_replication_role = replica")
    for number, kind in enumerate(KINDS, start=first):
        add_fishery(f"water-{number}", kind, fished=first == 0)
