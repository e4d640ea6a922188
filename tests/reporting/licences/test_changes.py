import pytest

from reporting.core.models import OutgoingMail
from reporting.licences import changes, earnings, gate, money
from reporting.licences.closing import close_day, reopen_day
from reporting.licences.refusals import RefusedError
from reporting.licences.tasks import sweep
from tests.support.licences import subjects
from tests.support.records import fresh


@pytest.fixture
def act(shop, as_staff):
    def post(ticket, do, **fields):
        return as_staff.post(shop.url("change-sale", ticket.pk), {"do": do, **fields}, follow=True).text

    return post


def takings(shop):
    return {
        row.method: (row.received_minor, row.refunded_minor)
        for row in earnings.takings(shop.fishery, shop.today)
    }


def test_cancelling_twice_frees_the_places_and_refunds_once(shop, act):
    ticket = shop.sell(1, {"day": 2}, paid_by="cash")
    act(ticket, "cancel")
    act(ticket, "cancel")
    assert (shop.taken(1), takings(shop)) == (0, {"cash": (2400, 2400)})


def test_staff_can_cancel_and_keep_the_money(shop, act):
    act(shop.sell(1, paid_by="terminal"), "cancel", keep_money="")
    assert (shop.taken(1), takings(shop)) == (0, {"terminal": (1200, 0)})


def test_a_part_refund_is_made_once_and_the_rest_cancels_the_ticket(shop, act):
    ticket = shop.sell(1, paid_by="cash")
    assert "up to the ¥1,200 paid" in act(ticket, "refund", amount_minor=1201, paid=1200)
    for _click in range(2):
        act(ticket, "refund", amount_minor="２００", paid=1200)
    assert (fresh(ticket).state, fresh(ticket).due_minor, takings(shop)) == (
        "issued",
        0,
        {"cash": (1200, 200)},
    )
    act(ticket, "refund", amount_minor=1000, paid=1000)
    assert (fresh(ticket).state, takings(shop)) == ("cancelled", {"cash": (1200, 1200)})


def test_a_refused_amount_or_day_stays_as_typed(shop, act):
    ticket = shop.sell(1, paid_by="cash")
    assert 'value="1201"' in act(ticket, "refund", amount_minor=1201, paid=1200)
    assert 'value="2001-01-01"' in act(ticket, "choose_day", date="2001-01-01")
    assert 'value="200"' not in act(ticket, "refund", amount_minor=200, paid=1200)


def test_a_day_before_1900_is_taken_for_a_slip(shop, act):
    assert "Check the year." in act(shop.sell(1), "choose_day", date="1899-12-31")


def test_a_move_needs_places_on_the_new_day(shop, act):
    shop.rules(daily_cap=2)
    ticket = shop.sell(1, {"day": 2}, email="one@example.org")
    shop.sell(2)
    assert "Only 1 place is left" in act(ticket, "choose_day", date=shop.date(2))
    act(ticket, "choose_day", date=shop.date(3))
    assert ([shop.taken(offset) for offset in (1, 2, 3)], len(subjects())) == ([0, 1, 2], 2)


def test_a_ticket_that_was_fished_cannot_be_moved_but_one_that_was_not_gets_a_new_sheet(shop, client):
    fished, unused = shop.sell(), shop.sell()
    shop.report(client, fished)
    shop.report(client, unused, did_not_fish="on")
    with pytest.raises(RefusedError, match="not been used"):
        changes.move(ticket=fished, to=shop.date(1), actor=None)
    changes.move(ticket=unused, to=shop.date(1), actor=None)
    shop.report(client, unused, 1)
    assert unused.days.get().sheet.date == shop.date(1)


@pytest.mark.parametrize(
    ("offset", "paid_by", "notice", "state"),
    [
        (0, None, 2, "cancelled"),
        (2, "cash", 2, "cancelled"),
        (1, "cash", 2, "issued"),
        (9, "cash", None, "issued"),
    ],
)
def test_a_holder_cancels_a_paid_ticket_only_with_notice(shop, client, offset, paid_by, notice, state):
    shop.rules(notice_days=notice)
    ticket = shop.sell(offset, paid_by=paid_by)
    client.post(shop.url("change", ticket.secret), {"do": "cancel"})
    assert fresh(ticket).state == state


def test_cash_owed_to_a_holder_waits_for_staff_and_is_not_yet_in_the_takings(shop, act):
    ticket = shop.sell(5, paid_by="cash")
    changes.cancel(ticket=ticket, by_holder=True, actor=None)
    refund = money.refunds_for_staff(shop.fishery).get()
    assert takings(shop) == {"cash": (1200, 0)}
    act(ticket, "hand_back", refund=refund.pk, method="cash")
    assert takings(shop) == {"cash": (1200, 1200)}


def test_closing_a_day_tells_its_holders_once_and_names_those_it_cannot_mail(
    shop, as_manager, as_staff, settings
):
    settings.MAIL_IS_SET_UP = True
    shop.sell(1, email="one@example.org")
    shop.sell(2, email="two@example.org")
    unreachable = shop.sell(1)
    OutgoingMail.objects.all().delete()
    url, fields = shop.url("change-day", shop.date(1)), {"do": "close", "reason": "Wind & waves"}
    assert as_staff.post(url, fields).status_code == 403
    assert (
        f"tell their holders yourself: #{unreachable.pk}." in as_manager.post(url, fields, follow=True).text
    )
    as_manager.post(url, fields)
    told = OutgoingMail.objects.get()
    assert (told.to, "Wind & waves" in told.body) == ("one@example.org", True)
    with pytest.raises(RefusedError, match="closed"):
        shop.sell(1)


def test_a_closed_days_holder_may_move_without_notice_or_else_is_refunded(shop, client, clock):
    moved, silent, let_in = (shop.sell(paid_by="cash") for _ticket in range(3))
    gate.check_in(ticket=let_in, actor=None)
    close_day(fishery=shop.fishery, day=shop.today, reason="", actor=None)
    client.post(shop.url("choose-day", moved.secret), {"date": shop.date(20)})
    clock(7, "23:00")
    sweep()
    assert fresh(silent).state == "issued"
    clock(10, "12:00")
    sweep()
    assert [each.days.get().state for each in (moved, silent, let_in)] == ["owed", "cancelled", "owed"]
    assert money.refunds_for_staff(shop.fishery).get().ticket == silent


def test_reopening_makes_the_tickets_good_again(shop):
    ticket = shop.sell(1, email="one@example.org")
    close_day(fishery=shop.fishery, day=shop.date(1), reason="", actor=None)
    reopen_day(fishery=shop.fishery, day=shop.date(1), actor=None)
    assert (ticket.days.get().state, subjects()[-1]) == ("owed", "Test Lake is open again on your day")
