"""Two records of one trip, the second sent while the first is stored but not yet committed."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from reporting.sheets.drafts import SheetDraft
from reporting.sheets.models import Sheet
from reporting.sheets.services import add_sheets
from tests.support.processes import wait_until
from tests.support.sheets import store


def on_paper(fishery):
    store(fishery, date=fishery.today(), reference="42")


def imported(fishery):
    drafts = [SheetDraft(date=fishery.today(), reference="42")]
    add_sheets(fishery=fishery, drafts=drafts, channel="import", actor=None)


def by_phone(fishery):
    try:
        store(fishery, date=fishery.today(), reference="0042", channel="phone")
    finally:
        connection.close()


def someone_waits():
    if connection.vendor == "sqlite":
        return True
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks JOIN pg_database ON oid = database "
            "WHERE NOT granted AND datname = current_database()"
        )
        return cursor.fetchone()


@pytest.mark.parametrize("first", [on_paper, imported])
def test_the_second_waits_for_the_first_and_the_trip_counts_once(transactional_db, fishery, first):
    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        first(fishery)
        second = pool.submit(by_phone, fishery)
        wait_until(lambda: second.done() or someone_waits(), "the second sheet")
    second.result()
    assert (Sheet.objects.count(), Sheet.objects.counted().count()) == (2, 1)
