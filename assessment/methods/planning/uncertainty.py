"""Turn a value with 95% limits into draws and back. Entry 0 of every array is the value itself."""

import numpy as np
from scipy.special import ndtri

from assessment.methods.intervals import Floats, Z
from assessment.methods.result import Estimate

DRAWS = 1000
# Stands in for an upper limit that is unbounded.
UNBOUNDED = 1000


def draw_amount(rng: np.random.Generator, value: float, lower: float | None, upper: float | None) -> Floats:
    """Log-normal on each side. A lower limit with no upper one means that there is no upper bound."""
    upper = upper or value * (UNBOUNDED if lower else 1)
    return value * np.exp(_two_sided(rng, np.log((lower or value) / value), np.log(upper / value)))


def draw_rate(
    rng: np.random.Generator, value: float | None, lower: float | None, upper: float | None
) -> Floats:
    """Normal on each side on the square-root scale, which allows a rate of 0 with an upper limit."""
    rate = value or 0.0
    below, above = (np.sqrt(rate if limit is None else limit) - np.sqrt(rate) for limit in (lower, upper))
    shift = _two_sided(rng, below, above)
    return np.where(shift == 0, rate, np.clip(np.sqrt(rate) + shift, 0, 1) ** 2)


def summarise(draws: Floats) -> Estimate:
    value, (lower, upper) = float(draws[0]), np.quantile(draws[1:], [0.025, 0.975])
    return Estimate(value, None, min(float(lower), value), max(float(upper), value))


def _two_sided(rng: np.random.Generator, below: float, above: float) -> Floats:
    # Evenly spaced quantiles in random order give back the limits that went in, with no sampling error.
    scores = np.array([0, *rng.permutation(ndtri((np.arange(DRAWS) + 0.5) / DRAWS))]) / Z
    return scores * np.where(scores < 0, max(-below, 0), max(above, 0))
