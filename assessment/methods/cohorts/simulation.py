"""A simulated hatchery stock with the poster's values, for the demo, the tests and the coverage study."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessment.methods.cohorts.projection import relative_fecundity
from assessment.methods.result import Table

FIRST_YEAR = 1973
AGES = range(2, 9)
NATURAL_MORTALITY = 0.2
# Table 1 of the poster: age, eggs for each female, and percent mature.
FECUNDITY: Table = [
    {"age": age, "fertility": fertility, "maturation": maturation}
    for age, fertility, maturation in [
        (2, 2503, 0.3),
        (3, 2565, 10.5),
        (4, 2851, 62.6),
        (5, 3017, 93.8),
        (6, 2917, 97.9),
        (7, 2406, 98.2),
    ]
]
# Salmon are caught as they come home to spawn, so the share caught at each age is the share mature.
HARVEST = np.array([*(row["maturation"] / 100 for row in FECUNDITY), 1])
# The shape of the poster's Figure 1: a steep rise through the 1970s, then level at two billion.
RELEASES = tuple(np.interp(range(39), [0, 9], [8.5e8, 2e9]))


@dataclass(frozen=True)
class SimulatedStock:
    catch: Table
    releases: Table
    wild_share: list[float]
    alive: list[float]


def simulate_stock(
    rng: np.random.Generator,
    *,
    releases: Sequence[float] = RELEASES,
    survival: float = 0.04,
    fecundity: float = 7.68,
    survival_sd: float = 0.0,
    persistence: float = 0.0,
    catch_sd: float = 0.0,
    drift: float = 0.0,
    fishing_sd: float = 0.0,
) -> SimulatedStock:
    """Each year class's survival and each recorded catch carry log-normal noise with the SDs given.

    `persistence` is the correlation of survival from one year class to the next. `fishing_sd` moves each
    year's F, at all ages together.
    """
    at_age = relative_fecundity(FECUNDITY, AGES)[0]
    surviving = (1 - HARVEST[:-1]) * math.exp(-NATURAL_MORTALITY)
    # Before the series starts, the stock lived on half of the first year's releases.
    juveniles = [releases[0] / 2] * AGES[0]
    numbers = survival * juveniles[0] * np.cumprod([1, *surviving])
    luck = rng.normal(0, survival_sd)
    catch, shares, alive = [], [], []
    for t, released in enumerate(releases):
        wild = fecundity * float(at_age @ numbers)
        juveniles.append(released + wild)
        shares.append(wild / (released + wild))
        alive.append(float(numbers.sum()))
        harvest = 1 - (1 - HARVEST) ** rng.lognormal(0, fishing_sd) if fishing_sd else HARVEST
        surviving = (1 - harvest[:-1]) * math.exp(-NATURAL_MORTALITY)
        caught = numbers * harvest * np.exp(rng.normal(-NATURAL_MORTALITY / 2, catch_sd, len(AGES)))
        catch += [
            {"year": FIRST_YEAR + t, "age": a, "catch": float(c)} for a, c in zip(AGES, caught, strict=True)
        ]
        luck = persistence * luck + rng.normal(0, survival_sd * math.sqrt(1 - persistence**2))
        recruits = survival * (1 + drift) ** t * math.exp(luck) * juveniles[-AGES[0]]
        numbers = np.array([recruits, *numbers[:-1] * surviving])
    rows = [{"year": FIRST_YEAR + t, "released": float(count)} for t, count in enumerate(releases)]
    return SimulatedStock(catch, rows, shares, alive)
