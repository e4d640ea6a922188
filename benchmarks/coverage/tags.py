"""Tagging studies with the catches and releases of Lake Shikaribetsu in 2014."""

from functools import partial

import numpy as np

from assessment.methods.catalogue import run
from benchmarks.coverage.study import Scenario, Trial, headline

# Table 2 of Yoshiyama, Tsuboi and Matsuishi (2017).
CAUGHT = np.array([636, 452, 388, 322, 313, 313, 375, 707, 1359])
TAGGED = np.array([99, 84, 12, 14, 28, 51, 3, 19, 0])


def simulate(random: np.random.Generator, *, population: int, swing: float = 0.0) -> Trial:
    caught = random.poisson(CAUGHT * random.lognormal(-(swing**2) / 2, swing, len(CAUGHT)))
    recaptured = random.binomial(caught, (np.cumsum(TAGGED) - TAGGED) / population)
    rows = [
        {"caught": n, "recaptured": m, "newly_marked": new}
        for n, m, new in zip(caught.tolist(), recaptured.tolist(), TAGGED.tolist(), strict=True)
    ]
    result = run("schnabel", {"main": rows}, {"repeat_captures": True})
    return Trial(population, headline(result, "population"), headline(result, "population_normal"))


SCENARIOS = (
    Scenario("Schnabel", "20,000 fish, about 50 recaptures", partial(simulate, population=20_000)),
    Scenario("Schnabel", "105,000 fish, about 10 recaptures", partial(simulate, population=105_000)),
    Scenario("Schnabel", "105,000 fish, daily swings", partial(simulate, population=105_000, swing=0.3)),
    Scenario(
        "Schnabel",
        "300,000 fish, about 3 recaptures",
        partial(simulate, population=300_000),
        coverage_only=True,
    ),
)
