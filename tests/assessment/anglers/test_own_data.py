import pytest
from django.apps import apps
from django.core.management import call_command

from reporting.accounts.models import User
from reporting.licences.models import Product, Ticket
from reporting.licences.selling import Order, sell
from reporting.sheets.daily import daily_catch


@pytest.fixture
def fished(trip, angler, fishery):
    trip(4, by=angler, name="Private Name", note="private spot")
    product = Product.objects.create(fishery=fishery, name_en="Day", price_minor=1000)
    order = Order(date=fishery.today(), quantities={product: 1}, name="Private Name", email=angler.email)
    sell(fishery=fishery, order=order, actor=None)


def test_the_download_holds_ones_own_sheets_and_tickets_and_no_others(fished, trip, as_angler, angler):
    trip(9, name="Somebody Else")
    data = as_angler.get("/account/data/?download=json").json()
    assert data["account"]["email"] == angler.email
    assert [(sheet["note"], sheet["catches"][0]["released"]) for sheet in data["sheets"]] == [
        ("private spot", 4)
    ]
    assert [ticket["name"] for ticket in data["tickets"]] == ["Private Name"]


def test_erasing_leaves_the_catch_and_no_trace_of_the_person_in_any_table(fished, as_angler, angler, fishery):
    before = daily_catch(fishery)
    assert as_angler.post("/account/data/", {"address": angler.email.upper()}).status_code == 302
    stored = str([list(model._base_manager.values()) for model in apps.get_models()]).lower()
    assert [
        text for text in ("private name", "privatename", "private spot", angler.email) if text in stored
    ] == []
    assert daily_catch(fishery) == before
    assert Ticket.objects.count() == 1
    assert as_angler.get("/logbook/").status_code == 302


def test_a_mistyped_address_erases_nothing(as_angler):
    assert "not the address" in as_angler.post("/account/data/", {"address": "other@example.org"}).text
    assert User.objects.exists()


def test_a_waters_only_manager_is_told_to_hand_over_first(trip, as_manager, manager):
    trip(1, by=manager, name="Manager")
    assert "needs a manager" in as_manager.post("/account/data/", {"address": manager.email}).text
    assert manager.sheets.get().name == "Manager"


def test_the_only_operator_appoints_another_first(as_angler, angler, staff):
    call_command("operator", angler.email)
    assert "only operator" in as_angler.post("/account/data/", {"address": angler.email}).text
    call_command("operator", staff.email)
    assert as_angler.post("/account/data/", {"address": angler.email}).status_code == 302
