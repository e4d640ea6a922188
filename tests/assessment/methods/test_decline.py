import numpy as np
import pytest
from scipy import stats

from assessment.methods.catalogue import run
from assessment.methods.decline import index_falls, index_with_blanks, share_rises


def index(values, log_se=0.05):
    return [{"year": 2000 + t, "value": value, "log_se": log_se} for t, value in enumerate(values)]


def catches(introduced, total=1000):
    return [{"year": 2000 + t, "introduced": count, "total": total} for t, count in enumerate(introduced)]


def test_three_seasons_are_too_few_to_judge():
    assert index_falls(index([10, 10, 1])) is None


def test_a_sudden_halving_is_a_fall():
    fall = index_falls(index([10, 11, 9, 10, 10, 5]))
    assert (fall.beyond_chance, fall.kind, fall.last_year) == (True, "step", 2005)
    assert fall.lower < fall.change == pytest.approx(-0.5, abs=0.01)


def test_a_slow_slide_is_a_fall_with_the_limits_of_a_regression():
    values = [10, 8, 7.5, 6, 5.8]
    fall, line = index_falls(index(values, 0.01)), stats.linregress(range(5), np.log(values))
    assert (fall.beyond_chance, fall.kind) == (True, "trend")
    assert fall.upper == pytest.approx(np.expm1(4 * (line.slope + stats.t.ppf(0.99, 3) * line.stderr)))


def test_a_rise_is_not_a_fall():
    assert not index_falls(index([5, 6, 7, 8, 20])).beyond_chance


def test_a_dip_within_the_stocks_usual_swings_is_not_a_fall():
    assert not index_falls(index([10, 5, 14, 6, 12, 5])).beyond_chance


def test_a_dip_within_the_standard_errors_is_not_a_fall():
    assert not index_falls(index([10, 10, 10, 10, 7], log_se=0.3)).beyond_chance


def test_the_verdict_looks_only_at_its_window():
    rows = index([20] * 7 + [5, 5, 5, 5, 5])
    assert index_falls(rows, seasons=10).beyond_chance
    assert not index_falls(rows, seasons=5).beyond_chance


def test_a_season_with_none_caught_is_a_fall():
    days = [
        {"year": 2000 + t, "catch": catch * share, "effort": 10}
        for t, catch in enumerate([50, 55, 45, 50, 0])
        for share in (1, 2, 1)
    ]
    assert index_falls(index_with_blanks(run("cpue", {"main": days}, {}).series)).beyond_chance


def test_one_blank_trip_is_not_a_good_year_to_fall_from():
    steady = index([0.3, 0.32, 0.29, 0.3])
    assert index_falls([{"year": 1999, "value": 0, "effort": 1}, *steady]) == index_falls(steady)


def test_blank_seasons_with_more_and_more_effort_are_not_a_fall():
    assert index_falls([{"year": 2000 + t, "value": 0, "effort": 10 * 2**t} for t in range(5)]) is None


@pytest.mark.parametrize(("years", "noise"), [(4, 0.3), (8, 0.0), (8, 0.3), (12, 0.3)])
def test_a_steady_stock_raises_at_most_five_alarms_in_a_hundred(years, noise):
    seasons = np.random.default_rng(1).lognormal(2, np.hypot(noise, 0.1), (1500, years)).tolist()
    assert np.mean([index_falls(index(values, 0.1)).beyond_chance for values in seasons]) <= 0.05


def test_a_growing_share_of_introduced_fish_is_a_rise():
    assert share_rises(catches([50, 80, 120, 170, 260])).beyond_chance


def test_a_first_arrival_in_numbers_is_a_rise_and_a_single_fish_is_not():
    assert share_rises(catches([0, 0, 0, 0, 0, 0, 60])).beyond_chance
    assert not share_rises(catches([0, 0, 0, 0, 0, 0, 1])).beyond_chance


def test_a_falling_share_is_not_a_rise():
    assert not share_rises(catches([260, 170, 120, 80, 50])).beyond_chance
