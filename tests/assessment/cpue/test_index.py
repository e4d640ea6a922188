from datetime import date
from io import StringIO

import pytest
from django.core.management import call_command

from assessment.cpue.models import IndexSettings
from assessment.cpue.sections import index_sections
from reporting.fishery.models import DailyConditions, Season
from reporting.sheets.models import DailyTotal
from tests.support.catches import sell
from tests.support.runs import assessed, use_analyses
from tests.support.surveys import column, meet, post, tables_of

PAGE = "/f/lake/catch-rate/"


@pytest.fixture
def assess(fishery, monkeypatch):
    use_analyses(monkeypatch, keep=["published", "cpue"])
    return lambda: assessed(fishery)


def open_in(fishery, year, month=6, **details):
    dates = {"starts_on": date(year, month, 1), "ends_on": date(year, month, 28)}
    return Season.objects.create(fishery=fishery, year=year, **dates, **details)


def totals(species, year, catches, month=6):
    """Ten anglers a day."""
    DailyTotal.objects.bulk_create(
        DailyTotal(
            fishery=species.fishery, species=species, date=date(year, month, day), anglers=10, kept=fish
        )
        for day, fish in enumerate(catches, start=1)
    )


def index_of(stored):
    return {row["year"]: round(row["value"], 2) for row in stored.series["index"]}


def test_daily_totals_and_sheets_feed_one_index_and_a_missing_year_is_a_gap(fishery, charr, season, assess):
    open_in(fishery, 2022)
    totals(charr, 2022, [18, 20, 22])
    for day, fish in enumerate([7, 8, 9], start=1):
        post(charr, 1, fish - 1, date=date(2024, 6, day))
        post(charr, date=date(2024, 6, day))
    sell(fishery, date(2024, 6, 4), 20)
    results = assess()
    assert index_of(results.get("cpue")) == {2022: 2, 2024: 4}
    table = tables_of(index_sections(results, charr, 1))["index"]
    assert column(table, "note") == [None, "No records", None]
    assert column(table, "nominal") == [2, None, 4]


def test_stages_are_fitted_apart_and_practice_is_kept_out(fishery, charr, trout, season, assess):
    open_in(fishery, 2024, 9, stage=2)
    open_in(fishery, 2025, is_practice=True)
    totals(charr, 2024, [30, 30])
    totals(charr, 2024, [10, 10], month=9)
    totals(charr, 2025, [90, 90])
    assert [(each.stage, index_of(each)) for each in assess().all("cpue")] == [(1, {2024: 3}), (2, {2024: 1})]


def test_in_a_sampled_season_finished_interviews_count_unless_they_are_on_a_sheet(fishery, charr, assess):
    open_in(fishery, 2024, coverage="sample")
    post(charr, 5)
    meet(charr, 5)
    meet(charr, 1, is_complete=False)
    meet(charr, 3, date=date(2024, 6, 11))
    assert [(row["catch"], row["effort"]) for row in assess().get("cpue").tables["main"]] == [(5, 1), (3, 1)]


def test_a_manager_sets_the_covariates_and_the_standard_conditions(
    fishery, charr, season, assess, as_manager
):
    rain = [day % 2 for day in range(14)]
    totals(charr, 2024, [100 * (1 + wet) * (3 if day < 7 else 1) for day, wet in enumerate(rain)])
    DailyConditions.objects.bulk_create(
        DailyConditions(fishery=fishery, date=date(2024, 6, day), weather="rainy" if wet else "sunny")
        for day, wet in enumerate(rain, start=1)
    )
    assert assess().get("cpue").options["covariate"] == ["water_temp=12", "weather=sunny", "wind=weak"]
    assert "not allowed for: Water temperature" in as_manager.get(PAGE).text

    chosen = {
        "use_weather": "on",
        "weather": "rainy",
        "use_week": "on",
        "week": 2,
        "water_temp": 12,
        "wind": "weak",
    }
    as_manager.post("/f/lake/records/index-settings/", chosen)
    assert index_of(assess().get("cpue")) == {2024: 20}
    tables = tables_of(as_manager.get(PAGE).context["sections"])
    assert column(tables["models"], "model")[0] == "Year + Weather + Week of the season"
    assert column(tables["effect-week"], "value") == pytest.approx([3, 1])
    assert column(tables["effect-weather"], "name") == ["Sunny", "Rainy"]


def test_staff_cannot_change_the_settings_nor_anglers_see_the_index(as_staff, as_angler):
    assert as_staff.post("/f/lake/records/index-settings/").status_code == 403
    assert not IndexSettings.objects.exists()
    assert as_angler.get(PAGE).status_code == 403


def test_the_introduced_share_skips_a_year_in_which_they_were_not_recorded(fishery, charr, trout, assess):
    for year in (2022, 2023, 2024):
        open_in(fishery, year)
        totals(charr, year, [30, 30])
    totals(trout, 2023, [0, 0])
    totals(trout, 2024, [10, 10])
    results = assess()
    shares = tables_of(index_sections(results, charr, 1))["introduced-share"]
    assert [(row["year"], row["share"]) for row in shares.rows] == [(2023, 0), (2024, 0.25)]
    assert column(tables_of(index_sections(results, trout, 1))["index"], "note") == ["None caught", None]


def test_the_page_says_what_is_needed_until_there_is_an_index(charr, season, assess, as_staff):
    assert "It needs catch sheets or daily totals" in as_staff.get(PAGE).text
    post(charr, 3)
    assess()
    assert "The index needs catches from more than one day" in as_staff.get(PAGE).text


def test_the_results_command_prints_the_limits_that_the_page_shows(charr, season, assess):
    totals(charr, 2024, [5, 40, 12, 60, 9])
    [row] = assess().get("cpue").series["index"]
    call_command("results", fishery="lake", stdout=(printed := StringIO()))
    assert f"({row['wide_lower']:.4g} to {row['wide_upper']:.4g})" in printed.getvalue()


def test_a_new_water_is_told_plainly_what_the_index_lacks(charr, season, assess):
    totals(charr, 2024, [5])
    first_day = index_sections(assess(), charr, 1)[0]
    assert ("more than one day" in first_day.sentence, first_day.warnings) == (True, ())
    post(charr, 3, date=date(2024, 6, 2))
    missing = [text for text in index_sections(assess(), charr, 1)[0].warnings if "most days" in text]
    assert missing == ["Missing on most days, and so not allowed for: Water temperature · Weather · Wind."]
