"""Whole numbers that add up to a published total."""

from collections.abc import Sequence
from itertools import accumulate, pairwise


def share_out(total: int, weights: Sequence[float]) -> list[int]:
    """`total` in proportion to `weights`, each part within one of its exact share."""
    whole = sum(weights)
    marks = [round(total * so_far / whole) for so_far in accumulate(weights, initial=0.0)]
    return [after - before for before, after in pairwise(marks)]
