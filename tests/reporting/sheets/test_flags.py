from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from reporting.fishery.models import Season, Species, SpeciesRule, Zone
from reporting.sheets.models import Sheet
from reporting.sheets.settling import count_both, count_once, void_sheet
from tests.support.sheets import fish, store

pytestmark = pytest.mark.usefixtures("season")


@pytest.fixture
def rule(fishery, season, charr):
    return SpeciesRule.objects.create(
        fishery=fishery, season=season, species=charr, bag_limit=2, min_length_mm=250
    )


def test_a_fish_from_a_closed_zone_is_stored_counted_and_flagged(fishery, charr):
    closed = Zone.objects.create(fishery=fishery, name_en="Sanctuary", is_closed=True)
    sheet = store(fishery, fish(charr, zone_id=closed.pk))
    assert (sheet.flags, sheet.needs_review, sheet.counts) == (["closed_zone"], True, True)


def test_the_bag_limit_is_for_each_angler_over_all_lines(fishery, charr, rule):
    assert store(fishery, fish(charr, kept=4), fish(charr, released=9), anglers=2).flags == []
    assert store(fishery, fish(charr, kept=4), fish(charr, kept=1), anglers=2).flags == ["over_bag_limit"]


@pytest.mark.parametrize(
    ("line", "flags"),
    [
        ({"kept": 1, "length_mm": 249}, ["undersize"]),
        ({"kept": 1, "length_mm": 250}, []),
        ({"kept": 1, "length_below_mm": 250}, ["undersize"]),
        ({"kept": 1, "length_from_mm": 200, "length_below_mm": 300}, []),
        ({"length_mm": 200}, []),
        ({"length_mm": 27}, ["unusual_length"]),
    ],
)
def test_lengths_are_flagged(fishery, charr, rule, line, flags):
    assert store(fishery, fish(charr, **line)).flags == flags


def test_a_season_over_new_year_is_one_season(fishery):
    Season.objects.create(fishery=fishery, year=2022, starts_on=date(2022, 12, 1), ends_on=date(2023, 3, 31))
    days = [date(2022, 12, 31), date(2023, 3, 31), date(2023, 4, 1)]
    assert [store(fishery, date=day).flags for day in days] == [[], [], ["out_of_season"]]


def test_a_sheet_dated_tomorrow_is_flagged(fishery, open_season):
    assert store(fishery, date=fishery.today() + timedelta(days=1)).flags == ["future_date"]


def test_a_correction_that_mends_the_fault_leaves_the_queue(fishery, charr):
    sheet = store(fishery, fish(charr, length_mm=27))
    assert not store(
        fishery, fish(charr, length_mm=270), uuid=sheet.uuid, replaces=sheet.version
    ).needs_review


def test_another_fisherys_species_is_refused(fishery, other_fishery):
    with pytest.raises(ValidationError):
        store(fishery, fish(Species.objects.create(fishery=other_fishery, name_en="Pike")))


def counted():
    return set(Sheet.objects.counted())


@pytest.mark.parametrize(
    ("phone", "paper"),
    [({"reference": "0042"}, {"reference": "４２"}), ({"name": "Angler 12"}, {"name": "ANGLER　12"})],
)
def test_one_trip_on_a_phone_and_on_paper_counts_once(fishery, charr, phone, paper):
    first = store(fishery, fish(charr), channel="phone", **phone)
    second = store(fishery, fish(charr), **paper)
    assert (second.match, second.flags, second.needs_review) == (first, ["same_trip"], True)
    assert counted() == {first}


def test_two_sheets_by_one_route_under_one_name_both_count_until_staff_decide(fishery):
    first, second = store(fishery, name="Angler 1"), store(fishery, name="Angler 1")
    assert (second.match, counted()) == (first, {first, second})


def test_a_voluntary_report_never_displaces_a_sheet_by_name(fishery):
    assert {store(fishery, name="A", channel="voluntary"), store(fishery, name="A")} == counted()


def test_staff_choose_which_of_two_sheets_counts(fishery):
    first, second = store(fishery, reference="7"), store(fishery, reference="7")
    count_once(sheet=second, keep_match=False, actor=None)
    assert counted() == {second}
    count_both(sheet=first, actor=None)
    assert counted() == {first, second}
    assert not Sheet.objects.filter(needs_review=True).exists()


def test_settling_one_pair_leaves_the_question_about_another_waiting(fishery):
    first, second = store(fishery, name="A"), store(fishery, name="A", reference="7")
    count_once(sheet=store(fishery, reference="7"), keep_match=True, actor=None)
    assert list(Sheet.objects.filter(needs_review=True).values_list("pk", "match")) == [(second.pk, first.pk)]


def test_voiding_the_counted_sheet_lets_one_duplicate_count(fishery):
    first, second, _third = (store(fishery, reference="7") for _ in range(3))
    void_sheet(sheet=first, actor=None)
    assert counted() == {second}


def test_correcting_a_duplicates_catch_leaves_it_a_duplicate(fishery, charr):
    first, second = store(fishery, reference="7"), store(fishery, reference="7")
    second = store(fishery, fish(charr), reference="7", uuid=second.uuid, replaces=second.version)
    assert (second.flags, counted()) == (["same_trip"], {first})


def test_correcting_a_mistyped_number_parts_the_two(fishery):
    first, second = store(fishery, reference="7"), store(fishery, reference="7")
    store(fishery, reference="8", uuid=first.uuid, replaces=first.version)
    assert counted() == {first, second}
