"""Stocking and yearly landings at the two lakes: simulated, but for the few figures that the papers print."""

import numpy as np
from django.db.models import Sum

from assessment.hatchery.models import HatcherySettings
from config.demo.waters import Demo, Water
from reporting.fishery.records import add_records
from reporting.landings.models import DailyLanding, Stocking, YearlyLanding

# Published: Toya's nets landed 143 t in 1963, 0.5 t in 1966 when the lake had turned acid, and 12 t in 1992.
TOYA_PUBLISHED_KG = {1963: 143_000, 1966: 500, 1992: 12_000}
# Simulated outlines of the paper's account: a recovery after 1972, then a fall in landings and in stocking.
TOYA_KG = {1973: 600, 1982: 3500, 1992: 11_000, 1997: 2500}
TOYA_STOCKED = {1973: 150_000, 1981: 450_000, 1989: 900_000, 1995: 400_000, 2003: 60_000}
TOYA_KG_A_FISH = 0.2
# Published: 130,000 to 245,000 yearlings a year from 2002 to 2011, falling slightly; then 79,186.
SHIKARIBETSU_STOCKED = {2002: 205_000, 2004: 225_000, 2011: 150_000}
SHIKARIBETSU_RANGE = (130_000, 245_000)
SHIKARIBETSU_2012 = 79_186


def load(demo: Demo) -> None:
    rng = np.random.default_rng(1992)
    _toya(demo.toya, rng)
    lake = demo.shikaribetsu
    charr = {"fishery": lake.fishery, "species": lake.species["miyabe-charr"]}
    stocked = {
        year: np.clip(n, *SHIKARIBETSU_RANGE) for year, n in _noisy(SHIKARIBETSU_STOCKED, 0.08, rng).items()
    }
    stocked[2012] = SHIKARIBETSU_2012
    add_records(
        records=[Stocking(**charr, year=y, released=n, age=1) for y, n in stocked.items()], actor=None
    )
    HatcherySettings.objects.create(**charr, lag=4)


def _toya(lake: Water, rng: np.random.Generator) -> None:
    sockeye = {"fishery": lake.fishery, "species": lake.species["sockeye-salmon"]}
    stocked = _noisy(TOYA_STOCKED, 0.2, rng)
    add_records(records=[Stocking(**sockeye, year=y, released=n) for y, n in stocked.items()], actor=None)
    landed = _noisy(TOYA_KG, 0.15, rng) | TOYA_PUBLISHED_KG
    landings = [YearlyLanding(**sockeye, year=year, weight_kg=kg) for year, kg in landed.items()]
    # The survey years' totals must agree with their days.
    days = DailyLanding.objects.filter(**sockeye).values_list("date__year").order_by()
    landings += [
        YearlyLanding(**sockeye, year=year, number=fish, weight_kg=kg or round(fish * TOYA_KG_A_FISH))
        for year, fish, kg in days.annotate(fish=Sum("number", default=0), kg=Sum("weight_kg"))
    ]
    add_records(records=landings, actor=None)


def _noisy(outline: dict[int, int], sd: float, rng: np.random.Generator) -> dict[int, int]:
    years = range(min(outline), max(outline) + 1)
    values = np.interp(years, list(outline), list(outline.values())) * rng.lognormal(0, sd, len(years))
    return {year: int(round(value, -2)) for year, value in zip(years, values, strict=True)}
