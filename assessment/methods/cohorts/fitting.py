"""Least squares on log yearly catch, for many series at once, and the block bootstrap that needs it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment.methods.cohorts.projection import Projection
from assessment.methods.intervals import Floats, Z, t_quantile

MOST_STEPS = 60
NUDGE = 1e-6
LOG_SURVIVAL_RANGE = (-25.0, 15.0)


@dataclass(frozen=True)
class Fits:
    """One fit to a row. `catch` and `spawners` cover every year; `residuals`, only the years fitted."""

    survival: Floats
    renewal: Floats
    catch: Floats
    spawners: Floats
    residuals: Floats

    @property
    def fecundity(self) -> Floats:
        return self.renewal / self.survival

    @property
    def wild(self) -> Floats:
        return self.fecundity[:, None] * self.spawners

    @property
    def squares(self) -> Floats:
        return (self.residuals**2).sum(axis=1)


@dataclass(frozen=True)
class Model:
    """A projection, and the years whose catch it is fitted to.

    SciPy's solvers take one series at a time, which is too slow for a bootstrap each night, so this is
    Gauss-Newton in log S and S times B with step halving, on all series together.
    """

    projection: Projection
    fitted_years: NDArray[np.bool_]

    def fit(
        self,
        log_catch: Floats,
        survival: Floats | float,
        renewal: Floats | float,
        *,
        drift: Floats | float = 0.0,
        wild: bool = True,
    ) -> Fits:
        """Fit each row of `log_catch` from these starting values. Without `wild`, B is held at 0."""
        ones = np.ones(len(log_catch))
        at = np.array([np.log(survival) * ones, renewal * ones])
        stride = ones
        with np.errstate(all="ignore"):
            residuals = log_catch - self._log_catch(at, drift)
            for _ in range(MOST_STEPS):
                trial = at + stride * self._step(at, log_catch - residuals, residuals, drift, wild)
                trial = np.array([np.clip(trial[0], *LOG_SURVIVAL_RANGE), np.maximum(trial[1], 0)])
                if np.abs(trial - at).max() < 1e-6:
                    break
                left = log_catch - self._log_catch(trial, drift)
                better = (left**2).sum(axis=1) < (residuals**2).sum(axis=1)
                at, residuals = np.where(better, trial, at), np.where(better[:, None], left, residuals)
                stride = np.where(better, np.minimum(2 * stride, 1), stride / 4)
            catch, spawners = self.projection.run(np.exp(at[0]), at[1], drift)
        return Fits(np.exp(at[0]), at[1], catch, spawners, residuals)

    def _log_catch(self, at: Floats, drift: Floats | float) -> Floats:
        return np.log(self.projection.run(np.exp(at[0]), at[1], drift)[0][:, self.fitted_years])

    def _step(
        self, at: Floats, fitted: Floats, residuals: Floats, drift: Floats | float, wild: bool
    ) -> Floats:
        by_survival, by_renewal = (
            (self._log_catch(at + NUDGE * axis[:, None], drift) - fitted) / NUDGE for axis in np.eye(2)
        )
        ss, sr, rr = (by_survival**2).sum(1), (by_survival * by_renewal).sum(1), (by_renewal**2).sum(1)
        pull_survival, pull_renewal = (by_survival * residuals).sum(1), (by_renewal * residuals).sum(1)
        # Renewal stops at zero, and survival then takes the best step given that.
        free = np.nan_to_num((ss * pull_renewal - sr * pull_survival) / (ss * rr * (1 + 1e-9) - sr**2))
        renewal = np.maximum(free, -at[1]) * wild
        return np.array([np.clip(np.nan_to_num((pull_survival - sr * renewal) / ss), -2, 2), renewal])


def block_length(years: int) -> int:
    return math.isqrt(years)


def resample_blocks(residuals: Floats, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
    """Series made of circular blocks of residuals, since one year class is caught over several years.

    A plain block bootstrap is too narrow on a few decades of data. Each block is counted as one
    observation, and the residuals are widened for the two parameters fitted and for Student's t.
    """
    count, length = len(residuals), block_length(len(residuals))
    freedom = max(count / length - 2, 2)
    widening = math.sqrt((freedom + 2) / freedom) * t_quantile(freedom) / Z
    starts = rng.integers(count, size=(shape[0], math.ceil(shape[1] / length), 1))
    picks = ((starts + np.arange(length)) % count).reshape(shape[0], -1)[:, : shape[1]]
    return widening * (residuals - residuals.mean())[picks]
