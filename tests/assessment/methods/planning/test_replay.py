import numpy as np
import pytest

from assessment.methods.catalogue import run
from assessment.methods.result import InputError


def line(trip, kept, released=0, day=1, **more):
    return {"trip": trip, "day": day, "kept": kept, "released": released, **more}


def replay(rows, **options):
    return run("replay", {"main": rows}, {"release_mortality": 0.1} | options)


def value(result, name="deaths"):
    return result.estimates[name].value


def codes(result):
    return {warning.code for warning in result.warnings}


def test_no_new_rule_changes_nothing():
    result = replay([line(1, 10, 20)], population=100, commercial=8)
    assert (value(result), value(result, "deaths_change"), value(result, "exploitation")) == (12, 0, 0.2)


def test_shikaribetsus_published_season_deaths_come_back_with_their_limits():
    rate = {
        "release_mortality": 8 / 458,
        "release_mortality_lower": 0.00757,
        "release_mortality_upper": 0.03413,
    }
    deaths = replay([line(1, 0, 4865)], **rate).estimates["deaths"]
    assert (deaths.value, deaths.lower, deaths.upper) == pytest.approx((85, 37, 166), abs=1)


def test_a_bag_limit_is_for_each_angler_of_each_trip_and_fish_put_back_may_die():
    result = replay([line(1, 6, anglers=2), line(1, 4, anglers=2), line(2, 1)], bag_limit=3)
    assert (value(result, "kept"), value(result)) == (7, pytest.approx(7.4))


def test_catch_and_release_leaves_hooking_deaths():
    assert value(replay([line(1, 10, 20)], release_all=True)) == pytest.approx(3)


def test_short_fish_do_not_use_up_the_bag():
    rows = [line(1, 3, length=199), line(1, 3, length=200)]
    assert value(replay(rows, minimum_length=200, bag_limit=2), "kept") == 2


def test_a_minimum_at_the_edge_of_a_size_class_is_exact():
    rows = [line(1, 5, length_below=200), line(1, 7, length_from=200, length_below=300)]
    kept = replay(rows, minimum_length=200).estimates["kept"]
    assert (kept.lower, kept.value, kept.upper) == (7, 7, 7)


def test_unmeasured_fish_are_like_the_measured_ones_and_widen_the_limits():
    result = replay([line(1, 30, length=150), line(1, 10, length=250), line(2, 100)], minimum_length=200)
    kept = result.estimates["kept"]
    assert kept.lower < 25 < kept.value == pytest.approx(35.6, abs=1)
    assert "lengths_inferred" in codes(result)


def test_a_class_that_spans_the_minimum_with_no_measured_fish_could_be_all_or_none():
    rows = [line(1, 100, length_from=100, length_below=300), line(2, 1, length=300)]
    result = replay(rows, minimum_length=200)
    assert result.estimates["kept"].lower < 4 < 98 < result.estimates["kept"].upper
    assert "lengths_unknown" in codes(result)


def test_a_minimum_length_with_no_sizes_at_all_gives_a_reason():
    assert replay([line(1, 10)], minimum_length=200).reason.code == "no_lengths"


def test_a_lower_cap_thins_only_the_busier_days_and_counts_blank_trips():
    rows = [line(1, 8, anglers=2), line(2, 0, anglers=2), line(3, 5, day=2)]
    assert value(replay(rows, daily_cap=2)) == 4 + 5


def test_anglers_who_sent_no_sheet_count_against_the_cap():
    assert value(replay([line(1, 8, day_anglers=40)], daily_cap=10)) == 2


def test_a_higher_cap_adds_anglers_only_on_days_that_were_full():
    result = replay([line(1, 100, anglers=10), line(2, 50, day=2, anglers=5)], daily_cap=20, current_cap=10)
    deaths = result.estimates["deaths"]
    assert (deaths.lower, deaths.value, deaths.upper) == pytest.approx((152.5, 200, 247.5), abs=2)
    assert "demand_unknown" in codes(result)


def test_a_sample_is_scaled_to_the_total_catch_with_its_error():
    deaths = replay([line(1, 10)], total_catch=1000, total_catch_se=100).estimates["deaths"]
    assert (deaths.lower, deaths.value, deaths.upper) == pytest.approx((822, 1000, 1217), abs=3)


def test_an_unknown_hooking_mortality_is_said():
    assert "no_release_mortality" in codes(replay([line(1, 3)], release_mortality=None))


def test_a_trip_on_two_days_is_refused_with_its_row():
    with pytest.raises(InputError) as error:
        replay([line(1, 3), line(1, 3, day=2)])
    assert error.value.row == 1


def test_a_tighter_rule_never_kills_more_and_limits_stay_in_order():
    rng = np.random.default_rng(4)
    for _ in range(12):
        sizes = [{}, {"length": rng.integers(100, 400)}, {"length_from": 150, "length_below": 250}]
        rows = [
            line(t, *rng.integers(1, 9, 2), day=t % 3, **sizes[t % 3]) for t in range(rng.integers(2, 20))
        ]
        rules = dict(
            zip(("bag_limit", "daily_cap", "minimum_length"), rng.integers(0, [6, 6, 400]), strict=True)
        )
        result = replay(rows, **rules, population=rng.integers(1, 500), population_lower=1)
        assert result.estimates["deaths_change"].upper <= 1e-9
        assert all(e.lower <= e.value <= e.upper for e in result.estimates.values())
        assert 0 <= result.estimates["exploitation"].lower <= result.estimates["exploitation"].upper <= 1
