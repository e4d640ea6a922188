"""Virtual population analysis by Pope's (1972) step: N(a,t) = N(a+1,t+1) e^M + C(a,t) e^(M/2)."""

import math
from dataclasses import dataclass

import numpy as np

from assessment.methods.cohorts.catch_at_age import CatchAtAge, NoEstimateError, read_catch_at_age
from assessment.methods.cohorts.terminal import FEWEST_MISSES, MOST_MISSES, limits, misses
from assessment.methods.intervals import Floats
from assessment.methods.result import InputError, Notice, Result, Table, gettext_noop

RECENT_YEARS = 3
MOST_ROUNDS = 3000
HIGHEST_NATURAL_MORTALITY = 3
# Below this the iteration is sliding towards no fishing and a stock without bound.
LOWEST_MORTALITY = 1e-6


@dataclass(frozen=True)
class Cohorts:
    """Numbers at the start of each year, by year and age."""

    data: CatchAtAge
    natural_mortality: float
    plus_group: bool
    numbers: Floats
    warnings: tuple[Notice, ...]

    @property
    def harvest(self) -> Floats:
        """The share of the fish alive at mid-year that were caught; NaN where there were none."""
        return _harvest(self.data.catch, self.numbers, self.natural_mortality)


def vpa(rows: Table, *, natural_mortality: float, oldest: str = "all-return") -> Result:
    try:
        data = read_catch_at_age(rows, fewest_years=RECENT_YEARS + 1)
        cohorts = reconstruct(data, natural_mortality, oldest)
    except NoEstimateError as error:
        return Result("vpa", reason=error.reason)
    mortality = _fishing_mortality(cohorts.harvest)
    reruns, least = _reruns(cohorts, mortality)
    abundance = [
        {
            "year": year,
            "age": age,
            "value": cohorts.numbers[t, a],
            **limits(cohorts.numbers[t, a], reruns[:, t, a], least[t, a]),
            "catch": data.catch[t, a],
            "fishing_mortality": mortality[t, a],
        }
        for t, year in enumerate(data.years)
        for a, age in enumerate(data.ages)
    ]
    totals = [
        {"year": year, "value": cohorts.numbers[t].sum(), "catch": data.catch[t].sum()}
        | limits(cohorts.numbers[t].sum(), reruns[:, t].sum(axis=1), least[t].sum())
        for t, year in enumerate(data.years)
    ]
    return Result(
        "vpa",
        series={"abundance": abundance, "total": totals},
        details={"natural_mortality": natural_mortality, "oldest": oldest},
        warnings=cohorts.warnings,
    )


def _reruns(cohorts: Cohorts, mortality: Floats) -> tuple[Floats, Floats]:
    """The numbers under each past miss of the last year's F, and the fewest that the catches allow."""
    catch, natural_mortality = cohorts.data.catch, cohorts.natural_mortality
    taken = catch[-1] * math.exp(natural_mortality / 2)
    past = _past_misses(cohorts, mortality)
    fished = mortality[-1] > 0
    reruns = np.empty((len(past), *catch.shape))
    for index, miss in enumerate(past):
        last = cohorts.numbers[-1].copy()
        last[fished] = taken[fished] / -np.expm1(-(mortality[-1] * miss)[fished])
        reruns[index] = _back_calculate(catch, last, natural_mortality, cohorts.plus_group)
    return reruns, _back_calculate(catch, taken, natural_mortality, cohorts.plus_group)


def _past_misses(cohorts: Cohorts, mortality: Floats) -> Floats:
    """By year and age. The last years' F, and all of a plus group's, lean on the guess and cannot test it."""
    catch, natural_mortality = cohorts.data.catch, cohorts.natural_mortality
    years = list(range(RECENT_YEARS, len(catch) - RECENT_YEARS))[-MOST_MISSES:]
    if cohorts.plus_group or len(years) < FEWEST_MISSES:
        return np.empty(0)
    # With the stops along a third axis, one iteration settles them all.
    stopped = np.stack([catch[year - RECENT_YEARS : year + 1] for year in years], axis=-1)
    try:
        guessed = _last_year(stopped, natural_mortality, plus_group=False).T
    except NoEstimateError:
        return np.empty(0)
    return misses(mortality[years], _fishing_mortality(_harvest(catch[years], guessed, natural_mortality)))


def reconstruct(data: CatchAtAge, natural_mortality: float, oldest: str) -> Cohorts:
    if not 0 <= natural_mortality <= HIGHEST_NATURAL_MORTALITY:
        template = gettext_noop("Natural mortality is a yearly rate between 0 and %(limit)s, such as 0.2.")
        raise InputError(Notice("bad_natural_mortality", template, {"limit": HIGHEST_NATURAL_MORTALITY}))
    plus_group = oldest == "plus-group"
    last = _last_year(data.catch[-RECENT_YEARS - 1 :], natural_mortality, plus_group)
    numbers = _back_calculate(data.catch, last, natural_mortality, plus_group)
    warnings = data.warnings
    if (data.catch[-RECENT_YEARS - 1 :, :-1] == 0).any():
        template = gettext_noop(
            "Some ages had no catch in the last four years, so the newest year classes are poorly known."
        )
        warnings += (Notice("recent_zeros", template),)
    return Cohorts(data, natural_mortality, plus_group, numbers, warnings)


def _last_year(catch: Floats, natural_mortality: float, plus_group: bool) -> Floats:
    """Numbers in the last year, which borrows each age's average F of the previous three."""
    taken = catch[-1] * math.exp(natural_mortality / 2)
    last = taken / -math.expm1(-1)
    for _ in range(MOST_ROUNDS):
        before = _back_calculate(catch, last, natural_mortality, plus_group)[:-1]
        mortality = _mean_finite(_fishing_mortality(_harvest(catch[:-1], before, natural_mortality)))
        if plus_group:
            mortality[-2:] = mortality[-2:].max()
        fished = mortality > 0
        if (mortality[fished] < LOWEST_MORTALITY).any() and plus_group:
            break
        # An age that was not fished has no F to divide by, so it keeps its recent numbers.
        settled = np.maximum(before.mean(axis=0), taken)
        settled[fished] = taken[fished] / -np.expm1(-mortality[fished])
        if np.allclose(settled, last, rtol=1e-10, atol=0):
            return settled
        last = settled
    template = gettext_noop(
        "Fishing mortality in the last year does not settle, so these catches do not fix the size of the "
        "stock. More years of catch at age, or another choice for the oldest age, may give an estimate."
    )
    raise NoEstimateError("not_settled", template)


def _back_calculate(catch: Floats, last: Floats, natural_mortality: float, plus_group: bool) -> Floats:
    numbers = catch * math.exp(natural_mortality / 2)
    numbers[-1] = last
    for year in range(len(catch) - 2, -1, -1):
        survivors = numbers[year + 1, 1:] * math.exp(natural_mortality)
        if plus_group:
            two_oldest = catch[year, -2:] if catch[year, -2:].any() else np.ones(2)
            numbers[year, :-2] += survivors[:-1]
            numbers[year, -2:] += survivors[-1] * two_oldest / two_oldest.sum()
        else:
            numbers[year, :-1] += survivors
    return numbers


def _harvest(catch: Floats, numbers: Floats, natural_mortality: float) -> Floats:
    taken = catch * math.exp(natural_mortality / 2)
    return np.minimum(np.divide(taken, numbers, out=np.full_like(taken, np.nan), where=numbers > 0), 1)


def _fishing_mortality(harvest: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return -np.log1p(-harvest)


def _mean_finite(mortality: Floats) -> Floats:
    """Mean F by age. A year class fished out has an infinite F, which counts only if there is no other."""
    finite = np.isfinite(mortality)
    total, count = np.where(finite, mortality, 0).sum(axis=0), finite.sum(axis=0)
    return np.divide(total, count, out=np.full_like(total, np.inf), where=count > 0)
