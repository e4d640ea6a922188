import pytest

from assessment.methods.catalogue import run
from assessment.methods.result import InputError

# Table 2 of Yoshiyama, Tsuboi and Matsuishi (2017): caught, recaptured, newly tagged.
SHIKARIBETSU = [
    (636, 0, 99),
    (452, 0, 84),
    (388, 0, 12),
    (322, 1, 14),
    (313, 0, 28),
    (313, 0, 51),
    (375, 0, 3),
    (707, 4, 19),
    (1359, 4, 0),
]


def schnabel(rows, names=("caught", "recaptured", "newly_marked", "removed_marks"), **options):
    return run("schnabel", {"main": [dict(zip(names, row, strict=False)) for row in rows]}, options)


def test_shikaribetsu_2014_gives_the_published_population():
    population = schnabel(SHIKARIBETSU).estimates["population"]
    assert (population.value, population.se) == pytest.approx((105_317, 37_384), abs=0.5)
    assert (population.lower, population.upper) == pytest.approx((61_643, 255_910), abs=0.5)


def test_shikaribetsu_2014_gives_the_limits_of_the_papers_equation():
    normal = schnabel(SHIKARIBETSU).estimates["population_normal"]
    assert (normal.lower, normal.upper) == pytest.approx((32_045, 178_589), abs=0.5)


def test_schumacher_eschmeyer_matches_a_worked_example():
    # ΣnM² = 14,000,000 and ΣmM = 13,700; Σm²/n = 13.46, and t(2) = 4.3027.
    rows = [(100, 0, 100), (100, 12, 100), (100, 19, 100), (100, 29, 0)]
    check = schnabel(rows).estimates["schumacher_eschmeyer"]
    slope, margin = 13_700 / 14e6, 4.30265 * ((13.46 - 13_700**2 / 14e6) / 2 / 14e6) ** 0.5
    assert (check.value, check.lower, check.upper) == pytest.approx(
        (1 / slope, 1 / (slope + margin), 1 / (slope - margin)), rel=1e-5
    )


def test_marked_before_gives_the_same_as_newly_marked():
    given = schnabel([(50, 0, 0), (60, 3, 40), (70, 9, 90)], names=("caught", "recaptured", "marked_before"))
    assert given.as_json() == schnabel([(50, 0, 40), (60, 3, 50), (70, 9, 0)]).as_json()


def test_the_running_estimate_ends_at_the_final_one():
    result = schnabel(SHIKARIBETSU)
    days = result.series["occasions"]
    assert [day["marked_before"] for day in days] == [0, 99, 183, 195, 209, 237, 288, 291, 310]
    assert [day["value"] for day in days[:4]] == [None, None, None, (44_748 + 71_004 + 62_790) / 2]
    assert days[-1]["upper"] == result.estimates["population"].upper


def test_no_recaptures_give_a_lower_limit_only():
    result = schnabel([(100, 0, 50), (200, 0, 0)])
    assert result.reason.code == "no_recaptures"
    assert result.estimates["population"].as_json() == {
        "value": None,
        "se": None,
        "lower": pytest.approx(10_000 / 3.68888),
        "upper": None,
    }


def test_blank_first_recaptured_and_last_newly_marked_are_not_needed():
    assert schnabel([(100, None, 50), (200, 5, "")]).estimates["population"].value == pytest.approx(
        10_000 / 6
    )


def test_a_tagged_fish_that_is_kept_leaves_the_tags_from_the_next_occasion():
    result = schnabel([(100, 0, 50, 0), (100, 4, 0, 3), (100, 2, 0, 0)])
    assert [day["marked_before"] for day in result.series["occasions"]] == [0, 50, 47]


def test_tag_loss_tagging_deaths_and_unreported_tags_scale_the_estimate():
    result = schnabel(SHIKARIBETSU, tag_loss=0.1, tagging_mortality=0.2, reporting_share=0.5)
    assert result.estimates["population"].value == pytest.approx(105_316.7 * 0.9 * 0.8 * 0.5)
    assert "adjusted" in [warning.code for warning in result.warnings]


def test_a_tagged_share_that_lags_the_tags_released_is_flagged():
    steady = schnabel([(500, 0, 100), (500, 10, 200), (500, 30, 300), (500, 60, 0)])
    lagging = schnabel([(500, 0, 100), (500, 30, 200), (500, 35, 300), (500, 35, 0)])
    assert steady.details["equal_catchability"]["p"] == pytest.approx(1)
    assert lagging.details["equal_catchability"]["direction"] == "falling"
    assert [[w.code for w in each.warnings] for each in (steady, lagging)] == [[], ["unequal_catchability"]]


def test_the_population_is_never_below_the_fish_seen():
    assert schnabel([(10, 0, 10), (10, 9, 0)]).estimates["population"].lower == 11
    assert schnabel([(900, 0, 10), (10, 9, 0)]).reason.code == "fewer_than_seen"


def test_catch_and_release_may_count_one_tag_twice_in_a_day():
    assert schnabel([(1, 0, 1), (30, 2, 0)], repeat_captures=True).estimates["population"].value == 10


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ((5, 6, 0), "more than caught"),
        ((50, 11, 0), "more than marked_before"),
        ((50, None, 0), "recaptured is blank"),
        ((50, 1, None), "newly_marked is blank"),
        ((50, 1, 0, 11), "removed_marks"),
        ((-5, 0, 0), "negative"),
    ],
)
def test_an_impossible_occasion_is_refused_with_its_row(second, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        schnabel([(20, 0, 10), second, (20, 0, 0)])
    assert refusal.value.row == 1
