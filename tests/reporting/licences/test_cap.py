import threading
from contextlib import nullcontext, suppress
from types import SimpleNamespace

import pytest

from reporting.accounts.tokens import issue_token
from reporting.licences import places, selling
from reporting.licences.models import Day, Ticket
from tests.support.buyers import Buyers, all_at_once

RIVALS = 6


@pytest.mark.services
@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_two_hundred_buyers_at_once_get_exactly_fifty_places(install, request, database):
    env = (
        {"DATABASE_URL": request.getfixturevalue("postgres").new_database()} if database == "postgres" else {}
    )
    installation = install(CREELBOOK_PROXIES="1", **env)
    buyers = Buyers.at(installation, installation.serve()[1], cap=50)

    answers = all_at_once(200, lambda number: (buyers.by_api if number % 2 else buyers.by_form)(number))

    assert answers == {"sold": 50, "full": 150}
    assert installation.python("print(Ticket.objects.count(), TicketDay.objects.count())") == "50 50"
    assert "Traceback" not in installation.log.read_text()


@pytest.fixture
def rivals(transactional_db, shop, staff, live_server):
    """Buyers of one last place."""
    shop.rules(daily_cap=1)
    Day.objects.create(fishery=shop.fishery, date=shop.today)
    return Buyers(live_server.url, issue_token(user=staff), str(shop.today))


def pause_after_counting(monkeypatch, seconds):
    """Hold each buyer between counting and inserting until all have counted, or `seconds` have passed."""
    counted, count = threading.Barrier(RIVALS, timeout=seconds), places.places_taken

    def count_and_pause(*args):
        taken = count(*args)
        with suppress(threading.BrokenBarrierError):
            counted.wait()
        return taken

    monkeypatch.setattr(places, "places_taken", count_and_pause)


def test_the_lock_sells_the_last_place_once(rivals, monkeypatch):
    pause_after_counting(monkeypatch, seconds=1)
    assert all_at_once(RIVALS, rivals.by_api) == {"sold": 1, "full": RIVALS - 1}


def test_without_the_lock_the_same_buyers_oversell(rivals, monkeypatch):
    pause_after_counting(monkeypatch, seconds=120)
    monkeypatch.setattr(places, "lock_day", lambda fishery, day: Day.objects.get(fishery=fishery, date=day))
    # On SQLite the transaction itself is the lock.
    monkeypatch.setattr(selling, "transaction", SimpleNamespace(atomic=nullcontext))

    assert all_at_once(RIVALS, rivals.by_api) == {"sold": RIVALS}
    assert Ticket.objects.count() == RIVALS


@pytest.mark.parametrize("cap", [1, 50])
def test_one_request_sent_many_times_at_once_sells_once(rivals, shop, monkeypatch, cap):
    shop.rules(daily_cap=cap)
    pause_after_counting(monkeypatch, seconds=0.5)
    assert all_at_once(RIVALS, lambda number: rivals.by_api(1, key="same")) == {"sold": RIVALS}
    assert Ticket.objects.count() == 1
