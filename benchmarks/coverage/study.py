"""Simulate a scenario many times and score its intervals."""

import math
import statistics
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.methods.result import Estimate, Result

LEAST_COVERAGE = 0.93
MOST_ERROR = 0.10


@dataclass(frozen=True)
class Trial:
    """One true figure of a simulated season. An estimate is None where the method gave none."""

    truth: float
    ours: Estimate | None
    papers: Estimate | None = None


@dataclass(frozen=True)
class Scenario:
    """`coverage_only` excuses the median error. `beyond` is a case past the method's reach, not judged."""

    method: str
    name: str
    simulate: Callable[[np.random.Generator], Trial | list[Trial]]
    coverage_only: bool = False
    beyond: bool = False


@dataclass(frozen=True)
class Score:
    """Coverage and error are over the seasons that gave an estimate."""

    no_estimate: int
    coverage: float
    median_error: float


def headline(result: Result, name: str) -> Estimate | None:
    return None if result.reason else result.estimates.get(name)


def score(pairs: Sequence[tuple[float, Estimate | None]]) -> Score | None:
    held, errors = [], []
    for truth, estimate in pairs:
        if estimate is not None and estimate.value is not None:
            upper = math.inf if estimate.upper is None else estimate.upper
            held.append(estimate.lower is not None and estimate.lower <= truth <= upper)
            errors.append(estimate.value / truth - 1)
    return Score(len(pairs) - len(held), statistics.fmean(held), statistics.median(errors)) if held else None


def study(scenario: Scenario, seasons: int) -> tuple[Score | None, Score | None]:
    """Our score and the paper's. The seed follows from the scenario's name, so each stands alone."""
    random = np.random.default_rng(zlib.crc32(f"{scenario.method}: {scenario.name}".encode()))
    drawn = (scenario.simulate(random) for _ in range(seasons))
    trials = [trial for each in drawn for trial in (each if isinstance(each, list) else [each])]
    return score([(t.truth, t.ours) for t in trials]), score([(t.truth, t.papers) for t in trials])


def passes(scenario: Scenario, ours: Score | None) -> bool:
    if ours is None or ours.coverage < LEAST_COVERAGE:
        return False
    return scenario.coverage_only or abs(ours.median_error) <= MOST_ERROR
