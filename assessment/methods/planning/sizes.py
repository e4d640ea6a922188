"""Which kept fish would still be legal under a minimum length, when not every fish was measured."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment.methods.intervals import Floats
from assessment.methods.result import InputError, Notice, Row, Table, gettext_noop

Span = tuple[float, float]


@dataclass(frozen=True)
class Sizes:
    """Each row's group, and for each group the Beta distribution of the share that is long enough.

    Groups 0 and 1 are fish known to be short and known to be legal.
    """

    group: NDArray[np.int_]
    evidence: list[tuple[float, float]]
    inferred: int
    guessed: int

    def draw(self, rng: np.random.Generator) -> Floats:
        """The chance that a fish of each row is legal."""
        by_group = [0, 1, *(rng.beta(legal + 0.5, short + 0.5) for legal, short in self.evidence)]
        return np.array(by_group)[self.group]


def sort_by_size(rows: Table, minimum: float) -> Sizes:
    """A fish whose size class spans the minimum, or that has no size, is like the kept fish that do tell."""
    spans = [_span(row, index) for index, row in enumerate(rows)]
    kept: Counter[Span] = Counter()
    for span, row in zip(spans, rows, strict=True):
        kept[span] += row["kept"]
    groups = {span: _side(span, minimum) for span in kept}
    unsure = [span for span, side in groups.items() if side is None]
    evidence = [_evidence(span, kept, minimum) for span in unsure]
    groups.update({span: place + 2 for place, span in enumerate(unsure)})
    guessed = sum(kept[span] for span, known in zip(unsure, evidence, strict=True) if not any(known))
    inferred = sum(kept[span] for span in unsure) - guessed
    return Sizes(np.array([groups[span] for span in spans]), evidence, inferred, guessed)


def _span(row: Row, index: int) -> Span:
    if row["length"] is not None:
        return row["length"], row["length"]
    shortest, longest = row["length_from"] or 0, row["length_below"] or math.inf
    if shortest >= longest:
        template = gettext_noop("A size class must end above where it starts.")
        raise InputError(Notice("reversed_size_class", template), row=index)
    return shortest, longest


def _side(span: Span, minimum: float) -> int | None:
    if span[0] >= minimum:
        return 1
    return 0 if span[1] <= minimum else None


def _evidence(span: Span, kept: Counter[Span], minimum: float) -> tuple[float, float]:
    """Legal and short fish among those kept within this span whose side of the minimum is known."""
    sides: Counter[int | None] = Counter()
    for other, count in kept.items():
        if span[0] <= other[0] < span[1] and other[1] <= span[1]:
            sides[_side(other, minimum)] += count
    return sides[1], sides[0]
