import numpy as np
import pytest
from scipy import stats

from assessment.methods.catalogue import run


def stocking(released, values, lag=0):
    tables = {
        "main": [{"year": 2000 + t, "value": value} for t, value in enumerate(values)],
        "releases": [{"year": 2000 + t, "released": count} for t, count in enumerate(released)],
    }
    return run("stocking", tables, {"lag": lag})


def test_catch_is_paired_with_the_stocking_of_lag_years_before():
    result = stocking([10, 40, 20, 50, 30], [9, 9, 9, 1, 4, 2, 5, 3], lag=3)
    assert result.series["pairs"][0] == {"year": 2003, "stocked_in": 2000, "released": 10, "value": 1}
    assert result.estimates["slope"].value == pytest.approx(0.1)
    assert [warning.code for warning in result.warnings] == ["short_series"]


def test_series_that_do_not_drift_get_pearsons_test():
    released, values = [1, 9, 2, 8, 3, 7, 1, 9], [2, 3, 4, 6, 6, 7, 7, 9]
    result, expected = stocking(released, values), stats.pearsonr(released, values)
    assert result.estimates["correlation"].value == pytest.approx(expected.statistic)
    assert result.details["p"] == pytest.approx(expected.pvalue)


def test_unrelated_series_that_drift_seldom_look_linked():
    rng = np.random.default_rng(5)
    walks = 100 + rng.normal(size=(200, 2, 25)).cumsum(axis=2)
    ours = np.mean([stocking(*pair).details["p"] < 0.05 for pair in walks])
    assert ours < 0.15 < 0.4 < np.mean([stats.pearsonr(*pair).pvalue < 0.05 for pair in walks])


def test_a_year_with_no_figure_is_a_gap():
    result = stocking([1, 2, 3, 4, 5], [2, None, 1, 5, 4])
    assert result.details["pairs"] == 4
    assert result.series["years"][1]["value"] is None


def test_too_few_years_still_give_the_series_to_draw():
    result = stocking([1, 2, 3], [1, 2, 3])
    assert (result.reason.code, len(result.series["years"])) == ("too_few_years", 3)


def test_unchanging_stocking_gives_a_reason():
    assert stocking([5] * 6, [1, 2, 3, 4, 5, 6]).reason.code == "no_contrast"
