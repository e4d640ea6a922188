import pytest

from assessment.methods.catalogue import run
from assessment.methods.intervals import span
from assessment.methods.result import InputError

# Yoshiyama, Tsuboi and Matsuishi (2017).
HOOKED = [{"caught": 458, "died": 8}]
SEASON = [{"caught": 4865, "kept": 0}]


def trial(tagged_died=0, control_died=0):
    return [
        {"group": "tagged", "fish": 49, "died": tagged_died},
        {"group": "control", "fish": 49, "died": control_died},
    ]


def test_shikaribetsu_hooking_mortality_is_as_published():
    assert span(run("hooking", {"main": HOOKED}, {}).estimates["mortality"]) == pytest.approx(
        (0.0175, 0.0076, 0.0341), abs=5e-5
    )


def test_no_hooked_fish_give_no_rate():
    assert run("hooking", {"main": [{"caught": 0, "died": 0}]}, {}).reason.code == "no_fish"


def test_shikaribetsu_pens_with_no_deaths_still_give_upper_limits():
    result = run("pens", {"main": trial()}, {})
    for name in ("short_term_mortality", "tagging_mortality", "tag_loss"):
        assert span(result.estimates[name]) == pytest.approx((0, 0, 1 - 0.025 ** (1 / 49)))
    assert result.details["fisher_p"] == 1


def test_more_deaths_among_tagged_fish_are_tagging_mortality():
    result = run("pens", {"main": trial(tagged_died=12, control_died=2)}, {})
    assert result.estimates["tagging_mortality"].value == pytest.approx(10 / 49)
    assert [warning.code for warning in result.warnings] == ["tagging_kills"]


def test_more_deaths_among_controls_are_not_negative_tagging_mortality():
    result = run("pens", {"main": trial(control_died=12)}, {})
    assert (result.estimates["tagging_mortality"].value, result.warnings) == (0, [])


def test_shikaribetsu_season_deaths_and_their_share_of_the_stock():
    result = run("deaths", {"main": SEASON, "hooking": HOOKED, "pens": trial()}, {"population": 105_317})
    assert span(result.estimates["deaths"]) == pytest.approx((85, 37, 166), abs=0.5)
    assert span(result.estimates["population_share"]) == pytest.approx(
        (85 / 105_317, 36.8 / 105_317, 166 / 105_317), rel=0.002
    )
    assert result.warnings == []


def test_an_uncertain_population_widens_the_share():
    options = {"population": 105_317, "population_lower": 61_643, "population_upper": 255_910}
    share = run("deaths", {"main": SEASON, "hooking": HOOKED}, options).estimates["population_share"]
    assert 37 / 255_910 < share.lower < 37 / 105_317
    assert 166 / 105_317 < share.upper < 166 / 61_643


def test_pen_deaths_strike_only_the_fish_that_survived_the_hook():
    tables = {
        "main": [{"caught": 1100, "kept": 100}],
        "hooking": [{"caught": 100, "died": 10}],
        "pens": trial(control_died=7),
    }
    assert run("deaths", tables, {}).estimates["deaths"].value == pytest.approx(100 + 100 + 900 / 7)


@pytest.mark.parametrize(
    ("options", "dead", "warning"),
    [({"release_mortality": 0.05}, 145, "entered_rate"), ({}, 100, "no_release_mortality")],
)
def test_without_trials_deaths_use_the_entered_rate_or_none(options, dead, warning):
    result = run("deaths", {"main": [{"caught": 1000, "kept": 100}]}, options)
    assert (result.estimates["deaths"].value, result.warnings[0].code) == (dead, warning)


def test_a_fault_in_the_hooking_counts_names_that_table():
    with pytest.raises(InputError) as refusal:
        run("deaths", {"main": SEASON, "hooking": [*HOOKED, {"caught": 1, "died": 2}]}, {})
    assert (refusal.value.table, refusal.value.row) == ("hooking", 1)
