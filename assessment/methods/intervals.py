"""The 95% limits and straight-line fit that several estimators share."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special  # scipy.stats takes twice as long to import

from assessment.methods.result import Estimate

Floats = NDArray[np.float64]

TAIL = 0.025
Z = float(special.ndtri(1 - TAIL))


def t_quantile(df: float) -> float:
    return float(special.stdtrit(df, 1 - TAIL))


def t_test_p(t: float, df: float) -> float:
    """Two-sided."""
    return float(2 * special.stdtr(df, -abs(t)))


def poisson_limits(count: int) -> tuple[float, float]:
    lower = float(special.gammaincinv(count, TAIL)) if count else 0.0
    return lower, float(special.gammaincinv(count + 1, 1 - TAIL))


def binomial_limits(hits: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's exact limits."""
    misses = trials - hits
    lower = float(special.betaincinv(hits, misses + 1, TAIL)) if hits else 0.0
    upper = float(special.betaincinv(hits + 1, misses, 1 - TAIL)) if misses else 1.0
    return lower, upper


def proportion(hits: int, trials: int) -> Estimate:
    share = hits / trials
    return Estimate(share, math.sqrt(share * (1 - share) / trials), *binomial_limits(hits, trials))


def exp_or_inf(power: float) -> float:
    return math.exp(power) if power < 700 else math.inf


def log_normal(value: float, se: float | None) -> Estimate:
    """Limits on the log scale, which stay above zero."""
    if se is None or value <= 0:
        return Estimate(value, se)
    factor = exp_or_inf(Z * se / value)
    return Estimate(value, se, value / factor, value * factor)


def span(estimate: Estimate) -> tuple[float, float, float]:
    """Value, lower and upper limit of an estimate that is known to have all three."""
    if estimate.value is None or estimate.lower is None or estimate.upper is None:
        raise TypeError("The estimate has no limits.")
    return estimate.value, estimate.lower, estimate.upper


@dataclass(frozen=True)
class Line:
    """A least-squares line through `points` points, with `sigma` the residual standard deviation."""

    intercept: float
    slope: float
    sigma: float
    mean_x: float
    sxx: float
    points: int

    @property
    def slope_se(self) -> float:
        return self.sigma / math.sqrt(self.sxx)

    def se_at(self, x: float) -> float:
        distance = x - self.mean_x
        return self.sigma * math.sqrt(1 / self.points + distance * distance / self.sxx)


def fit_line(x: Floats, y: Floats) -> Line | None:
    """None unless there are three points and `x` varies."""
    if len(x) < 3 or np.ptp(x) == 0:
        return None
    dx, dy = x - x.mean(), y - y.mean()
    sxx = float(dx @ dx)
    slope = float(dx @ dy) / sxx
    sigma = math.sqrt(float(np.sum((dy - slope * dx) ** 2)) / (len(x) - 2))
    return Line(float(y.mean() - slope * x.mean()), slope, sigma, float(x.mean()), sxx, len(x))


def widen(value: float, lower: float, upper: float, error: float) -> tuple[float, float]:
    """Join each limit, on the log scale, with an independent relative standard error."""
    if not value or not error:
        return max(lower, 0.0), upper
    down = math.hypot(math.log(value / lower), Z * error) if lower > 0 else math.inf
    return value / exp_or_inf(down), value * exp_or_inf(math.hypot(math.log(upper / value), Z * error))
