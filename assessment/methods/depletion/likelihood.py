"""The likelihood fits of catch rate = q(N - K).

They search `taken`, the share of N that the whole season removed, which runs from 0 (an endless stock)
to 1 (fished out). The catch rate is then `start * (1 - taken * K / total removed)`, and for any
`taken` the best `start` has a closed form, so each fit and its profile limits are a search along one line.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import optimize, special

from assessment.methods.depletion.fit import NO_DECLINE, Fit
from assessment.methods.depletion.season import Samples, Season
from assessment.methods.intervals import Floats, log_normal, t_quantile
from assessment.methods.result import Notice, gettext_noop

# From the share of N left before each sample to the misfit and the best starting catch rate.
Misfit = Callable[[Floats], tuple[float, float]]

ALL_TAKEN = 1 - 1e-12
# A stock a million times the catch cannot be told from an endless one.
LEAST_TAKEN = 1e-6
ZERO_SHIFT = 0.5

ZEROS_SHIFTED = gettext_noop(
    "Reports with no catch (%(count)s) have no logarithm, so 0.5 was added to every catch rate. "
    "This fit then tends to run high; prefer the counts fit."
)


def counts(season: Season) -> Fit | Notice:
    """Quasi-Poisson, on each occasion's catch."""
    points = season.occasions

    def deviance(left: Floats) -> tuple[float, float]:
        start = float(points.catch.sum() / (points.effort @ left))
        return 2 * float(special.kl_div(points.catch, start * points.effort * left).sum()), start

    def pearson(rate: Floats) -> tuple[float, Floats]:
        mean = points.effort * rate
        return float(np.sum((points.catch - mean) ** 2 / mean)), points.effort / rate

    return _profile(points, season.total_removed, deviance, pearson)


def normal(season: Season) -> Fit | Notice:
    """Normal errors on each report's catch rate."""
    observed = season.reports.rate

    def squares(left: Floats) -> tuple[float, float]:
        start = float(observed @ left / (left @ left))
        return float(np.sum((observed - start * left) ** 2)), start

    def scatter(rate: Floats) -> tuple[float, Floats]:
        return float(np.sum((observed - rate) ** 2)), np.ones_like(rate)

    return _profile(season.reports, season.total_removed, squares, scatter)


def lognormal(season: Season) -> Fit | Notice:
    """The Lake Toya study's fit: log-normal errors on each report's catch rate."""
    zeros = int(np.sum(season.reports.catch == 0))
    observed = np.log(season.reports.rate + (ZERO_SHIFT if zeros else 0))

    def squares(left: Floats) -> tuple[float, float]:
        log_starts = observed - np.log(left)
        return float(log_starts.var() * len(left)), math.exp(log_starts.mean())

    def scatter(rate: Floats) -> tuple[float, Floats]:
        return float(np.sum((observed - np.log(rate)) ** 2)), rate**-2

    fit = _profile(season.reports, season.total_removed, squares, scatter)
    if zeros and isinstance(fit, Fit):
        return replace(fit, warnings=(Notice("zero_catches", ZEROS_SHIFTED, {"count": zeros}),))
    return fit


def _profile(
    points: Samples, removed: float, misfit: Misfit, scatter: Callable[[Floats], tuple[float, Floats]]
) -> Fit | Notice:
    """`scatter` gives, for fitted catch rates, the sum that estimates dispersion and each point's weight."""
    if np.ptp(points.removed_before) == 0:
        return NO_DECLINE
    progress = np.minimum(points.removed_before / removed, 1.0)

    def loss(taken: float) -> float:
        return misfit(1 - taken * progress)[0]

    taken = _minimise(loss)
    if taken < LEAST_TAKEN:
        return NO_DECLINE
    least, start = misfit(1 - taken * progress)
    rate, df = start * (1 - taken * progress), len(progress) - 2
    total, weights = scatter(rate)
    dispersion = total / df

    def limit(end: float) -> float:
        # F(0.95; 1, df) is the square of t.
        allowed = least + dispersion * t_quantile(df) ** 2
        if loss(end) <= allowed:
            return end
        return float(optimize.brentq(lambda x: loss(x) - allowed, taken, end, xtol=1e-14))

    most_taken, least_taken = limit(ALL_TAKEN), limit(0.0)
    population = removed if taken == ALL_TAKEN else removed / taken
    q = start / population
    se, q_se = _standard_errors(points.removed_before, weights, dispersion, population, q)
    upper = removed / least_taken if least_taken >= LEAST_TAKEN else math.inf
    return Fit(population, se, min(removed / most_taken, population), upper, log_normal(q, q_se), dispersion)


def _minimise(loss: Callable[[float], float]) -> float:
    """A coarse grid first, since the log-normal misfit may have more than one dip."""
    grid = np.linspace(0, ALL_TAKEN, 21)
    losses = [loss(taken) for taken in grid]
    best = int(np.argmin(losses))
    around = (grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)])
    found = optimize.minimize_scalar(loss, bounds=around, method="bounded", options={"xatol": 1e-11})
    return float(found.x if found.fun < losses[best] else grid[best])


def _standard_errors(
    removed_before: Floats, weights: Floats, dispersion: float, population: float, q: float
) -> tuple[float | None, float | None]:
    """Of N and q, from the weighted regression that the fit amounts to at its optimum."""
    mean = float(np.average(removed_before, weights=weights))
    sxx = float(weights @ (removed_before - mean) ** 2)
    if not sxx:
        return None, None
    variance = dispersion * (1 / float(weights.sum()) + (population - mean) ** 2 / sxx)
    return math.sqrt(variance) / q, math.sqrt(dispersion / sxx)
