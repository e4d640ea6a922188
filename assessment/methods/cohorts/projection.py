"""The natural-reproduction model: catches and wild juveniles for a given survival S and fecundity B.

With the VPA's survival and harvest held fixed, each year's catch and spawners are weighted sums of the
year classes' recruits. The weights are worked out once, so that hundreds of bootstrap fits run together.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from assessment.methods.cohorts.catch_at_age import NoEstimateError, keyed, listed
from assessment.methods.cohorts.vpa import Cohorts
from assessment.methods.intervals import Floats
from assessment.methods.result import Table, gettext_noop

REFERENCE_AGE = 4


@dataclass(frozen=True)
class Projection:
    """Weights are years by sources. Source 0 is the fish that start from the VPA; the rest, year classes."""

    released: Floats
    catch_weights: Floats
    spawner_weights: Floats

    def run(self, survival: Floats, renewal: Floats, drift: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """Catch and spawners, as sets of parameters by years. `renewal` is S times B: recruits a spawner.

        Survival changes by the proportion `drift` a year, and is S in the middle year class.
        """
        classes = len(self.released)
        sources = np.ones((classes + 1, len(survival)))
        for year, released in enumerate(self.released):
            spawners = self.spawner_weights[year, : year + 1] @ sources[: year + 1]
            trend = (1 + drift) ** (year - (classes - 1) / 2)
            sources[year + 1] = trend * (survival * released + renewal * spawners)
        return (self.catch_weights @ sources).T, (self.spawner_weights @ sources).T


def relative_fecundity(rows: Table, ages: range) -> tuple[Floats, int]:
    """Fertility times maturation at each age, over that of the reference age, which is returned too."""
    fertility = keyed(rows, "age", "fertility", table="fecundity")
    maturation = keyed(rows, "age", "maturation", table="fecundity")
    eggs = {age: fertility[age] * maturation[age] for age in sorted(fertility.keys() & maturation.keys())}
    at_age = np.interp(ages, list(eggs), list(eggs.values()), left=0) if eggs else np.zeros(len(ages))
    # A year class cannot be its own parent.
    at_age[np.array(ages) == 0] = 0
    if not at_age.any():
        template = gettext_noop(
            "No age in the catch has a fertility and a maturation rate above zero. Enter fecundity at age."
        )
        raise NoEstimateError("no_fecundity", template)
    reference = REFERENCE_AGE if eggs.get(REFERENCE_AGE) else max(eggs, key=eggs.__getitem__)
    return at_age / eggs[reference], reference


def build_projection(cohorts: Cohorts, releases: Mapping[int, float], fecundity: Floats) -> Projection:
    years, youngest = cohorts.data.years, cohorts.data.ages[0]
    released = _released(releases, years[: len(years) - youngest])
    harvest = _filled(cohorts.harvest)
    caught = harvest * math.exp(-cohorts.natural_mortality / 2)
    surviving = (1 - harvest) * math.exp(-cohorts.natural_mortality)
    alive = np.zeros((*cohorts.numbers.shape, len(released) + 1))
    alive[0, 1:, 0] = cohorts.numbers[0, 1:]
    for year in range(len(years)):
        if year < youngest:
            alive[year, 0, 0] = cohorts.numbers[year, 0]
        else:
            alive[year, 0, year - youngest + 1] = 1
        if year:
            survivors = alive[year - 1] * surviving[year - 1, :, None]
            alive[year, 1:] = survivors[:-1]
            if cohorts.plus_group:
                alive[year, -1] += survivors[-1]
    return Projection(
        released, np.einsum("ta,tas->ts", caught, alive), np.einsum("a,tas->ts", fecundity, alive)
    )


def _released(releases: Mapping[int, float], classes: range) -> Floats:
    if missing := [year for year in classes if year not in releases]:
        template = gettext_noop(
            "The number released is missing for these year classes: %(years)s. "
            "Enter it, with 0 where none were released."
        )
        raise NoEstimateError("releases_missing", template, years=listed(missing))
    released = np.array([releases[year] for year in classes])
    if not released.any():
        template = gettext_noop("No juveniles were released in these years, so there is nothing to compare.")
        raise NoEstimateError("none_released", template)
    return released


def _filled(harvest: Floats) -> Floats:
    """Where the VPA found no fish, the model's fish are caught at that age's usual rate."""
    known = np.isfinite(harvest)
    usual = np.where(known, harvest, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
    return np.where(known, harvest, usual)
