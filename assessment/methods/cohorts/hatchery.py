"""Hatchery against wild juveniles: our reading of Suzuki, Watanabe, Hirabayashi and Saito's chum poster."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from assessment.methods.cohorts.catch_at_age import NoEstimateError, keyed, read_catch_at_age
from assessment.methods.cohorts.fitting import Fits, Model, block_length, resample_blocks
from assessment.methods.cohorts.projection import build_projection, relative_fecundity
from assessment.methods.cohorts.vpa import Cohorts, reconstruct
from assessment.methods.intervals import Floats
from assessment.methods.result import Estimate, Notice, Result, Table, gettext_noop

FEWEST_YEARS = 8
SHORT_SERIES = 20
REPLICATES = 400
SEED = 1973
DRIFTS = np.array([-0.02, -0.01, 0.0, 0.01, 0.02])
# Releases that vary less than this (their coefficient of variation) count as near constant.
STEADY_RELEASES = 0.1
WIDEST_USEFUL_LIMITS = 0.6
NOTABLE_SHIFT = 0.1


def hatchery(
    rows: Table, *, releases: Table, fecundity: Table, natural_mortality: float, oldest: str = "all-return"
) -> Result:
    released = keyed(releases, "year", "released", table="releases")
    try:
        data = read_catch_at_age(rows, fewest_years=FEWEST_YEARS)
        cohorts = reconstruct(data, natural_mortality, oldest)
        at_age, reference_age = relative_fecundity(fecundity, data.ages)
        model = _model(cohorts, released, at_age)
    except NoEstimateError as error:
        return Result("hatchery", reason=error.reason)

    observed = data.catch.sum(axis=1)
    log_catch = np.log(observed[model.fitted_years])
    start = cohorts.numbers[:, 0].mean() / model.projection.released.mean()
    alone = model.fit(log_catch[None], start, 0.0, wild=False)
    best = _best_fit(model, log_catch, alone)
    rng = np.random.default_rng(SEED)
    replicates = _bootstrap(model, log_catch, best, rng)
    # A year's real spawners stand off the projection as its catch does, so a year's limits carry that too.
    wild_draws = replicates.wild * np.exp(resample_blocks(best.residuals[0], replicates.wild.shape, rng))
    shares = [
        _year_class(year, released[year], best.wild[0, t], wild_draws[:, t])
        for t, year in enumerate(data.years)
        if year in released
    ]
    latest = shares[-1]
    estimates = {
        "juvenile_survival": _estimate(best.survival[0], replicates.survival),
        "fecundity": _estimate(best.fecundity[0], replicates.fecundity),
        "juvenile_survival_hatchery_only": _estimate(
            alone.survival[0], _bootstrap(model, log_catch, alone, rng, wild=False).survival
        ),
        "wild_share": Estimate(latest["value"], None, latest["lower"], latest["upper"]),
    }
    drift = _drift(model, log_catch, best, data.years.index(latest["year"]), latest["released"])
    catch = [
        {
            "year": year,
            "released": released.get(year),
            "observed": observed[t],
            "fitted": best.catch[0, t],
            "fitted_hatchery_only": alone.catch[0, t],
        }
        for t, year in enumerate(data.years)
    ]
    details = {
        "natural_mortality": natural_mortality,
        "oldest": oldest,
        "year_class": latest["year"],
        "years_fitted": len(log_catch),
        "block_length": block_length(len(log_catch)),
        "replicates": REPLICATES,
        "reference_age": reference_age,
        "wild_spawning_supported": bool(estimates["fecundity"].lower),
    }
    series: dict[str, Table] = {
        "wild_share": shares,
        "catch": catch,
        "models": [_compared("with_wild", best, 2), _compared("hatchery_only", alone, 1)],
        "drift": drift,
        "fecundity": [{"age": age, "value": value} for age, value in zip(data.ages, at_age, strict=True)],
    }
    warnings = [*cohorts.warnings, *_cautions(model, best, latest), *_drift_caution(drift, latest)]
    return Result("hatchery", estimates, series, details, warnings)


def _model(cohorts: Cohorts, released: Mapping[int, float], fecundity: Floats) -> Model:
    data = cohorts.data
    # Until the first modelled year class is old enough to be caught, the catch is the VPA's own.
    fitted_years = (np.arange(len(data.years)) >= data.ages[0]) & (data.catch.sum(axis=1) > 0)
    if fitted_years.sum() < FEWEST_YEARS:
        template = gettext_noop(
            "This needs at least %(needed)s years of catch after the first year class reaches the fishery; "
            "there are %(found)s."
        )
        raise NoEstimateError("too_few_years", template, needed=FEWEST_YEARS, found=int(fitted_years.sum()))
    projection = build_projection(cohorts, released, fecundity)
    from_releases = projection.run(survival=np.ones(1), renewal=np.zeros(1))[0][0]
    if not (from_releases[fitted_years] > 0).all():
        template = gettext_noop(
            "Fish were caught in years that no release can account for, so some are wild, but the two models "
            "cannot be compared. Use only the years since stocking became regular."
        )
        raise NoEstimateError("catch_without_releases", template)
    return Model(projection, fitted_years)


def _best_fit(model: Model, log_catch: Floats, alone: Fits) -> Fits:
    """Start from several wild shares, in case the sum of squares has more than one hollow."""
    shares = np.array([0, 0.2, 0.5, 0.8])
    recruits = alone.survival[0] * model.projection.released.mean()
    renewal = shares * recruits / (alone.spawners.mean() or math.inf)
    tried = model.fit(np.tile(log_catch, (len(shares), 1)), alone.survival[0] * (1 - shares), renewal)
    pick = np.nanargmin(tried.squares)
    return model.fit(log_catch[None], tried.survival[pick], tried.renewal[pick])


def _bootstrap(
    model: Model, log_catch: Floats, fit: Fits, rng: np.random.Generator, wild: bool = True
) -> Fits:
    noise = resample_blocks(fit.residuals[0], (REPLICATES, len(log_catch)), rng)
    return model.fit(log_catch - fit.residuals[0] + noise, fit.survival[0], fit.renewal[0], wild=wild)


def _estimate(value: float, draws: Floats) -> Estimate:
    lower, upper = np.quantile(draws, [0.025, 0.975])
    return Estimate(float(value), float(draws.std()), float(min(lower, value)), float(max(upper, value)))


def _share(wild: Any, released: float) -> Any:
    return wild / np.maximum(wild + released, np.finfo(float).tiny)


def _year_class(year: int, released: float, wild: float, draws: Floats) -> dict[str, Any]:
    share = _estimate(_share(wild, released), _share(draws, released))
    limits = {"lower": share.lower, "upper": share.upper}
    return {"year": year, "value": share.value, **limits, "released": released, "wild": wild}


def _compared(name: str, fit: Fits, parameters: int) -> dict[str, Any]:
    years, squares = fit.residuals.shape[1], float(fit.squares[0])
    aic = years * math.log(max(squares / years, 1e-18)) + 2 * (parameters + 1)
    return {"model": name, "sum_of_squares": squares, "typical_error": math.sqrt(squares / years), "aic": aic}


def _drift(model: Model, log_catch: Floats, best: Fits, latest: int, released: float) -> Table:
    """Refit with survival made to drift. A drift is plausible if it fits within chance of the best."""
    fits = model.fit(np.tile(log_catch, (len(DRIFTS), 1)), best.survival[0], best.renewal[0], drift=DRIFTS)
    blocks = len(log_catch) / block_length(len(log_catch))
    bound = fits.squares.min() * math.exp(1.96**2 / blocks)
    return [
        {
            "drift": drift,
            "juvenile_survival": fits.survival[row],
            "fecundity": fits.fecundity[row],
            "wild_share": _share(fits.wild[row, latest], released),
            "sum_of_squares": fits.squares[row],
            "plausible": bool(fits.squares[row] <= bound),
        }
        for row, drift in enumerate(DRIFTS)
    ]


def _cautions(model: Model, best: Fits, latest: Mapping[str, Any]) -> list[Notice]:
    released, found = model.projection.released, []
    steady = released.std() < STEADY_RELEASES * released.mean()
    if steady or latest["upper"] - latest["lower"] > WIDEST_USEFUL_LIMITS:
        template = gettext_noop(
            "These data cannot tell juvenile survival from wild spawning: high survival with few wild fish "
            "fits about as well as the reverse. Years with clearly different releases, or marking the "
            "released fish, would separate them."
        )
        found.append(Notice("not_identifiable", template))
    if (years := int(model.fitted_years.sum())) < SHORT_SERIES:
        template = gettext_noop("Only %(years)s years of catch were fitted, so the limits are rough.")
        found.append(Notice("short_series", template, {"years": years}))
    if best.survival[0] > 1:
        template = gettext_noop(
            "More fish come back than were released. Check that catch and releases are in the same unit."
        )
        found.append(Notice("survival_above_one", template))
    return found


def _drift_caution(drift: Table, latest: Mapping[str, Any]) -> list[Notice]:
    shares = [row["wild_share"] for row in drift if row["plausible"]]
    if all(abs(share - latest["value"]) <= NOTABLE_SHIFT for share in shares):
        return []
    template = gettext_noop(
        "The wild share depends on survival having stayed the same. If it drifted by up to 2%% a year, "
        "shares from %(low)s%% to %(high)s%% fit the catches about as well."
    )
    percents = {"low": round(100 * min(shares)), "high": round(100 * max(shares))}
    return [Notice("drift_sensitive", template, percents)]
