"""Simulated weather and water at Lake Shikaribetsu, and what they do to the catch rate."""

import math
from datetime import date
from random import Random

from reporting.fishery.models import DailyConditions, Season, Weather, Wind

STANDARD_TEMP = 12
WEATHER_EFFECT = {Weather.SUNNY: 1.0, Weather.CLOUDY: 1.2, Weather.RAINY: 1.35}
# The change in the log catch rate for each degree above the standard.
PER_DEGREE = {"miyabe-charr": -0.12, "masu-salmon": -0.03, "rainbow-trout": 0.02}


def draw_day(season: Season, day: date, water_temp: float, rng: Random) -> DailyConditions:
    return DailyConditions(
        fishery_id=season.fishery_id,
        date=day,
        water_temp=round(water_temp, 1),
        weather=rng.choices(Weather.values, (5, 4, 2))[0],
        wind=rng.choices(Wind.values, (5, 3, 1))[0],
    )


def effect(species: str, day: DailyConditions) -> float:
    """The day's catch rate as a multiple of a standard day's."""
    warmth = (day.water_temp or 0) - STANDARD_TEMP
    return math.exp(PER_DEGREE[species] * warmth) * WEATHER_EFFECT[Weather(day.weather)]


def crowding(day: DailyConditions, rng: Random) -> float:
    """Weekends are busier."""
    return rng.uniform(0.7, 1.3) * (1.5 if day.date.weekday() >= 5 else 1)
