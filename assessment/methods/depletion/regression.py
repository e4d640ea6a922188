"""The two textbook regressions, with one point for each occasion."""

import numpy as np

from assessment.methods.depletion.fit import NO_DECLINE, Fit
from assessment.methods.depletion.season import Season
from assessment.methods.intervals import Floats, Line, exp_or_inf, fit_line, t_quantile
from assessment.methods.result import Estimate, Notice, gettext_noop

# A fall smaller than this share of the catch rate is rounding error.
FLAT = 1e-9

ZEROS_LEFT_OUT = gettext_noop(
    "Occasions with no catch (%(count)s) have no logarithm and were left out. The counts fit can use them."
)
TOO_FEW_CATCHES = Notice(
    "too_few_occasions",
    gettext_noop("This fit needs at least 3 occasions on which fish were caught. Try the counts fit."),
)


def leslie(season: Season) -> Fit | Notice:
    """Catch rate on the fish removed before: the line meets zero at N."""
    points = season.occasions
    line = _falling_line(points.removed_before, points.rate, level=float(points.rate.mean()))
    if line is None:
        return NO_DECLINE
    population = line.intercept / -line.slope
    return _with_limits(line, population, line.se_at(population) / -line.slope)


def classic(season: Season) -> Fit | Notice:
    """Log catch rate on the effort spent before: the slope is -q and the intercept ln(qN)."""
    points = season.occasions
    caught = points.catch > 0
    if caught.sum() < 3:
        return TOO_FEW_CATCHES
    # Unreported trips and nets count as the effort that would have removed as many fish at
    # that occasion's catch rate. With no such removals, and no releases, this is the effort itself.
    rate = np.interp(np.arange(len(season.catch)), np.flatnonzero(season.catch), points.rate[caught])
    spent = np.where(season.catch > 0, 0, season.effort * season.scale)
    spent = spent + (season.removed + season.commercial) / rate
    effort_before = (np.cumsum(spent) - spent)[season.effort > 0]
    line = _falling_line(effort_before[caught], np.log(points.rate[caught]), level=1.0)
    if line is None:
        return NO_DECLINE
    population = exp_or_inf(line.intercept) / -line.slope
    if not np.isfinite(population):
        return NO_DECLINE
    zeros = Notice("zero_catches", ZEROS_LEFT_OUT, {"count": int((~caught).sum())})
    se = population * line.se_at(1 / -line.slope)
    return _with_limits(line, population, se, warnings=() if caught.all() else (zeros,))


def _falling_line(x: Floats, y: Floats, *, level: float) -> Line | None:
    line = fit_line(x, y)
    return line if line and line.slope * np.ptp(x) < -FLAT * level else None


def _with_limits(line: Line, population: float, se: float, *, warnings: tuple[Notice, ...] = ()) -> Fit:
    t, q = t_quantile(line.points - 2), -line.slope
    catchability = Estimate(q, line.slope_se, max(q - t * line.slope_se, 0.0), q + t * line.slope_se)
    return Fit(population, se, population - t * se, population + t * se, catchability, warnings=warnings)
