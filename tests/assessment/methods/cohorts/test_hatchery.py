import numpy as np
import pytest
from scipy.optimize import least_squares

from assessment.methods.catalogue import run
from assessment.methods.cohorts.simulation import FECUNDITY, RELEASES, simulate_stock
from tests.support.results import codes


def stock(seed=1, **settings):
    return simulate_stock(np.random.default_rng(seed), **settings)


def fit(simulated, **changes):
    tables = {"main": simulated.catch, "releases": simulated.releases, "fecundity": FECUNDITY}
    return run("hatchery", tables | changes, {})


def test_relative_fecundity_is_the_posters_table_1():
    values = [row["value"] for row in fit(stock()).series["fecundity"]]
    assert values == pytest.approx([0.005, 0.152, 1, 1.587, 1.600, 1.325, 1.325], abs=0.002)


def test_recovers_the_posters_values_from_a_stock_without_noise():
    simulated = stock()
    result = fit(simulated)
    assert result.estimates["juvenile_survival"].value == pytest.approx(0.04, rel=1e-4)
    assert result.estimates["fecundity"].value == pytest.approx(7.68, rel=1e-4)
    assert [row["value"] for row in result.series["wild_share"]] == pytest.approx(
        simulated.wild_share, rel=1e-4
    )
    assert result.details["wild_spawning_supported"]
    assert not result.warnings


def test_without_wild_fish_the_fit_is_too_high_early_and_too_low_late_as_in_the_poster():
    catch = fit(stock()).series["catch"]
    assert catch[8]["fitted_hatchery_only"] > catch[8]["observed"]
    assert catch[-1]["fitted_hatchery_only"] < catch[-1]["observed"]


def test_the_fit_is_the_least_squares_fit_that_scipy_finds_by_plain_projection():
    simulated = stock(survival_sd=0.2, catch_sd=0.1)
    cells = run("vpa", {"main": simulated.catch}, {}).series["abundance"]
    numbers, catch = (np.array([cell[name] for cell in cells]).reshape(-1, 7) for name in ("value", "catch"))
    result = fit(simulated)
    at_age = np.array([row["value"] for row in result.series["fecundity"]])

    def residuals(parameters):
        alive = numbers.copy()
        for t in range(2, len(alive)):
            alive[t, 0] = parameters[0] * (RELEASES[t - 2] + parameters[1] * at_age @ alive[t - 2])
            alive[t, 1:] = alive[t - 1, :-1] * numbers[t, 1:] / numbers[t - 1, :-1]
        return np.log((alive * catch / numbers).sum(axis=1) / catch.sum(axis=1))

    expected = least_squares(residuals, [0.05, 3], x_scale=[0.01, 1]).x
    found = [result.estimates[name].value for name in ("juvenile_survival", "fecundity")]
    assert found == pytest.approx(expected, rel=1e-3)


def test_a_pure_hatchery_stock_shows_no_support_for_wild_spawning():
    result = fit(stock(fecundity=0, survival_sd=0.15))
    assert not result.details["wild_spawning_supported"]
    assert result.estimates["wild_share"].lower == 0


def test_noisier_catches_give_wider_limits():
    calm, noisy = (fit(stock(survival_sd=sd)).estimates["wild_share"] for sd in (0.05, 0.3))
    assert 0 < 2 * (calm.upper - calm.lower) < noisy.upper - noisy.lower


def test_near_constant_releases_warn_that_survival_and_fecundity_cannot_be_told_apart():
    assert "not_identifiable" in codes(fit(stock(releases=[2e9] * 30, survival_sd=0.1)))


def test_rising_survival_passes_for_wild_fish_and_the_drift_check_says_so():
    result = fit(stock(fecundity=0, drift=0.01, survival_sd=0.05))
    assert result.estimates["wild_share"].value > 0.2
    assert {row["drift"]: row["wild_share"] for row in result.series["drift"]}[0.01] < 0.1
    assert "drift_sensitive" in codes(result)


def test_releases_in_thousands_are_noticed():
    simulated = stock()
    thousands = [{**row, "released": row["released"] / 1000} for row in simulated.releases]
    assert "survival_above_one" in codes(fit(simulated, releases=thousands))


def test_a_missing_release_is_named_and_not_read_as_zero():
    simulated = stock()
    result = fit(simulated, releases=[row for row in simulated.releases if row["year"] != 1990])
    assert result.reason.code == "releases_missing"
    assert "1990" in result.reason.message


def test_no_fecundity_gives_a_reason():
    assert fit(stock(), fecundity=[]).reason.code == "no_fecundity"


def test_the_same_input_gives_the_same_limits():
    simulated = stock(survival_sd=0.2)
    assert fit(simulated).as_json() == fit(simulated).as_json()


@pytest.mark.parametrize("oldest", ["all-return", "plus-group"])
def test_gaps_and_zeros_give_a_sound_result_or_a_reason(oldest):
    rng, fitted = np.random.default_rng(11), 0
    for _ in range(10):
        years, ages = range(rng.integers(8, 25)), range(rng.integers(0, 3), rng.integers(4, 7))
        tables = {
            "main": [
                {"year": year, "age": age, "catch": rng.lognormal(6, 2) * (rng.random() > 0.2)}
                for year in years
                for age in ages
                if rng.random() > 0.05
            ],
            "releases": [{"year": y, "released": rng.lognormal(10, 2) * (rng.random() > 0.1)} for y in years],
            "fecundity": FECUNDITY,
        }
        result = run("hatchery", tables, {"oldest": oldest})
        fitted += result.reason is None
        assert all(0 <= e.lower <= e.value <= e.upper < np.inf for e in result.estimates.values())
        assert all(
            0 <= r["lower"] <= r["value"] <= r["upper"] <= 1 for r in result.series.get("wild_share", [])
        )
    assert fitted > 2
