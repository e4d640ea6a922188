"""Seasons like Lake Toya's, simulated trip by trip, then surveyed and assessed from the sample alone."""

from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.optimize import brentq

from assessment.methods.catalogue import run
from assessment.methods.intervals import Z
from assessment.methods.result import Estimate, Result
from benchmarks.coverage.study import Scenario, Trial, headline

DAYS = 30
# Every sixth and seventh day is three times as busy.
BUSY = np.where(np.arange(DAYS) % 7 >= 5, 3.0, 1.0)
BUSY /= BUSY.sum()


@dataclass(frozen=True)
class Lake:
    """The first seven figures are the published ones. The paper gives none for the rest."""

    population: int
    catch: int
    commercial: int
    day_effort: int
    licence_rate: float
    season_licences: int
    mean_days: float
    sales_known: bool = True
    return_rate: float = 0.3
    interviews: int = 150
    skill: float = 2.0  # shape of the gamma spread of catch rates between parties; lower is wider
    swing: float = 0.0  # standard deviation of log catchability from day to day
    mean_party: float = 1.0

    @property
    def effort(self) -> float:
        return self.day_effort + self.season_licences * self.mean_days


@cache
def daily_rates(lake: Lake) -> tuple[float, float]:
    """The catchability and the nets' daily share of the stock that yield the published catches."""

    def rates(q: float) -> tuple[float, float]:
        return q, q * lake.effort / DAYS * lake.commercial / lake.catch

    def surplus(q: float) -> float:
        left = np.prod(1 - q * lake.effort * BUSY - rates(q)[1])
        return float(lake.population * (1 - left)) - lake.catch - lake.commercial

    return rates(brentq(surplus, 0, 5 / lake.effort))


@dataclass(frozen=True)
class Season:
    total_catch: int
    reports: list[dict[str, Any]]
    nets: list[dict[str, Any]]
    tables: dict[str, list[dict[str, Any]]]
    options: dict[str, int]

    def survey(self, **tables: Any) -> Result:
        return run("survey", {"main": self.reports, **self.tables, **tables}, self.options)


def fish_a_season(random: np.random.Generator, lake: Lake) -> Season:
    holders = 1 + random.binomial(
        DAYS - 1, random.beta(3, 3 * (DAYS - lake.mean_days) / (lake.mean_days - 1), lake.season_licences)
    )
    parties = round(lake.day_effort / lake.mean_party)
    anglers = np.concatenate([1 + random.poisson(lake.mean_party - 1, parties), np.ones(holders.sum(), int)])
    licence = np.full(len(anglers), "season")
    licence[:parties] = np.where(random.random(parties) < lake.licence_rate, "day", "none")
    day = random.choice(DAYS, len(anglers), p=BUSY)
    catch, nets = _deplete(random, lake, day, anglers)

    # The questionnaire comes with the licence.
    returned = (licence != "none") & (random.random(len(anglers)) < lake.return_rate)
    met = random.choice(len(anglers), lake.interviews, replace=False)
    sales = {"day_licences": int(anglers[licence == "day"].sum()), "season_licences": lake.season_licences}
    return Season(
        total_catch=int(catch.sum()),
        reports=_rows(returned, occasion=day, catch=catch, anglers=anglers, effort=anglers),
        nets=[{"occasion": each, "catch": None, "commercial": fish} for each, fish in enumerate(nets)],
        tables={
            "interviews": _rows(met, licence=licence, questionnaire=returned, anglers=anglers),
            "days": _rows(slice(lake.season_licences // 2), days=holders),
        },
        options=sales if lake.sales_known else {},
    )


def _deplete(random: np.random.Generator, lake: Lake, day: Any, anglers: Any) -> tuple[Any, list[int]]:
    q, net_share = daily_rates(lake)
    power = q * anglers * random.gamma(lake.skill, 1 / lake.skill, len(anglers))
    catch, nets, left = np.zeros(len(anglers), int), [], lake.population
    for today in range(DAYS):
        out = day == today
        catch[out] = random.poisson(left * power[out] * random.lognormal(-(lake.swing**2) / 2, lake.swing))
        nets.append(int(random.binomial(left, net_share)))
        left = max(left - int(catch[out].sum()) - nets[-1], 0)
    return catch, nets


def _rows(chosen: Any, **columns: Any) -> list[dict[str, Any]]:
    cells = zip(*(column[chosen].tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in cells]


def total_catch(random: np.random.Generator, *, lake: Lake) -> Trial:
    """The paper counts season holders among the licensed. Its limits are taken as ± 1.96 SE."""
    season = fish_a_season(random, lake)
    as_worded = [
        row | {"licence": row["licence"].replace("season", "day")} for row in season.tables["interviews"]
    ]
    papers = headline(season.survey(interviews=as_worded), "total_catch")
    if papers and papers.value and papers.se:
        papers = Estimate(papers.value, papers.se, papers.value - Z * papers.se, papers.value + Z * papers.se)
    return Trial(season.total_catch, headline(season.survey(), "total_catch"), papers)


def depletion(random: np.random.Generator, *, lake: Lake) -> Trial:
    """The paper fits log-normal errors and takes the total catch as exact."""
    season = fish_a_season(random, lake)
    catch = headline(season.survey(), "total_catch")
    if catch is None:
        return Trial(lake.population, None)
    tables = {"main": season.reports + season.nets}
    ours = run("delury", tables, {"total_catch": catch.value, "total_catch_se": catch.se})
    papers = run("delury", tables, {"total_catch": catch.value, "fit": "lognormal"})
    return Trial(lake.population, headline(ours, "population"), headline(papers, "population"))


LIKE_1998 = Lake(60_262, 28_889, 8_426, 1_760, 1.0, 0, 2, sales_known=False, return_rate=0.156, interviews=45)
LIKE_1999 = Lake(10_806, 5_455, 2_983, 793, 0.907, 36, 20.09)
LIKE_2001 = Lake(21_698, 10_173, 3_546, 877, 0.721, 37, 15.9)
LIKE_2002 = Lake(5_225, 2_413, 1_126, 687, 0.629, 42, 18.5, skill=1.0)
LIKE_2003 = Lake(2_958, 548, 121, 496, 0.593, 0, 2, skill=1.0)
LAKES = {
    "like 1998, poorly known effort": LIKE_1998,
    "like 1999": LIKE_1999,
    "like 2001, parties of 2 on average": replace(LIKE_2001, mean_party=2.0),
    "like 2001, daily swings": replace(LIKE_2001, swing=0.3),
    "like 2002, many blank trips": LIKE_2002,
}
SCENARIOS = (
    *(Scenario("Total catch", name, partial(total_catch, lake=lake)) for name, lake in LAKES.items()),
    Scenario("Total catch", "like 2003, few reports", partial(total_catch, lake=LIKE_2003)),
    *(Scenario("DeLury", name, partial(depletion, lake=lake)) for name, lake in LAKES.items()),
    Scenario("DeLury", "like 2003, under a quarter removed", partial(depletion, lake=LIKE_2003), beyond=True),
)
