from uuid import uuid4

import pytest

from reporting.fishery.ledger import LEDGERS
from tests.support.api import DAY, INTERVIEW, SAMPLES, SHEET


@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
def test_the_first_and_last_days_of_the_calendar_break_nothing(water, day):
    def on_that_day(body):
        return body | {name: day for name in body if name in ("date", "starts_on", "ends_on", "opens_on")}

    water.add("species", "zones", "seasons", "products", "studies")
    sends = [("post", f"{key}/", water.sample(key)) for key in SAMPLES if not LEDGERS[key].single]
    sends += [
        ("patch", f"seasons/{water.ids['seasons']}/", water.sample("seasons")),
        ("patch", "selling/", {"opens_on": DAY, "days_ahead": 366}),
        ("put", f"sheets/{uuid4()}/", SHEET),
        ("put", f"interviews/{uuid4()}/", INTERVIEW),
        ("post", "licences/", {"product": "day", "date": DAY, "name": "Angler 1"}),
    ]
    for method, path, body in sends:
        if on_that_day(body) != body:
            assert getattr(water.client, method)(water.root + path, on_that_day(body)).status_code < 500
    assert water.client.get(water.root + "places/", {"date_from": day}).status_code < 500
