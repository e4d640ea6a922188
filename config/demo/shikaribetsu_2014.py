"""Lake Shikaribetsu in 2014, fish by fish.

The daily catches, releases and recaptures add up to Table 2 of Yoshiyama, Tsuboi and Matsuishi (2017),
and the trials are their Table 3. Anglers, zones, lengths, tag numbers and conditions are simulated.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, time, timedelta
from random import Random

from assessment.dashboard.models import EarlierEstimate, Quantity
from config.demo import tag_studies
from config.demo.conditions import crowding, draw_day, effect
from config.demo.waters import Demo, Water
from reporting.fishery.models import DailyConditions, Season
from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.models import Channel, Gear, Platform
from reporting.sheets.services import add_sheets

SEED = 2014
CHARR = "miyabe-charr"
DAILY_CAP = 50
# The charr caught in each of Table 2's periods, and then in the second stage. A storm closed 13 June.
CATCHES = {
    1: [
        ((6, 7), (6, 7), 636),
        ((6, 8), (6, 8), 452),
        ((6, 9), (6, 9), 388),
        ((6, 10), (6, 10), 322),
        ((6, 11), (6, 11), 313),
        ((6, 12), (6, 12), 313),
        ((6, 14), (6, 14), 375),
        ((6, 15), (6, 16), 707),
        ((6, 17), (7, 7), 1359),
    ],
    2: [((9, 20), (10, 6), 998)],
}
# Charr an angler-day at 12 °C in sunshine: the refitted index then nears the paper's highest.
INDEX = {1: 13.2, 2: 2.2}
FIRST_AND_LAST_TEMP = {1: (10, 18), 2: (14, 10)}
# Fish an angler-day in each stage.
OTHER_SPECIES = {"masu-salmon": {1: 1.5, 2: 0.5}, "rainbow-trout": {1: 0.3, 2: 0.35}}
KEPT_SHARE = 0.05
# Mean and standard deviation, in millimetres.
LENGTHS = {CHARR: (272, 28), "masu-salmon": (330, 45), "rainbow-trout": (390, 70)}
# Value, standard error and limits. The lower limit is as printed, though the paper's equation gives 32,045.
PUBLISHED = {
    Quantity.POPULATION: (105_300, 37_400, 37_300, 178_600),
    Quantity.POPULATION_CHECK: (103_600, 51_700, None, None),
    Quantity.HOOKING_MORTALITY: (0.018, None, 0.008, 0.034),
    Quantity.DEATHS: (88, None, 39, 165),
}


def load(demo: Demo) -> None:
    lake, rng = demo.shikaribetsu, Random(SEED)
    recaptures = tag_studies.load_2014(lake, rng)
    drafts = []
    for stage, periods in CATCHES.items():
        season = lake.seasons[2014, stage]
        for first, last, caught in periods:
            days = list(_conditions(season, date(2014, *first), date(2014, *last), rng))
            DailyConditions.objects.bulk_create(days)
            appeal = [effect(CHARR, day) * crowding(day, rng) for day in days]
            for day, charr in zip(days, _share(caught, appeal, rng), strict=True):
                drafts += _sheets(lake, day, stage, charr, recaptures.get(day.date, []), rng)
    add_sheets(fishery=lake.fishery, drafts=drafts, channel=Channel.PAPER, actor=demo.staff)
    EarlierEstimate.objects.bulk_create(
        EarlierEstimate(
            fishery=lake.fishery,
            species=lake.species[CHARR],
            year=2014,
            quantity=quantity,
            source="Yoshiyama, Tsuboi and Matsuishi (2017)",
            **dict(zip(("value", "se", "lower", "upper"), figures, strict=True)),
        )
        for quantity, figures in PUBLISHED.items()
    )


def _conditions(season: Season, first: date, last: date, rng: Random) -> Iterator[DailyConditions]:
    opening, closing = FIRST_AND_LAST_TEMP[season.stage]
    for day in (first + timedelta(days) for days in range((last - first).days + 1)):
        through = (day - season.starts_on) / (season.ends_on - season.starts_on)
        yield draw_day(season, day, opening + (closing - opening) * through + rng.gauss(0, 0.6), rng)


def _share(fish: int, weights: Sequence[float], rng: Random) -> list[int]:
    """Deal out so many fish, one at a time."""
    dealt = Counter(rng.choices(range(len(weights)), weights, k=fish))
    return [dealt[place] for place in range(len(weights))]


def _sheets(
    lake: Water, day: DailyConditions, stage: int, charr: int, tagged: list[LineDraft], rng: Random
) -> list[SheetDraft]:
    """The day's catch is given, so the anglers are those who would have caught it at that day's rate."""
    rate = INDEX[stage] * effect(CHARR, day) * rng.lognormvariate(0, 0.2)
    anglers = max(2, min(DAILY_CAP, round(charr / rate)))
    parties: list[int] = []
    while left := anglers - sum(parties):
        parties.append(min(left, rng.choice([1, 1, 1, 2, 2])))
    skill = [party * rng.gammavariate(1.2, 1) for party in parties]
    catch = {CHARR: charr - len(tagged)}
    catch |= {
        slug: round(anglers * by_stage[stage] * rng.gammavariate(6, 1 / 6))
        for slug, by_stage in OTHER_SPECIES.items()
    }
    dealt = {slug: _share(fish, skill, rng) for slug, fish in catch.items()}
    sheets = [
        SheetDraft(
            date=day.date,
            anglers=party,
            rods=party,
            start=time(rng.choice([6, 6, 7])),
            end=time(rng.randint(12, 15)),
            platform=rng.choice([Platform.BOAT, Platform.BOAT, Platform.SHORE]),
            gear=rng.choice([Gear.LURE, Gear.FLY]),
            lines=_fish(lake, {slug: shares[place] for slug, shares in dealt.items()}, rng),
        )
        for place, party in enumerate(parties)
    ]
    for line in tagged:
        finder = rng.choices(sheets, skill)[0]
        finder.lines = [*finder.lines, line]
    return sheets


def _fish(lake: Water, catch: dict[str, int], rng: Random) -> list[LineDraft]:
    zones = rng.sample(lake.open_zones, 2)
    lines = []
    for slug, fish in catch.items():
        species = lake.species[slug]
        for _ in range(fish):
            kept = int(slug != CHARR and rng.random() < KEPT_SHARE)
            length = max(species.usual_min_mm or 0, 10 * round(rng.gauss(*LENGTHS[slug]) / 10))
            zone = rng.choice(zones).pk
            lines.append(
                LineDraft(species_id=species.pk, zone_id=zone, length_mm=length, kept=kept, released=1 - kept)
            )
    return lines
