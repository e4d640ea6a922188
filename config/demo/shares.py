"""Simulated catches that add up to a published total."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from random import Random


def share_out(total: int, weights: Sequence[float]) -> list[int]:
    """`total` in proportion to `weights`, each part within one of its exact share."""
    whole = sum(weights)
    marks = [round(total * so_far / whole) for so_far in accumulate(weights, initial=0.0)]
    return [after - before for before, after in pairwise(marks)]


def skewed(mean: float, rng: Random, dispersion: float) -> float:
    """A gamma draw with the mean and the variance of a negative binomial count."""
    shape = 1 / (1 / dispersion + 1 / mean)
    return rng.gammavariate(shape, mean / shape)
