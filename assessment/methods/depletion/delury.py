"""Depletion with two sectors, following equations 10 to 15 of the Lake Toya study."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.methods.depletion import likelihood, regression
from assessment.methods.depletion.fit import Fit
from assessment.methods.depletion.season import Season, read_season
from assessment.methods.depletion.stock import Stock
from assessment.methods.result import Notice, Result, Table, gettext_noop

FITS = {
    "counts": likelihood.counts,
    "lognormal": likelihood.lognormal,
    "normal": likelihood.normal,
    "leslie": regression.leslie,
    "classic": regression.classic,
}
LEAST_REMOVED_SHARE = 0.1
SLIGHT_DEPLETION = 0.2

TOO_FEW_OCCASIONS = Notice(
    "too_few_occasions", gettext_noop("Depletion needs catch and effort from at least 3 occasions.")
)
NO_CATCH = Notice(
    "no_catch", gettext_noop("No fish were reported caught, so there is no catch rate to follow.")
)
MOSTLY_RELEASED = Notice(
    "mostly_released",
    gettext_noop(
        "Nearly all fish are released, so fishing does not deplete the stock and this method does not apply. "
        "A tagging study would give an estimate."
    ),
)
FEWER_THAN_REMOVED = gettext_noop(
    "This fit gives fewer fish than the %(removed)s that were removed, so its assumptions do not hold. "
    "Catchability may have fallen during the season."
)
NO_UPPER_LIMIT = Notice(
    "no_upper_limit",
    gettext_noop(
        "The fall in the catch rate could be chance, so the population has no upper limit. "
        "Such estimates tend to be far too low: rely on the lower limit only."
    ),
)
FISHED_OUT = Notice(
    "fished_out",
    gettext_noop(
        "The best fit leaves no fish at all. Catchability may have fallen during the season, "
        "so read the estimate as a minimum."
    ),
)
SLIGHT = gettext_noop("Only about %(percent)s%% of the stock was removed, too little for a firm estimate.")
TOTAL_BELOW_REPORTED = Notice(
    "total_below_reported",
    gettext_noop("The total catch is less than the catch reported, so the reported catch was used instead."),
)


def delury(rows: Table, *, fit: str, total_catch: float | None, total_catch_se: float) -> Result:
    season = read_season(rows, total_catch)
    refusal = _refusal(season)
    outcomes = {name: refusal or _fit(name, season) for name in FITS}
    outcome, stock = outcomes[fit], Stock(season, total_catch_se)
    chosen = outcome if isinstance(outcome, Fit) else None
    result = Result(
        "delury",
        series={
            "occasions": _occasions(season, chosen),
            "fits": [_summary(name, each, stock) for name, each in outcomes.items()],
            "line": _line(chosen) if chosen else [],
        },
        details={
            "fit": fit,
            "occasions": len(season.occasions.catch),
            "reported_catch": float(season.catch.sum()),
            "scale": season.scale,
            "angler_removed": float(season.removed.sum()),
            "commercial_removed": float(season.commercial.sum()),
            "total_removed": season.total_removed,
            "known_removed": season.known_removed,
            "dispersion": chosen.dispersion if chosen else None,
        },
    )
    if isinstance(outcome, Notice):
        return replace(result, reason=outcome)
    return replace(
        result, estimates=stock.estimates(outcome), warnings=_warnings(season, outcome, total_catch)
    )


def _refusal(season: Season) -> Notice | None:
    if len(season.occasions.catch) < 3:
        return TOO_FEW_OCCASIONS
    if not season.catch.any():
        return NO_CATCH
    if season.total_removed < LEAST_REMOVED_SHARE * season.scale * season.catch.sum():
        return MOSTLY_RELEASED
    return None


def _fit(name: str, season: Season) -> Fit | Notice:
    fit = FITS[name](season)
    if isinstance(fit, Notice):
        return fit
    if fit.population < season.total_removed * (1 - 1e-9):
        return Notice("fewer_than_removed", FEWER_THAN_REMOVED, {"removed": round(season.total_removed)})
    size = max(fit.population, season.total_removed)
    return replace(fit, population=size, lower=min(fit.lower, size), upper=max(fit.upper, size))


def _warnings(season: Season, fit: Fit, total_catch: float | None) -> list[Notice]:
    taken = season.total_removed / fit.population
    checks = (
        (math.isinf(fit.upper), NO_UPPER_LIMIT),
        (taken > 1 - 1e-6, FISHED_OUT),
        (taken < SLIGHT_DEPLETION, Notice("slight_depletion", SLIGHT, {"percent": round(100 * taken)})),
        (total_catch is not None and total_catch < 0.999 * season.catch.sum(), TOTAL_BELOW_REPORTED),
    )
    return [*fit.warnings, *(notice for applies, notice in checks if applies)]


def _rate(fit: Fit, removed_before: float) -> float:
    return (fit.catchability.value or 0.0) * max(fit.population - removed_before, 0.0)


def _line(fit: Fit) -> Table:
    return [{"removed_before": end, "catch_rate": _rate(fit, end)} for end in (0.0, fit.population)]


def _summary(name: str, fit: Fit | Notice, stock: Stock) -> dict[str, Any]:
    if isinstance(fit, Notice):
        figures = dict.fromkeys(("value", "lower", "upper", "catchability"))
        return {"fit": name, "status": "no_estimate", "reason": fit, **figures}
    size = stock.population(fit)
    limits = {"value": size.value, "lower": size.lower, "upper": size.upper}
    return {"fit": name, "status": "ok", "reason": None, **limits, "catchability": fit.catchability.value}


def _occasions(season: Season, fit: Fit | None) -> Table:
    columns = np.array(
        [season.catch, season.effort, season.removed, season.commercial, season.removed_before]
    )
    return [
        {
            "occasion": label,
            "catch": catch,
            "effort": effort,
            "catch_rate": catch / effort if effort else None,
            "removed": removed,
            "commercial": commercial,
            "removed_before": before,
            "fitted": _rate(fit, before) if fit else None,
        }
        for label, (catch, effort, removed, commercial, before) in zip(
            season.labels, columns.T.tolist(), strict=True
        )
    ]
