import math

import numpy as np
import pytest

from assessment.methods.catalogue import run
from assessment.methods.catalogue.catches import DEPLETION_FITS
from assessment.methods.intervals import span
from assessment.methods.result import InputError

# Smallmouth bass, Omand (1951), at 7 units of effort a day.
BASS = (131, 69, 99, 78, 56, 76, 49, 42, 63, 47)


def days(catches, **columns):
    return [{"occasion": day, "catch": fish, **columns} for day, fish in enumerate(catches, 1)]


def delury(rows, **options):
    return run("delury", {"main": rows}, options)


def steady_season(population, catch, commercial, *, reported=0.25):
    """Thirty days with no noise, in which both sectors take a fixed share of what is left."""
    daily = 1 - (1 - (catch + commercial) / population) ** (1 / 30)
    taken = population * daily * (1 - daily) ** np.arange(30) / (catch + commercial)
    return [
        {"occasion": day, "catch": catch * share * reported, "commercial": commercial * share}
        for day, share in enumerate(taken)
    ]


@pytest.mark.parametrize(
    ("fit", "population"),
    # FSA's depletion for the regressions; R's glm, nls and lm for the rest.
    [
        ("leslie", 1060.296),
        ("classic", 1098.503),
        ("counts", 1108.252),
        ("lognormal", 1158.873),
        ("normal", 1060.296),
    ],
)
def test_omands_bass_match_the_fits_in_r(fit, population):
    assert delury(days(BASS, effort=7), fit=fit).estimates["population"].value == pytest.approx(
        population, rel=1e-5
    )


@pytest.mark.parametrize(
    ("fit", "se", "upper"), [("leslie", 169.268, 1450.627), ("classic", 191.605, 1540.345)]
)
def test_omands_bass_regression_errors_match_fsa(fit, se, upper):
    population = delury(days(BASS, effort=7), fit=fit).estimates["population"]
    assert (population.se, population.upper) == pytest.approx((se, upper), rel=1e-5)
    assert population.lower == sum(BASS)


def test_omands_bass_profile_limits():
    population = delury(days(BASS, effort=7)).estimates["population"]
    assert (population.lower, population.upper) == pytest.approx((863.76, 1965.72), rel=1e-4)


@pytest.mark.parametrize(
    ("population", "catch", "commercial", "escapement"),
    [
        (60_262, 28_889, 8426, 22_947),
        (10_806, 5455, 2983, 2368),
        (21_698, 10_173, 3546, 7979),
        (5225, 2413, 1126, 1686),
        (2958, 548, 121, 2289),
    ],
)
def test_lake_toya_escapement_is_the_population_less_both_catches(population, catch, commercial, escapement):
    estimates = delury(steady_season(population, catch, commercial), total_catch=catch).estimates
    assert round(estimates["escapement"].value) == escapement
    shares = [
        estimates[name].value * population for name in ("angler_share", "commercial_share", "exploitation")
    ]
    assert shares == pytest.approx([catch, commercial, catch + commercial], rel=1e-4)


def test_every_fit_allows_for_nets_and_unreported_trips():
    fits = delury(steady_season(5225, 2413, 1126), total_catch=2413).series["fits"]
    assert [each["value"] for each in fits] == pytest.approx([5225] * 5, rel=0.02)


def test_the_surveys_error_is_carried_into_the_limits():
    value, lower, upper = span(delury(days(BASS), total_catch=2840).estimates["population"])
    wider = delury(days(BASS), total_catch=2840, total_catch_se=284).estimates["population"]
    assert wider.value == value
    assert math.log(wider.upper / value) == pytest.approx(
        math.hypot(math.log(upper / value), 0.196), rel=1e-4
    )
    assert math.log(value / wider.lower) == pytest.approx(
        math.hypot(math.log(value / lower), 0.196), rel=1e-4
    )


def test_the_lower_limit_is_at_least_the_fish_known_to_be_removed():
    result = delury(days(BASS, commercial=5), total_catch=800, total_catch_se=4000)
    assert result.estimates["population"].lower == pytest.approx(sum(BASS) + 50)


@pytest.mark.parametrize("fit", DEPLETION_FITS)
@pytest.mark.parametrize("catches", [(100, 75, 240), (50, 50, 50, 50)])
def test_a_catch_rate_that_does_not_fall_gives_no_estimate(fit, catches):
    result = delury(days(catches), fit=fit)
    assert (result.reason.code, result.estimates) == ("no_decline", {})


def test_a_last_catch_of_zero_is_used():
    assert span(delury(days((4, 2, 0))).estimates["population"])[:2] == (6, 6)
    assert delury(days((4, 2, 0)), fit="lognormal").warnings[0].code == "zero_catches"


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (days((0, 0, 0)), "no_catch"),
        (days((9, 4)), "too_few_occasions"),
        (days(BASS, removed=2), "mostly_released"),
    ],
)
def test_a_season_that_cannot_show_depletion_says_why(rows, reason):
    assert delury(rows).reason.code == reason


def test_a_regression_below_the_fish_removed_gives_no_estimate():
    assert delury(days((100, 10, 10, 10, 10, 10, 10, 10)), fit="classic").reason.code == "fewer_than_removed"


def test_a_fall_that_could_be_chance_has_no_upper_limit():
    result = delury(days((50, 60, 40, 48))).as_json()
    assert result["estimates"]["population"]["upper"] is None
    assert "no_upper_limit" in [warning["code"] for warning in result["warnings"]]


def test_a_day_with_no_reports_adds_its_nets_and_no_catch_rate():
    result = delury([*days((100, 80, 60)), {"occasion": 1.5, "catch": None, "commercial": 30}])
    assert [(day["removed_before"], day["catch_rate"]) for day in result.series["occasions"]] == [
        (0, 100),
        (100, None),
        (130, 80),
        (210, 60),
    ]


def test_rows_in_any_order_are_sorted_by_their_dates():
    dated = [row | {"occasion": f"2002-06-{row['occasion']:02}"} for row in days(BASS)]
    assert delury(dated[::-1]).estimates == delury(days(BASS)).estimates


def test_the_plotted_line_meets_zero_at_the_population():
    result = delury(days(BASS))
    start, end = result.series["line"]
    assert start["catch_rate"] == result.series["occasions"][0]["fitted"]
    assert end == {"removed_before": result.estimates["population"].value, "catch_rate": 0}


def test_a_catch_with_no_effort_is_refused():
    with pytest.raises(InputError, match="effort is 0"):
        delury(days(BASS, effort=0))
