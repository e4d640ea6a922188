"""Wide limits for the index, which allow for what the best model's own limits take for granted.

Those assume that the model was known beforehand, that the dispersion is exact and that days are
independent. In simulation they hold the truth too seldom whenever one of these fails.
"""

import math
from collections.abc import Sequence

import numpy as np

from assessment.methods.cpue.candidates import Candidate
from assessment.methods.intervals import Floats, t_quantile

MOST_CORRELATION = 0.8


def wide_log_limits(candidates: Sequence[Candidate], years: int) -> tuple[Floats, Floats]:
    """Limits that span those of the best model and of the fullest, which no selection has biased."""
    models = (candidates[0], max(candidates, key=lambda each: each.parameters))
    centres = np.array([each.coefficients[:years] for each in models])
    margins = np.array([_margins(each, years) for each in models])
    return (centres - margins).min(axis=0), (centres + margins).max(axis=0)


def _margins(model: Candidate, years: int) -> Floats:
    pearson = model.residuals["pearson"]
    df = len(pearson) - len(model.coefficients)
    # The likelihood's dispersion makes no allowance for the coefficients fitted, nor for heavy tails.
    scatter = max(float(pearson @ pearson), len(pearson)) / df
    correlation = _day_to_day_correlation(pearson, model.residuals["year"], years)
    inflation = scatter * (1 + correlation) / (1 - correlation)
    return t_quantile(df) * math.sqrt(inflation) * np.sqrt(np.diag(model.covariance)[:years])


def _day_to_day_correlation(pearson: Floats, year: Floats, years: int) -> float:
    """Between each day and the next row of its year, corrected for the yearly means taken out."""
    order = np.argsort(year, kind="stable")
    pearson, neighbours = pearson[order], np.diff(year[order]) == 0
    variance = float(np.mean(pearson**2))
    if variance < 1e-12 or not neighbours.any():
        return 0.0
    raw = float(np.mean((pearson[:-1] * pearson[1:])[neighbours])) / variance
    return min(max(raw + (1 + 3 * raw) * years / len(pearson), 0.0), MOST_CORRELATION)
