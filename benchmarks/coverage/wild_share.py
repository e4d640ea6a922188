"""The wild share of the latest year class, in stocks simulated from the chum poster's values."""

from functools import partial
from typing import Any

import numpy as np

from assessment.methods.catalogue import run
from assessment.methods.cohorts.simulation import FECUNDITY, RELEASES, simulate_stock
from benchmarks.coverage.study import Scenario, Trial, headline


def series(random: np.random.Generator, **settings: Any) -> Trial:
    stock = simulate_stock(random, catch_sd=0.1, **settings)
    result = run("hatchery", {"main": stock.catch, "releases": stock.releases, "fecundity": FECUNDITY}, {})
    return Trial(stock.wild_share[-1], headline(result, "wild_share"))


def scenario(name: str, *, beyond: bool = False, **settings: Any) -> Scenario:
    return Scenario("Wild share", name, partial(series, **settings), beyond=beyond)


SCENARIOS = (
    scenario("39 years, survival varies 15%", survival_sd=0.15),
    scenario("39 years, survival varies 25%, in runs", survival_sd=0.25, persistence=0.5),
    scenario("20 years, survival varies 15%", survival_sd=0.15, releases=RELEASES[:20]),
    scenario("39 years, survival rises 1% a year", survival_sd=0.15, drift=0.01, beyond=True),
)
