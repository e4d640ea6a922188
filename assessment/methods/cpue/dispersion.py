"""Find the negative binomial's dispersion, which a statsmodels GLM takes as given.

statsmodels' own joint fit builds its Hessian one cell at a time and takes full Newton steps, so it is
slow with many years and can run away. This alternates damped steps in the coefficients and in log theta.
"""

import math

import numpy as np
from scipy import linalg, special

from assessment.methods.intervals import Floats

MOST_STEPS = 60
TOLERANCE = 1e-7
# Beyond this multiple of the largest mean, theta adds under 0.01% to any day's variance.
AS_POISSON = 1e4


class NoFitError(ArithmeticError):
    """The likelihood has no single finite peak, as when a covariate mirrors the year."""


def find_dispersion(
    catch: Floats, design: Floats, offset: Floats, start: Floats
) -> tuple[Floats, float | None]:
    """The coefficients and theta. Theta is None when the catches vary no more than a Poisson's."""
    poisson = _climb(catch, design, offset, start, None, tolerance=1e-4)[0]
    mean = np.exp(design @ poisson + offset)
    excess = float(np.sum((catch - mean) ** 2 - catch))
    if excess > 0:
        coefficients, theta = _climb(catch, design, offset, poisson, max(float(mean @ mean) / excess, 0.01))
        if theta is not None:
            return coefficients, theta
    return _climb(catch, design, offset, poisson, None)


def _climb(
    catch: Floats,
    design: Floats,
    offset: Floats,
    start: Floats,
    theta: float | None,
    tolerance: float = TOLERANCE,
) -> tuple[Floats, float | None]:
    coefficients = start
    for _ in range(MOST_STEPS):
        step, moved = _coefficient_step(catch, design, design @ coefficients + offset, theta)
        coefficients = coefficients + step
        if theta is not None:
            mean = np.exp(design @ coefficients + offset)
            change = _log_theta_step(catch, mean, theta)
            # A large theta is poorly fixed and hardly matters, so weigh its change by its effect.
            moved = max(moved, abs(change) / (1 + theta / float(mean.mean())))
            theta *= math.exp(change)
            if theta > AS_POISSON * mean.max():
                return coefficients, None
        if moved < tolerance:
            return coefficients, theta
    raise NoFitError


def _coefficient_step(
    catch: Floats, design: Floats, log_mean: Floats, theta: float | None
) -> tuple[Floats, float]:
    """A Newton step, halved until it climbs, and how far the full step would move any day's log mean."""
    mean = np.exp(log_mean)
    if theta is None:
        score, weight = catch - mean, mean
    else:
        score = (catch - mean) * theta / (theta + mean)
        weight = mean * theta * (theta + catch) / (theta + mean) ** 2
    weighted = design * np.sqrt(weight)[:, None]
    try:
        step = linalg.cho_solve(linalg.cho_factor(weighted.T @ weighted), design.T @ score)
    except (linalg.LinAlgError, ValueError) as error:
        raise NoFitError from error
    shift = design @ step
    reach = float(np.abs(shift).max())
    length = 1.0 if reach < 5 else 5 / reach
    while length * reach > 0.1:
        if _kernel(catch, log_mean + length * shift, theta) >= _kernel(catch, log_mean, theta):
            break
        length /= 2
    return length * step, reach


def _kernel(catch: Floats, log_mean: Floats, theta: float | None) -> float:
    """The part of the log likelihood that depends on the means."""
    mean = np.exp(log_mean)
    return float(
        np.sum(catch * log_mean - (mean if theta is None else (catch + theta) * np.log1p(mean / theta)))
    )


def _log_theta_step(catch: Floats, mean: Floats, theta: float) -> float:
    # Catches repeat, and the trigamma function is the dearest part of the whole fit.
    values, repeats = np.unique(catch, return_counts=True)
    surplus = (mean - catch) / (theta + mean)
    score = repeats @ (special.digamma(values + theta) - special.digamma(theta))
    score += np.sum(surplus - np.log1p(mean / theta))
    curve = repeats @ (special.zeta(2, values + theta) - special.zeta(2, theta))
    curve += np.sum((mean / theta - surplus) / (theta + mean))
    bend = theta * curve + score
    return float(np.clip(-score / bend if bend < 0 else np.sign(score), -1, 1))
