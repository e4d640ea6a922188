from datetime import date

import numpy as np
import pytest
from playwright.sync_api import expect

from assessment.hatchery.analysis import yearly_landings
from assessment.hatchery.models import HatcherySettings
from assessment.methods.cohorts.simulation import FECUNDITY, simulate_stock
from reporting.landings.models import CatchAtAge, DailyLanding, FecundityAtAge, Stocking, YearlyLanding
from reporting.sheets.models import DailyTotal
from tests.support.browser import DESKTOP
from tests.support.runs import assessed

PAGE = "/f/lake/hatchery/"


@pytest.fixture
def add(fishery, charr):
    def store(model, rows):
        model.objects.bulk_create(model(fishery=fishery, species=charr, **row) for row in rows)

    return store


@pytest.fixture
def assess(fishery):
    return lambda: assessed(fishery)


@pytest.fixture
def salmon(add):
    """The poster's stock with no noise, released as yearlings in two batches."""
    stock = simulate_stock(np.random.default_rng(1))
    add(CatchAtAge, stock.catch)
    add(FecundityAtAge, FECUNDITY)
    for batch in "ab":
        rows = [{"year": row["year"] + 1, "released": row["released"] / 2} for row in stock.releases]
        add(Stocking, [row | {"age": 1, "batch": batch} for row in rows])
    return stock


@pytest.fixture
def stocked(add):
    released = [100, 400, 200, 700, 300, 600]
    add(Stocking, [{"year": 2000 + t, "released": count} for t, count in enumerate(released)])
    return released


def test_records_give_the_wild_share_with_releases_added_up_by_year_class(salmon, assess, as_staff):
    estimates = assess().get("hatchery").estimates
    assert estimates["fecundity"]["value"] == pytest.approx(7.68, rel=1e-3)
    assert f"About {salmon.wild_share[-1]:.0%} of the 2011 juveniles were wild" in as_staff.get(PAGE).text


def test_the_posters_figures_can_be_downloaded(salmon, assess, as_staff):
    assess()
    for key in ("releases-and-catch", "catch-and-fits", "juveniles", "wild-share"):
        assert as_staff.get(PAGE, {"download": f"{key}.csv"}).getvalue().count(b"\n") == 1 + 39


def test_the_managers_settings_reach_the_models(salmon, assess, add):
    add(HatcherySettings, [{"natural_mortality": 0.4, "oldest": "plus-group"}])
    results = assess()
    for method in ("vpa", "hatchery"):
        assert results.get(method).options == {"natural_mortality": 0.4, "oldest": "plus-group"}


def test_a_missing_release_is_named_and_numbers_at_age_still_show(salmon, assess, as_staff):
    Stocking.objects.filter(year=1991).delete()
    assess()
    page = as_staff.get(PAGE).text
    assert "missing for these year classes: 1990" in page
    assert "were alive at the start of 2011" in page


def test_steady_releases_are_not_headlined_with_a_share(salmon, assess, as_staff):
    Stocking.objects.update(released=10**9)
    assess()
    assert "These records cannot tell how many" in as_staff.get(PAGE).text


def test_stocking_is_set_against_landings_at_the_managers_lag(stocked, add, assess, as_staff):
    add(YearlyLanding, [{"year": 2002 + t, "weight_kg": count / 10} for t, count in enumerate(stocked)])
    add(HatcherySettings, [{"lag": 2}])
    assess()
    page = as_staff.get(PAGE).text
    assert "followed by better catches" in page
    assert "Only 6 years can be compared" in page


def test_stocking_is_set_against_the_index(stocked, add, assess, fishery, season):
    for t, count in enumerate(stocked):
        days = [date(2003 + t, 6, day) for day in (1, 2, 3)]
        type(season).objects.create(fishery=fishery, year=2003 + t, starts_on=days[0], ends_on=days[-1])
        add(DailyTotal, [{"date": day, "anglers": 10, "released": count + day.day} for day in days])
    assert assess().get("stocking", key="index", stage=1).estimates["correlation"]["value"] > 0.99


def test_a_years_own_total_comes_before_its_days_and_part_known_years_are_left_out(add, fishery, charr):
    add(YearlyLanding, [{"year": 2001, "weight_kg": 50}])
    days = [
        (2001, 1, 5),
        (2002, 1, 7),
        (2002, 2, 8),
        (2003, 1, 9),
        (2003, 2, None),
        (fishery.today().year, 1, 3),
    ]
    add(DailyLanding, [{"date": date(year, 6, day), "weight_kg": kg} for year, day, kg in days])
    assert yearly_landings(fishery, charr) == (
        "weight_kg",
        [{"year": 2001, "value": 50}, {"year": 2002, "value": 15}],
    )


def test_landings_from_before_any_stocking_draw_no_empty_axis(stocked, add, assess, as_staff):
    add(YearlyLanding, [{"year": 1990, "weight_kg": 50}])
    assess()
    assert len(as_staff.get(PAGE).context["sections"][0].blocks[0].spec["layer"]) == 1


@pytest.mark.browser
def test_a_tooltip_is_its_row_of_the_table(browse, stocked, add, assess, staff):
    add(YearlyLanding, [{"year": 2003, "weight_kg": 50}])
    assess()
    page = browse(staff, DESKTOP)
    page.goto(PAGE)
    page.locator(".chart .mark-rect path").first.hover()
    expect(page.locator("#vg-tooltip-element td")).to_have_text(["Year", "2000", "Fish stocked", "100"])


def test_an_empty_page_says_what_to_enter(as_staff):
    assert "Enter what was stocked each year" in as_staff.get(PAGE).text


def test_anglers_may_not_see_it_and_staff_may_not_change_its_settings(as_angler, as_staff):
    assert as_angler.get(PAGE).status_code == 403
    assert as_staff.get("/f/lake/records/hatchery-settings/").status_code == 403


def test_the_juveniles_chart_draws_outside_a_browser(salmon, assess, as_staff):
    assess()
    picture = as_staff.get(PAGE, {"download": "juveniles.svg"}).text
    assert "Juveniles (millions)" in picture
    assert "NaN" not in picture
