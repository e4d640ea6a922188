"""Daily catches over the range of Lake Shikaribetsu's published index."""

from functools import partial
from typing import Any

import numpy as np

from assessment.methods.catalogue import run
from assessment.methods.result import Estimate
from benchmarks.coverage.study import Scenario, Trial

STANDARD = ["water_temp=12", "weather=sunny", "wind=weak"]
WEATHER = {"sunny": 0.0, "cloudy": 0.25, "rainy": 0.35}
WIND = {"weak": 0.0, "little": -0.03, "strong": -0.1}
PER_DEGREE = -0.1
THETA = 2.6


def daily_catches(
    random: np.random.Generator,
    index: Any,
    *,
    days: int,
    anglers: int = 25,
    swing: float = 0.0,
    memory: float = 0.0,
) -> list[dict[str, Any]]:
    """Negative binomial catches, or log-normal swings in catchability that carry `memory` day to day."""
    rows = []
    for year, level in enumerate(index, 2007):
        temperature = np.linspace(8, 16, days) + random.normal(0, 1) + random.normal(0, 0.8, days)
        weather = random.choice(list(WEATHER), days, p=[0.5, 0.35, 0.15]).tolist()
        wind = random.choice(list(WIND), days, p=[0.5, 0.3, 0.2]).tolist()
        effort = 1 + random.poisson(anglers - 1, days)
        conditions = PER_DEGREE * (temperature - 12) + [
            WEATHER[a] + WIND[b] for a, b in zip(weather, wind, strict=True)
        ]
        luck = _swings(random, days, swing, memory) if swing else random.gamma(THETA, 1 / THETA, days)
        catch = random.poisson(level * effort * np.exp(conditions) * luck)
        names = ("catch", "effort", "water_temp", "weather", "wind")
        cells = zip(
            catch.tolist(), effort.tolist(), temperature.round(1).tolist(), weather, wind, strict=True
        )
        rows += [{"year": year, **dict(zip(names, day, strict=True))} for day in cells]
    return rows


def _swings(random: np.random.Generator, days: int, swing: float, memory: float) -> Any:
    logs = random.normal(0, swing, days)
    for day in range(1, days):
        logs[day] = memory * logs[day - 1] + np.sqrt(1 - memory**2) * logs[day]
    return np.exp(logs - swing**2 / 2)


def simulate(random: np.random.Generator, *, low: float, high: float, **season: Any) -> list[Trial]:
    """Eight years are fitted together, and each is scored."""
    index = np.geomspace(low, high, 8)
    result = run("cpue", {"main": daily_catches(random, index, **season)}, {"covariate": STANDARD})
    ours, models = (
        {row["year"]: Estimate(row["value"], None, row[lower], row[upper]) for row in result.series["index"]}
        for lower, upper in (("wide_lower", "wide_upper"), ("lower", "upper"))
    )
    return [Trial(truth, ours.get(year), models.get(year)) for year, truth in enumerate(index, 2007)]


first_stage = partial(simulate, low=3.6, high=14.3, days=33)
SCENARIOS = (
    Scenario("CPUE index", "first stage, 33 days a year", first_stage),
    Scenario("CPUE index", "second stage, 17 days a year", partial(simulate, low=0.9, high=2.4, days=17)),
    Scenario("CPUE index", "many blank days", partial(simulate, low=0.1, high=0.3, days=33, anglers=5)),
    Scenario("CPUE index", "daily swings, log-normal", partial(first_stage, swing=0.6)),
    Scenario("CPUE index", "swings that last for days", partial(first_stage, swing=0.6, memory=0.5)),
)
