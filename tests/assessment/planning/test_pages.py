from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessment.methods.catalogue import run
from assessment.planning.trips import season_trips
from assessment.runs.results import Results
from assessment.runs.running import run_now
from reporting.fishery.models import SpeciesRule
from reporting.landings.models import DailyLanding
from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.models import DailyTotal, Sheet
from reporting.sheets.services import add_sheets

REPLAY, TAGS = "/f/lake/planning/", "/f/lake/planning/tags/"
DAY = date(2024, 6, 5)


@pytest.fixture
def trip(fishery, charr):
    def add(*lines, anglers=1, day=DAY):
        draft = SheetDraft(
            date=day, anglers=anglers, lines=[LineDraft(species_id=charr.pk, **line) for line in lines]
        )
        return add_sheets(fishery=fishery, drafts=[draft], channel="paper", actor=None)[0]

    return add


@pytest.fixture
def trips(trip, season, fishery):
    """Four anglers on one day keep 16 fish and release 20."""
    trip({"kept": 6, "length_mm": 180}, {"kept": 4, "length_from_mm": 250}, {"released": 20}, anglers=2)
    trip({"kept": 6, "length_mm": 300})
    trip()
    assert not run_now(fishery).problems


def test_with_no_rule_the_page_shows_the_season_and_says_behaviour_is_fixed(trips, as_staff):
    page = as_staff.get(REPLAY).text
    assert "Angling killed about 16 fish" in page
    assert "behaviour is held fixed" in page


@pytest.mark.parametrize(
    ("asked", "sentence"),
    [
        ({"bag_limit": "３"}, "About 9 fish would have died instead of 16."),
        ({"minimum_mm": "250"}, "About 10 fish would have died instead of 16."),
        ({"daily_cap": "2"}, "About 8 fish would have died instead of 16."),
        ({"release_all": "on", "mortality": "25"}, "About 9 fish would have died instead of 21."),
        ({"bag_limit": "50"}, "these rules change nothing"),
    ],
)
def test_each_rule_is_replayed_over_the_sheets(trips, as_staff, asked, sentence):
    assert sentence in as_staff.get(REPLAY, asked).text


def test_a_minimum_is_typed_in_the_fisherys_unit(trips, as_staff, fishery):
    fishery.length_unit = "cm"
    fishery.save()
    assert "About 10 fish would have died" in as_staff.get(REPLAY, {"minimum_mm": "25"}).text


def test_a_voided_sheet_is_not_replayed(trips, season, charr):
    Sheet.objects.filter(anglers=2).update(voided=True)
    assert sum(row["kept"] for row in season_trips(season, charr)) == 6


def test_a_samples_days_are_scaled_up_to_the_whole_effort(trips, season, charr):
    assert {row["day_anglers"] for row in season_trips(season, charr, effort=40)} == {40}


def test_a_bad_rule_is_named_and_keeps_what_was_typed(trips, as_staff):
    response = as_staff.get(REPLAY, {"bag_limit": "-1", "daily_cap": "37"})
    assert list(response.context["form"].errors) == ["bag_limit"]
    assert 'value="37"' in response.text


def test_a_season_of_daily_totals_says_it_has_no_trips(season, fishery, charr, as_staff):
    DailyTotal.objects.create(fishery=fishery, species=charr, date=DAY, anglers=9, kept=30)
    run_now(fishery)
    assert "no trips to replay" in as_staff.get(REPLAY).text


def test_more_trips_take_no_more_queries(trips, trip, as_staff):
    def queries():
        with CaptureQueriesContext(connection) as made:
            as_staff.get(REPLAY, {"bag_limit": "2"})
        return len(made)

    trip({"kept": 1}, day=date(2024, 6, 9))
    before = queries()
    for day in range(10, 20):
        trip({"kept": 3}, day=date(2024, 6, day))
    assert queries() <= before


def test_tags_are_planned_at_the_fisherys_usual_catch(trips, as_staff):
    tags = run("tags-needed", {"main": [{"caught": 36}]}, {"population": 900, "precision": 1}).estimates[
        "tags"
    ]
    assert (
        f"Tag about {tags.value} fish" in as_staff.get(TAGS, {"population": "900", "precision": "1.0"}).text
    )


def test_a_new_water_can_plan_from_guesses(as_staff):
    assert "Type a guess" in as_staff.get(TAGS).text
    assert "Tag about" in as_staff.get(TAGS, {"population": "20,000", "catch": "2000"}).text


@pytest.mark.parametrize("page", [REPLAY, TAGS])
def test_anglers_may_not_plan(as_angler, page):
    assert as_angler.get(page).status_code == 403


def test_the_nights_stock_estimate_gives_exploitation_and_sizes_the_tag_plan(trip, season, charr, as_staff):
    for day, kept in enumerate([200, 160, 128, 102], 1):
        trip({"kept": kept}, anglers=10, day=date(2024, 6, day))
    DailyLanding.objects.create(fishery=season.fishery, species=charr, date=date(2024, 6, 9), number=110)
    depletion = Results.of(run_now(season.fishery)).get("delury").estimates
    stock = depletion["population"]["value"]
    share = as_staff.get(REPLAY, {"release_all": "on"}).context["sections"][0].figures[-1]
    assert share.value == f"{110 / stock:.0%}"
    assert share.note.endswith(f"As it was: {depletion['exploitation']['value']:.0%}")
    assert as_staff.get(TAGS).context["sections"][0].figures[-1].value == f"{stock:,.0f}"


def test_a_sample_that_cannot_be_scaled_up_says_its_numbers_are_too_low(trip, season, as_staff):
    season.coverage = "sample"
    season.save()
    trip({"kept": 5})
    run_now(season.fishery)
    assert "these numbers of fish are too low" in as_staff.get(REPLAY).text


@pytest.mark.parametrize(
    ("asked", "warned"),
    [({"bag_limit": "7"}, True), ({"minimum_mm": "149"}, True), ({"bag_limit": "6"}, False)],
)
def test_a_looser_rule_is_not_passed_off_as_harmless(trips, as_staff, season, charr, asked, warned):
    SpeciesRule.objects.create(
        fishery=season.fishery, season=season, species=charr, bag_limit=6, min_length_mm=150
    )
    assert ("cannot be replayed" in as_staff.get(REPLAY, asked).text) == warned


def test_under_an_earlier_run_the_page_says_that_the_trips_are_todays(trips, as_staff, fishery):
    assert "from the chosen run" in as_staff.get(REPLAY, {"run": Results.latest(fishery).run.pk}).text
    assert "from the chosen run" not in as_staff.get(REPLAY).text


def test_the_pickers_keep_the_question_and_the_tabs_keep_the_subject(trips, as_staff, charr):
    page = as_staff.get(REPLAY, {"bag_limit": "0"}).text
    assert '<input type="hidden" name="bag_limit" value="0">' in page
    assert f"{TAGS}?species={charr.slug}&amp;season=2024-1&amp;stage=1" in page


def test_the_chart_library_is_loaded_only_with_a_chart(trips, as_staff):
    assert ["vega" in as_staff.get(REPLAY, asked).text for asked in ({}, {"bag_limit": 1})] == [False, True]
