import json
import math

import numpy as np
import pytest

from assessment.methods.catalogue import run
from assessment.methods.cohorts.simulation import simulate_stock
from assessment.methods.result import InputError
from tests.support.results import codes


def table(catch, first_year=2000):
    return [
        {"year": first_year + t, "age": a + 1, "catch": value}
        for t, row in enumerate(catch)
        for a, value in enumerate(row)
    ]


def vpa(rows, **options):
    return run("vpa", {"main": rows}, options)


def numbers(result, ages):
    return np.array([row["value"] for row in result.series["abundance"]]).reshape(-1, ages)


def known_stock(harvest, plus_group):
    """Twelve years of a stock with M = 0.3 and the given share caught at each of four ages."""
    stock, alive = [], np.array([1000.0, 500, 200, 90])
    for recruits in np.random.default_rng(3).uniform(500, 1500, 12):
        stock.append(alive)
        survivors = alive * (1 - harvest) * math.exp(-0.3)
        alive = np.array([recruits, *survivors[:2], survivors[2] + plus_group * survivors[3]])
    return np.array(stock), np.array(stock) * harvest * math.exp(-0.15)


@pytest.mark.parametrize(
    ("oldest", "harvest"), [("all-return", [0.1, 0.4, 0.7, 1]), ("plus-group", [0.2, 0.4, 0.5, 0.5])]
)
def test_recovers_a_known_stock(oldest, harvest):
    stock, catch = known_stock(np.array(harvest), oldest == "plus-group")
    result = vpa(table(catch), natural_mortality=0.3, oldest=oldest)
    assert numbers(result, 4) == pytest.approx(stock, rel=1e-5)
    assert result.series["abundance"][1]["fishing_mortality"] == pytest.approx(-math.log(0.6), rel=1e-5)


def test_row_order_does_not_matter():
    rows = table(known_stock(np.array([0.1, 0.4, 0.7, 1]), False)[1])
    assert vpa(rows[::-1]).as_json() == vpa(rows).as_json()


def test_a_missing_year_is_not_read_as_no_catch():
    result = vpa([row for row in table([[10, 5]] * 9) if row["year"] != 2002])
    assert [row["year"] for row in result.series["total"]] == list(range(2003, 2009))
    assert "2000, 2001" in result.warnings[0].message


def test_a_closed_year_is_kept():
    result = vpa(table([[10, 5]] * 2 + [[0, 0]] + [[10, 5]] * 4), natural_mortality=0)
    assert numbers(result, 2)[2].tolist() == [5, 0]
    assert not result.warnings


def test_a_missing_age_is_read_as_none_caught_with_a_warning():
    result = vpa(table([[10, None]] + [[10, 5]] * 5))
    assert codes(result) == ["ages_missing"]


def test_an_age_not_fished_lately_keeps_its_recent_numbers():
    result = vpa(table([[3, 8]] + [[0, 8]] * 4), natural_mortality=0)
    assert numbers(result, 2)[-1].tolist() == [8, 8]
    assert codes(result) == ["recent_zeros"]


@pytest.mark.parametrize(
    ("catch", "code"),
    [([[10, 5]] * 3, "too_few_years"), ([[0, 0]] * 6, "too_few_years"), ([[10, 0]] * 6, "too_few_ages")],
)
def test_too_little_data_gives_a_reason(catch, code):
    assert vpa(table(catch)).reason.code == code


def test_a_repeated_cell_is_refused_with_its_row():
    with pytest.raises(InputError, match="Age 1 in 2000 appears twice") as error:
        vpa(table([[1, 2]]) + table([[3]]))
    assert error.value.row == 2


def test_natural_mortality_typed_as_a_percentage_is_refused():
    with pytest.raises(InputError, match="between 0 and 3"):
        vpa(table([[10, 5]] * 6), natural_mortality=20)


@pytest.mark.parametrize("oldest", ["all-return", "plus-group"])
def test_gaps_and_zeros_give_a_sound_result_or_a_reason(oldest):
    rng, fitted = np.random.default_rng(7), 0
    for _ in range(40):
        shape = rng.integers(3, 12), rng.integers(1, 6)
        catch = rng.lognormal(4, 2, shape) * (rng.random(shape) > rng.uniform(0, 0.5))
        result = vpa([row for row in table(catch) if rng.random() > 0.1], oldest=oldest)
        json.dumps(result.as_json(), allow_nan=False)
        fitted += result.reason is None
        assert all(row["catch"] <= row["value"] < math.inf for row in result.series.get("abundance", []))
    assert fitted > 10


def test_limits_are_widest_in_the_last_year_and_absent_where_the_year_classes_are_complete():
    stock = simulate_stock(np.random.default_rng(1), fishing_sd=0.25)
    totals = vpa(stock.catch).series["total"]
    widths = [row["upper"] / row["lower"] for row in totals[-3:]]
    assert 1 < widths[0] < widths[1] < widths[2]
    assert totals[-1]["lower"] < stock.alive[-1] < totals[-1]["upper"]
    assert totals[0]["upper"] is None


@pytest.mark.parametrize(("years", "oldest"), [(10, "all-return"), (20, "plus-group")])
def test_there_are_no_limits_where_the_past_cannot_test_the_last_years_guess(years, oldest):
    catch = np.array([100, 80, 50, 40]) * np.random.default_rng(1).lognormal(0, 0.05, (years, 4))
    assert {row["upper"] for row in vpa(table(catch), oldest=oldest).series["total"]} == {None}
