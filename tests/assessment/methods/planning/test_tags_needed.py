import numpy as np
import pytest
from scipy import stats

from assessment.methods.catalogue import run
from assessment.methods.result import InputError


def plan(catches=(4000,), **options):
    return run("tags-needed", {"main": [{"caught": c} for c in catches]}, {"population": 100_000} | options)


def tags(**options):
    return plan(**options).estimates["tags"].value


def test_the_planned_tags_reach_the_precision_as_often_as_promised():
    recaptures = np.random.default_rng(2).binomial(4000, tags(precision=0.4) / 100_000, 4000)
    upper_over_estimate = (recaptures + 1) / stats.gamma.ppf(0.025, recaptures)
    assert np.mean(upper_over_estimate <= 1.4) == pytest.approx(0.8, abs=0.025)


def test_shikaribetsus_nine_recaptures_are_what_its_published_precision_takes():
    assert plan(precision=255_911 / 105_317 - 1 + 1e-4).details["recaptures"] == 9


def test_the_usual_catch_is_the_median_season():
    assert tags(catches=(100, 4000, 90_000)) == tags()


def test_half_the_tags_reported_needs_twice_the_tags():
    assert tags(reporting_share=0.5) == pytest.approx(2 * tags(), abs=1)


def test_the_stocks_limits_give_the_plans_limits():
    estimate = plan(population_lower=50_000, population_upper=200_000).estimates["tags"]
    assert (estimate.lower, estimate.upper) == pytest.approx((tags() / 2, tags() * 2), abs=1)


def test_more_tags_than_fish_gives_a_reason():
    assert plan(catches=(20,)).reason.code == "out_of_reach"


def test_no_catch_gives_a_reason():
    assert plan(catches=()).reason.code == "nothing_to_plan_from"


def test_a_precision_of_zero_is_refused():
    with pytest.raises(InputError, match="Precision"):
        plan(precision=0)
