"""The negative binomial GLM of daily catch in Yoshiyama, Tsuboi and Matsuishi (2017)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.methods.cpue.candidates import Candidate, aic_table, fit_candidates
from assessment.methods.cpue.covariates import read_requests
from assessment.methods.cpue.days import Days, choose_days, yearly_totals
from assessment.methods.cpue.limits import wide_log_limits
from assessment.methods.cpue.trends import catch_trend, index_trend
from assessment.methods.intervals import Z, exp_or_inf
from assessment.methods.result import Estimate, Notice, Result, Table, gettext_noop

MOST_RESIDUALS = 500
EXTREME_RESIDUALS = 25

NO_CATCH = Notice(
    "no_catch", gettext_noop("There is no day with both effort and a catch, so there is no index.")
)
TOO_FEW_DAYS = Notice(
    "too_few_days",
    gettext_noop("The index needs several days in a year. Enter daily figures, not yearly totals."),
)
NO_FIT = Notice(
    "no_fit", gettext_noop("No model could be fitted. Check the catch and effort for mistyped figures.")
)
POISSON = Notice(
    "poisson", gettext_noop("Daily catches vary no more than chance, so a Poisson model was used instead.")
)
SINGLE_YEAR = Notice(
    "single_year", gettext_noop("The index covers only one year, so it cannot show a change yet.")
)
MODELS_FAILED = gettext_noop(
    "Some models (%(count)s) could not be fitted, most likely because a covariate mirrors the year, "
    "another covariate or the days with no catch. The best of the rest is used."
)


def cpue(rows: Table, *, covariate: Sequence[str], factor: Sequence[str]) -> Result:
    requests = read_requests(covariate, factor)
    totals = yearly_totals(rows)
    none_caught = [total["year"] for total in totals if total["none_caught"]]
    days = choose_days(rows, requests, none_caught)
    years, catches = (np.array([total[name] for total in totals], dtype=float) for name in ("year", "catch"))
    details = {
        "rows": len(rows),
        "rows_used": len(days.used),
        "left_out": days.left_out,
        "none_caught": none_caught,
        "dropped_covariates": days.dropped,
        "standard": {each.name: each.standard for each in days.covariates},
        "catch_trend": catch_trend(years, catches),
    }
    series: dict[str, Table] = {"index": [], "years": totals, "models": [], "effects": [], "residuals": []}
    result = Result("cpue", series=series, details=details, warnings=days.warnings)
    if not days.used:
        return replace(result, reason=NO_CATCH)
    if len(np.unique(days.column("year"))) == len(days.used):
        return replace(result, reason=TOO_FEW_DAYS)
    candidates, failed = fit_candidates(days)
    return _with_fit(result, days, candidates, failed) if candidates else replace(result, reason=NO_FIT)


def _with_fit(result: Result, days: Days, candidates: Sequence[Candidate], failed: list[list[str]]) -> Result:
    best, years = candidates[0], np.unique(days.column("year"))
    count = len(years)
    trend = index_trend(years, best.coefficients[:count], best.covariance[:count, :count])
    estimates = {"theta": Estimate(best.theta)}
    if trend:
        estimates["yearly_change"] = Estimate(trend["percent"], None, trend["lower"], trend["upper"])
    checks = (
        (failed, Notice("models_failed", MODELS_FAILED, {"count": len(failed)})),
        (best.theta is None, POISSON),
        (count == 1, SINGLE_YEAR),
    )
    return Result(
        "cpue",
        estimates,
        series={
            **result.series,
            "index": _index(
                candidates, [total for total in result.series["years"] if total["year"] in years]
            ),
            "models": aic_table(candidates),
            "effects": _effects(best, first=count),
            "residuals": _residuals(best),
        },
        details={
            "family": "poisson" if best.theta is None else "negative_binomial",
            "terms": best.terms,
            **result.details,
            "failed_models": failed,
            "index_trend": trend,
        },
        warnings=[*result.warnings, *(notice for applies, notice in checks if applies)],
    )


def _from_log(log_value: float, se: float) -> dict[str, float]:
    sides = {"value": 0, "lower": -1, "upper": 1}
    return {name: exp_or_inf(log_value + side * Z * se) for name, side in sides.items()}


def _index(candidates: Sequence[Candidate], totals: Table) -> Table:
    best = candidates[0]
    lower, upper = wide_log_limits(candidates, len(totals))
    errors = np.sqrt(np.diag(best.covariance)).tolist()
    return [
        {
            "year": total["year"],
            **_from_log(best.coefficients[place], errors[place]),
            "wide_lower": exp_or_inf(lower[place]),
            "wide_upper": exp_or_inf(upper[place]),
            "log_se": errors[place],
            **{name: total[name] for name in ("nominal", "catch", "effort", "days")},
        }
        for place, total in enumerate(totals)
    ]


def _effects(best: Candidate, *, first: int) -> Table:
    rows = []
    for covariate in best.covariates:
        own = slice(first, first + covariate.columns.shape[1])
        first = own.stop
        for level, contrast in covariate.contrasts.items():
            effect: dict[str, Any] = {"value": 0.0, "lower": None, "upper": None}
            if contrast is not None:
                variance = max(float(contrast @ best.covariance[own, own] @ contrast), 0)
                effect = _from_log(float(contrast @ best.coefficients[own]), math.sqrt(variance))
            kind = {"numeric": not isinstance(level, str), "standard": level == covariate.standard}
            rows.append({"covariate": covariate.name, "level": level, **kind, **effect})
    return rows


def _residuals(best: Candidate) -> Table:
    """Evenly spaced days, and the worst-fitted, which are what a residual plot is for."""
    residuals = best.residuals["residual"]
    places = np.arange(len(residuals))
    if len(places) > MOST_RESIDUALS:
        spaced = np.linspace(0, len(places) - 1, MOST_RESIDUALS - EXTREME_RESIDUALS).astype(int)
        places = np.union1d(spaced, np.argsort(np.abs(residuals))[-EXTREME_RESIDUALS:])
    columns = [best.residuals[name][places].tolist() for name in ("year", "observed", "fitted", "residual")]
    return [
        {"year": int(year), "observed": int(observed), "fitted": fitted, "residual": residual}
        for year, observed, fitted, residual in zip(*columns, strict=True)
    ]
