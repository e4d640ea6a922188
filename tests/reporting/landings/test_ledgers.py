import pytest
from django.urls import reverse

from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import AuditEvent
from reporting.fishery.records import add_records
from reporting.landings.models import DailyLanding, Stocking

ENTRIES = {
    "landings": {"date": "2024-06-01", "weight_kg": "12.5"},
    "yearly-landings": {"year": "1992", "number": "0"},
    "stocking": {"year": "2011", "released": "２,０００,０００,０００", "age": ""},
    "catch-at-age": {"year": "2011", "age": "4", "catch": "37693.7"},
    "fecundity": {"age": "4", "fertility": "2851", "maturation": "62.6"},
}


@pytest.fixture
def enter(as_staff, fishery, charr):
    def post(key, **changes):
        url = reverse("fishery:ledger", args=[fishery.slug, key])
        return as_staff.post(url, ENTRIES[key] | {"species": charr.pk} | changes, follow=True)

    return post


@pytest.mark.parametrize("key", ENTRIES)
def test_a_record_entered_twice_is_stored_once(enter, fishery, key):
    enter(key)
    assert "already has" in enter(key).text
    assert LEDGERS[key].records(fishery).count() == 1


def test_two_boats_may_land_on_one_day(enter):
    enter("landings", source="North net")
    enter("landings", source="South net")
    assert DailyLanding.objects.count() == 2


def test_a_landing_needs_a_number_or_a_weight(enter):
    assert "needs a number of fish or a weight" in enter("landings", weight_kg="").text


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("landings", {"weight_kg": "-1"}),
        ("catch-at-age", {"catch": "nan"}),
        ("fecundity", {"maturation": "626"}),
    ],
)
def test_an_impossible_figure_is_refused_at_its_field(enter, key, changes):
    assert enter(key, **changes).context["form"].errors.keys() >= changes.keys()


def test_a_batch_is_stored_with_one_audit_event(fishery, charr):
    records = [Stocking(fishery=fishery, species=charr, year=year, released=5) for year in (2001, 2002)]
    add_records(records=records, actor=None)
    assert (Stocking.objects.count(), AuditEvent.objects.get().details) == (2, {"records": 2})


def test_the_list_marks_thousands_but_not_in_a_year_and_the_only_species_is_chosen(as_staff, charr):
    url = "/f/lake/records/catch-at-age/"
    as_staff.post(url, {"year": 2011, "species": charr.pk, "age": 4, "catch": "42483598"})
    page = as_staff.get(url).text
    assert ">42,483,598<" in page
    assert ">2011<" in page
    assert f'<option value="{charr.pk}" selected>' in page
