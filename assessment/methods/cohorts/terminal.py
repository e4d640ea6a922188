"""Limits for a VPA from the one thing that it guesses: fishing mortality in the last year.

Stopping the catches at an earlier year shows how far that year's guess fell from the F that later catches
revealed, at all ages together. The VPA is then run again with each of those misses.
"""

import numpy as np

from assessment.methods.intervals import Floats, t_quantile

FEWEST_MISSES = 5
MOST_MISSES = 20


def misses(revealed: Floats, guessed: Floats) -> Floats:
    """The one F over the other, or 1 where either is nought or infinite."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = revealed / guessed
    return np.where(np.isfinite(ratios) & (ratios > 0), ratios, 1)


def limits(value: float, reruns: Floats, least: float) -> dict[str, float | None]:
    """A prediction interval on the log scale. A figure that the guess hardly moves has none."""
    spread = float(np.sqrt(np.mean(np.log(reruns / value) ** 2))) if value and len(reruns) else 0.0
    if spread < 1e-6:
        return {"lower": None, "upper": None}
    factor = float(np.exp(t_quantile(len(reruns) - 1) * spread))
    return {"lower": min(max(value / factor, least), value), "upper": value * factor}
