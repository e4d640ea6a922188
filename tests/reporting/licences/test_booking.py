from datetime import UTC, date, datetime, time

import pytest
from django.core import mail
from django.utils import timezone

from reporting.core.delivery import deliver_due_mail
from reporting.core.models import OutgoingMail
from reporting.core.text import new_secret
from reporting.fishery.models import AuditEvent
from reporting.licences.closing import close_day, set_cap
from reporting.licences.models import OutsideSale, Product, Ticket
from reporting.licences.places import places_by_day
from tests.support.licences import subjects
from tests.support.processes import free_port


def test_a_party_books_with_no_account_and_passengers_take_no_place(shop, client):
    response = shop.book(client, count_day="２", count_child=1, count_passenger=1)
    ticket = Ticket.objects.get()
    assert response.url == ticket.get_absolute_url()
    assert (ticket.anglers, ticket.passengers, ticket.due_minor, shop.taken(1)) == (3, 1, 2700, 3)
    assert "Angler 1" not in str(AuditEvent.objects.values("details"))


def test_the_calendar_shows_places_left_and_links_only_open_days(shop, client, open_season):
    shop.rules(daily_cap=4)
    open_season.rules_en = "Barbless <hooks> only."
    open_season.save()
    shop.sell(0)
    OutsideSale.objects.create(
        fishery=shop.fishery, date=shop.date(1), product=shop.products["day"], quantity=4
    )
    close_day(fishery=shop.fishery, day=shop.date(2), reason="", actor=None)
    set_cap(fishery=shop.fishery, day=shop.date(3), cap=9, actor=None)
    page = client.get(shop.url("calendar")).text
    assert all(
        text in page for text in ["3 left", "Full", "Closed", "9 left", "Barbless &lt;hooks&gt; only."]
    )
    assert [offset for offset in range(-1, 4) if shop.url("book", shop.date(offset)) in page] == [0, 3]


def test_a_double_click_books_once_but_a_changed_form_books_again(shop, client):
    key = new_secret()
    assert shop.book(client, key=key).url == shop.book(client, key=key).url
    assert subjects() == ["Your ticket for Test Lake"]
    shop.book(client, key=key, count_day=2)
    assert Ticket.objects.count() == 2


def test_a_refusal_says_why_and_keeps_what_was_typed(shop, client):
    shop.rules(daily_cap=10)
    shop.sell(1, {"day": 9})
    page = shop.book(client, count_day=2, name="Angler 77").text
    assert "Only 1 place is left" in page
    assert 'value="Angler 77"' in page
    assert "Choose at least one licence." in shop.book(client, count_day=0).text


def test_a_day_opens_at_the_set_time_at_the_water(shop, client, clock):
    shop.rules(days_ahead=7, opens_at=time(9))
    clock(0, "08:59")
    assert "Booking opens on" in shop.book(client, 7).text
    assert shop.book(client, 6).status_code == 302
    clock(0, "09:00")
    assert shop.book(client, 7).status_code == 302


def test_early_morning_in_japan_is_that_day_and_not_the_servers(fishery, season, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2024, 6, 1, 21, 30, tzinfo=UTC))
    days = places_by_day(fishery, date(2024, 6, 1), date(2024, 6, 2))
    assert [day.status for day in days] == ["past", "open"]


def test_a_past_day_and_a_desk_only_product_cannot_be_booked(shop, client):
    Product.objects.filter(slug="child").update(is_online=False)
    assert "This day has passed." in shop.book(client, -1).text
    assert "Choose at least one" in shop.book(client, count_day=0, count_child=1).text
    assert client.get(shop.url("book", "2024-02-30")).status_code == 404


@pytest.mark.parametrize(("cap", "share"), [(50, 6), (4, 2), (2, 1)])
@pytest.mark.parametrize("changing", ["email", "address"])
def test_one_visitor_cannot_hold_a_whole_days_places(shop, client, cap, share, changing):
    shop.rules(daily_cap=cap)
    for number in range(8):
        disguise = {"email": f"a{number}@example.org", "address": f"192.0.2.{number}"}
        response = shop.book(client, count_day=0, count_child=1, **{changing: disguise[changing]})
    assert shop.taken(1) == share
    assert f"may hold {share} unpaid places" in response.text


def test_one_visitor_cannot_hold_places_on_every_day(shop, client):
    shop.rules(daily_cap=4)
    for offset in range(1, 8):
        shop.book(client, offset, count_day=2)
    assert Ticket.objects.count() == 5


def test_moving_tickets_does_not_get_round_the_ceiling(shop, client):
    shop.rules(daily_cap=4)
    shop.book(client, 1, count_day=2)
    second = shop.book(client, 2, count_day=2)
    assert "unpaid places" in client.post(f"{second.url}day/", {"date": shop.date(1)}).text
    assert shop.taken(1) == 2


def test_bookings_to_one_mail_address_are_rate_limited(shop, client, clock):
    clock(0, "10:00")
    statuses = [shop.book(client, address=f"192.0.2.{number}").status_code for number in range(11)]
    assert statuses == [302] * 10 + [429]


def test_the_last_sheet_can_be_required_before_the_next_booking(shop, client):
    last = shop.sell(-2, email="ONE@example.org")
    assert shop.book(client).status_code == 302
    shop.rules(requires_last_sheet=True)
    page = shop.book(client).text
    assert "send the catch sheet for your last day first" in page
    assert last.secret not in page
    assert last.secret in OutgoingMail.objects.last().body
    shop.report(client, last, -2, did_not_fish="on")
    assert shop.book(client).status_code == 302


def test_mail_being_down_loses_no_sale_and_the_ticket_follows(shop, client, settings):
    working = settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    link = shop.book(client).url
    deliver_due_mail()
    assert client.get(link).status_code == 200

    settings.EMAIL_BACKEND = working
    OutgoingMail.objects.update(due_at=timezone.now())
    deliver_due_mail()
    [sent] = mail.outbox
    assert link in sent.body
    assert [part.get_content_type() for part in sent.attachments] == ["image/png"]


def test_a_season_permit_is_bought_online_and_takes_no_place_until_booked(shop, client, open_season):
    shop.rules(daily_cap=2)
    fields = {"key": new_secret(), "name": "Angler 1", "email": "one@example.org", "count_season": 2}
    url = shop.url("buy-permit", open_season.pk)
    assert "for one person" in client.post(url, fields).text
    link = client.post(url, fields | {"count_season": 1}).url
    assert shop.taken(1) == 0

    for _click in range(2):
        client.post(f"{link}day/", {"date": shop.date(1)})
    assert shop.taken(1) == 1
    shop.sell(2, {"day": 2})
    assert "This day is full." in client.post(f"{link}day/", {"date": shop.date(2)}).text
    client.post(f"{link}change/", {"do": "give_up", "date": shop.date(1)})
    assert shop.taken(1) == 0
