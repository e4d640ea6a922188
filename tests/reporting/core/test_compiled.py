"""On PostgreSQL these run as prepared statements, and on SQLite through a cursor."""

from datetime import date, time

import pytest
from django.db import IntegrityError, connection, transaction
from django.db.models import CharField, DateField, F
from django.db.transaction import TransactionManagementError

from reporting.core.bulk import insert_many, update_one
from reporting.core.compiled import Compiled, Slot
from reporting.fishery.models import Fishery
from reporting.sheets.models import Sheet
from tests.support.sheets import DAY, store

NOTED = Compiled(
    lambda: Sheet.objects.filter(date=Slot("day", DateField()), note=Slot("note", CharField())).annotate(
        water=F("fishery__slug")
    )
)
ODD_TEXT = "100%s $1 '釣果' \\"


def test_it_gives_what_the_queryset_gives_each_time(fishery):
    store(fishery, note="another")
    stored = store(fishery, note=ODD_TEXT, start=time(6, 30), hours=1.25)
    expected = Sheet.objects.values().get(pk=stored.pk)
    for _time in range(2):
        [found] = NOTED.records(day=DAY, note=ODD_TEXT)
        assert {name: getattr(found, name) for name in expected} == expected
        assert found.water == "lake"
        assert NOTED.rows(day=date(2020, 1, 1), note=ODD_TEXT) == []


def test_its_queries_are_counted(fishery, django_assert_num_queries):
    with django_assert_num_queries(1):
        NOTED.rows(day=DAY, note="")


def test_a_transaction_that_begins_with_one_is_rolled_back_whole(transactional_db):
    with transaction.atomic():
        insert_many(Fishery, [Fishery(slug="pond", name_en="Pond")])
        transaction.set_rollback(True)
    assert not Fishery.objects.exists()


def test_a_broken_constraint_raises_djangos_error_and_ends_the_transaction(fishery):
    with transaction.atomic():
        with pytest.raises(IntegrityError):
            insert_many(Fishery, [Fishery(slug=fishery.slug)])
        with pytest.raises(TransactionManagementError):
            NOTED.rows(day=DAY, note="")
    assert insert_many(Fishery, [Fishery(slug="pond")])[0].pk


def test_one_record_is_updated_in_the_named_fields_only(fishery):
    sheet, other = store(fishery), store(fishery)
    sheet.note, sheet.flags, sheet.anglers = ODD_TEXT, ["undersize"], 9
    update_one(sheet, ["note", "flags"])
    assert dict(Sheet.objects.values_list("pk", "note")) == {sheet.pk: ODD_TEXT, other.pk: ""}
    assert Sheet.objects.values_list("flags", "anglers").get(pk=sheet.pk) == (["undersize"], 1)


def test_postgresql_keeps_the_plan(fishery):
    NOTED.rows(day=DAY, note="")
    assert hasattr(connection.connection, "statements") == (connection.vendor == "postgresql")
