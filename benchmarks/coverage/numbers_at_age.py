"""The VPA's stock in its last year, in stocks simulated from the chum poster's values."""

from functools import partial
from typing import Any

import numpy as np

from assessment.methods.catalogue import run
from assessment.methods.cohorts.simulation import RELEASES, simulate_stock
from assessment.methods.result import Estimate
from benchmarks.coverage.study import Scenario, Trial


def series(random: np.random.Generator, **settings: Any) -> Trial:
    stock = simulate_stock(random, survival_sd=0.25, catch_sd=0.1, **settings)
    result = run("vpa", {"main": stock.catch}, {})
    if result.reason:
        return Trial(stock.alive[-1], None)
    last = result.series["total"][-1]
    return Trial(stock.alive[-1], Estimate(last["value"], None, last["lower"], last["upper"]))


SCENARIOS = tuple(
    Scenario("VPA", name, partial(series, **settings))
    for name, settings in {
        "39 years, noisy catches": {},
        "39 years, F varies 25%": {"fishing_sd": 0.25},
        "12 years, F varies 25%": {"fishing_sd": 0.25, "releases": RELEASES[:12]},
    }.items()
)
