from dataclasses import replace

import pytest
from allauth.account.models import EmailAddress

from reporting.accounts.personal_data import HOLDINGS
from reporting.core.models import OutgoingMail
from reporting.licences import changes, gate
from reporting.licences.closing import close_day
from reporting.licences.logbook import tickets_of
from reporting.licences.tasks import sweep
from reporting.sheets.drafts import SheetDraft, draft_of
from reporting.sheets.models import Sheet
from reporting.sheets.services import submit_sheet
from reporting.sheets.settling import void_sheet
from tests.support.people import PASSWORD
from tests.support.records import fresh


def on_paper(shop, number, offset=0, channel="paper"):
    draft = SheetDraft(date=shop.date(offset), reference=str(number))
    return submit_sheet(fishery=shop.fishery, draft=draft, channel=channel, actor=None).sheet


def reminders():
    return list(OutgoingMail.objects.filter(subject__startswith="How was").values_list("to", flat=True))


def test_the_link_opens_the_sheet_filled_in_and_sending_it_settles_the_day(shop, client):
    ticket = shop.sell(-1, {"day": 2, "passenger": 1}, name="Angler 1")
    url = shop.url("sheet", ticket.secret, shop.date(-1))
    assert url in client.get(ticket.get_absolute_url()).text
    filled = client.get(url).context["form"].initial
    assert (filled["date"], filled["anglers"], filled["name"]) == (shop.date(-1), 2, "Angler 1")
    shop.report(client, ticket, -1)
    assert (ticket.days.get().state, ticket.days.get().sheet) == ("returned", Sheet.objects.get())


def test_neither_the_gates_code_nor_the_number_opens_the_ticket_or_its_sheet(shop, client):
    ticket = shop.sell()
    assert len(ticket.secret) >= 32
    for known in (ticket.check_code, ticket.pk):
        assert client.get(shop.url("ticket", known)).status_code == 404
        assert client.post(shop.url("sheet", known, shop.today)).status_code == 404


def test_a_link_sends_no_sheet_for_another_day(shop, client):
    assert shop.report(client, shop.sell(), -1).status_code == 404


def test_a_cancelled_ticket_sends_a_sheet_only_if_its_party_was_let_in(shop, client):
    stayed_away, let_in = shop.sell(), shop.sell()
    gate.check_in(ticket=let_in, actor=None)
    for ticket, status in [(stayed_away, 404), (let_in, 302)]:
        changes.cancel(ticket=ticket, actor=None)
        assert shop.report(client, ticket).status_code == status


def test_a_paper_sheet_settles_the_ticket_whose_number_it_bears(shop):
    ticket, other = shop.sell(), shop.sell()
    sheet = on_paper(shop, f"00{ticket.pk}")
    assert ticket.days.get().state == "returned"
    corrected = replace(draft_of(sheet), reference=str(other.pk))
    submit_sheet(fishery=shop.fishery, draft=corrected, channel="paper", actor=None)
    assert [each.days.get().state for each in (ticket, other)] == ["owed", "returned"]


@pytest.mark.parametrize(("offset", "channel"), [(-1, "paper"), (0, "voluntary"), (0, "phone")])
def test_a_number_settles_nothing_on_another_day_or_from_an_angler(shop, offset, channel):
    ticket = shop.sell()
    on_paper(shop, ticket.pk, offset, channel)
    assert ticket.days.get().state == "owed"


def test_one_trip_by_phone_and_on_paper_counts_once_and_outlives_either(shop, client):
    ticket = shop.sell()
    paper = on_paper(shop, ticket.pk)
    shop.report(client, ticket)
    assert ticket.days.get().sheet == Sheet.objects.counted().get() == paper
    void_sheet(sheet=paper, actor=None)
    assert ticket.days.get().sheet == Sheet.objects.counted().get() != paper


def test_a_voided_sheet_is_owed_again_and_the_link_takes_a_new_one(shop, client):
    ticket = shop.sell()
    shop.report(client, ticket)
    void_sheet(sheet=Sheet.objects.get(), actor=None)
    assert ticket.days.get().state == "owed"
    shop.report(client, ticket)
    assert ticket.days.get().sheet == Sheet.objects.counted().get()


def test_with_no_cap_a_permits_sheet_needs_no_booking(shop, client):
    permit = shop.sell(0, {"season": 1})
    assert shop.url("sheet", permit.secret, shop.today) in client.get(permit.get_absolute_url()).text
    shop.report(client, permit)
    on_paper(shop, permit.pk, -3)
    assert list(permit.days.values_list("date", "state")) == [
        (shop.date(-3), "returned"),
        (shop.today, "returned"),
    ]
    shop.rules(daily_cap=5)
    assert shop.report(client, permit, 1).status_code == 404


def test_one_reminder_goes_that_evening_and_only_where_a_sheet_is_missing(shop, client, clock):
    shop.sell(email="missing@example.org")
    shop.sell(1, email="tomorrow@example.org")
    shop.sell(0, {"passenger": 1}, email="passenger@example.org")
    shop.report(client, shop.sell(email="returned@example.org"))
    changes.cancel(ticket=shop.sell(email="cancelled@example.org"), actor=None)
    clock(0, "18:59")
    sweep()
    assert reminders() == []
    for offset, at in [(0, "19:00"), (0, "21:00"), (1, "08:00")]:
        clock(offset, at)
        sweep()
        assert reminders() == ["missing@example.org"]


def test_a_missed_evening_is_caught_up_but_a_closed_day_is_not_reminded(shop, clock):
    shop.sell(-1, email="missing@example.org")
    shop.sell(email="closed@example.org")
    close_day(fishery=shop.fishery, day=shop.today, reason="", actor=None)
    clock(0, "20:00")
    sweep()
    assert reminders() == ["missing@example.org"]


def test_an_unpaid_booking_that_never_reached_a_kept_gate_is_a_no_show(shop, clock):
    absent, came, no_gate = (shop.sell(offset, outlet="online") for offset in (0, 0, 1))
    gate.check_in(ticket=came, actor=None)
    clock(2, "06:00")
    sweep()
    assert [each.days.get().state for each in (absent, came, no_gate)] == ["no_show", "owed", "owed"]


def test_tickets_and_their_sheets_join_the_logbook_at_sign_in(shop, client, angler):
    reported, later = shop.sell(-1, email=angler.email.upper()), shop.sell(email=angler.email)
    shop.report(client, reported, -1)
    client.post("/accounts/login/", {"login": angler.email, "password": PASSWORD})
    on_paper(shop, later.pk)
    assert (fresh(reported).user, angler.sheets.count()) == (angler, 2)


def test_an_unverified_address_claims_nothing(shop, angler):
    shop.sell(email=angler.email)
    EmailAddress.objects.update(verified=False)
    assert not tickets_of(angler).exists()


def test_erasing_a_person_keeps_the_sale_unnamed_and_ends_its_link(shop, client, angler):
    ticket = shop.sell(name="Angler 12", email=angler.email, phone="090-0000", paid_by="cash")
    shop.report(client, ticket)
    assert HOLDINGS["tickets"].download(angler)[0]["phone"] == "090-0000"
    HOLDINGS["tickets"].erase(angler)
    left = str([vars(fresh(ticket)), vars(Sheet.objects.get())]).lower()
    assert not any(text in left for text in ["angler 12", "angler12", angler.email, "090-0000"])
    assert (fresh(ticket).paid_minor, client.get(ticket.get_absolute_url()).status_code) == (1200, 404)
