from datetime import date

from reporting.sheets.daily import catch_rates, daily_catch
from reporting.sheets.drafts import SheetDraft
from reporting.sheets.models import DailyTotal, Sheet
from reporting.sheets.services import add_sheets
from reporting.sheets.settling import remove_sheets, void_sheet
from tests.support.sheets import DAY, fish, store


def total(fishery, species, day=DAY, **values):
    return DailyTotal.objects.create(fishery=fishery, species=species, date=day, **values)


def test_a_partys_catch_is_shared_among_its_anglers(fishery, charr):
    store(fishery, fish(charr, kept=2), fish(charr, released=4), anglers=3, hours=4)
    [day] = daily_catch(fishery)
    assert catch_rates([day], charr.pk) == (2, 0.5)


def test_a_blank_trip_counts_as_effort(fishery, charr):
    store(fishery, fish(charr), hours=4)
    store(fishery, hours=4)
    assert catch_rates(daily_catch(fishery), charr.pk).per_hour == 0.125


def test_fish_from_a_trip_with_no_hours_stay_out_of_the_hourly_rate(fishery, charr):
    store(fishery, fish(charr), hours=4)
    store(fishery, fish(charr, released=9))
    [day] = daily_catch(fishery)
    assert catch_rates([day], charr.pk) == (5, 0.25)


def test_did_not_fish_is_returned_but_is_not_effort(fishery, charr):
    store(fishery, did_not_fish=True)
    void_sheet(sheet=store(fishery, fish(charr)), actor=None)
    assert Sheet.objects.returned().count() == 1
    assert daily_catch(fishery) == []


def test_a_day_with_sheets_and_totals_counts_once_from_the_fuller(fishery, charr):
    total(fishery, charr, anglers=5, released=20)
    store(fishery, fish(charr, released=3), anglers=2)
    assert [(day.angler_days, day.of(charr.pk).caught) for day in daily_catch(fishery)] == [(5, 20)]
    store(fishery, fish(charr, released=18), anglers=3)
    assert [(day.angler_days, day.of(charr.pk).caught) for day in daily_catch(fishery)] == [(5, 21)]


def test_a_species_that_a_years_totals_never_mention_is_unknown_not_zero(fishery, charr, trout):
    total(fishery, charr, date(2007, 6, 1), anglers=5, kept=1)
    total(fishery, charr, date(2008, 6, 1), anglers=5, kept=1)
    total(fishery, charr, date(2008, 6, 2), anglers=4, kept=1)
    total(fishery, trout, date(2008, 6, 2), anglers=4, kept=2)
    assert [catch_rates([day], trout.pk).per_day for day in daily_catch(fishery)] == [None, 0, 0.5]


def test_sheets_added_in_bulk_twice_are_stored_once_and_can_be_undone(fishery, charr):
    drafts = [SheetDraft(date=DAY, lines=[fish(charr)]) for _ in range(3)]
    added = add_sheets(fishery=fishery, drafts=drafts, channel="import", actor=None)
    assert add_sheets(fishery=fishery, drafts=drafts, channel="import", actor=None) == []
    assert daily_catch(fishery)[0].of(charr.pk).caught == 3
    remove_sheets(fishery=fishery, ids=[sheet.pk for sheet in added], actor=None)
    assert not Sheet.objects.exists()
