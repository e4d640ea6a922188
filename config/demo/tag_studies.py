"""The demo's tags, pen trials and hooking counts. See `shikaribetsu_2014` for what is published."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from random import Random

from config.demo.waters import Demo, Water
from reporting.fishery.models import Zone
from reporting.sheets.drafts import LineDraft
from tagging.models import HookingCount, PenTrial, Release, Study, TagReturn
from tagging.services import add_tag_records

CHARR = "miyabe-charr"
TAGGED_LENGTH_MM = (272, 28.4)
GROWTH_MM_A_DAY = 0.15
# Day of June, zone, colour and fish. Each day adds up to the paper's Table 2.
RELEASES = [
    (7, "south-bay", "red", 50),
    (7, "west-shore", "red", 49),
    (8, "south-bay", "red", 18),
    (8, "east-shore", "yellow", 62),
    (8, "island", "blue", 4),
    (9, "east-bay", "yellow", 12),
    (10, "east-bay", "yellow", 14),
    (11, "south-bay", "blue", 5),
    (11, "island", "blue", 23),
    (12, "island", "blue", 51),
    (14, "south-bay", "red", 3),
    (16, "west-shore", "blue", 19),
]
# Month, day, and whether the number was read: 5 of 9 in the first stage, and 1 of 2 in the second.
RECAPTURES = [
    (6, 10, True),
    (6, 15, True),
    (6, 15, False),
    (6, 16, True),
    (6, 16, False),
    (6, 19, True),
    (6, 22, False),
    (6, 28, True),
    (7, 5, False),
    (9, 23, True),
    (10, 1, False),
]
# Day of June, hours, and fish in each group. None died and none lost a tag.
PEN_TRIALS = [(8, 24, 10), (9, 24, 9), (10, 24, 10), (11, 24, 10), (14, 17 * 24, 10)]
HOOKED, DIED = 458, 8

PRACTICE_SEED = 2014
PRACTICE_TAGS = 150
PRACTICE_NAMES = {
    "name_en": f"Practice study: green tags 0001 to {PRACTICE_TAGS:04}",
    "name_ja": f"練習用の調査：緑の標識 0001〜{PRACTICE_TAGS:04}",
}


def load_2014(lake: Water, rng: Random) -> dict[date, list[LineDraft]]:
    """Store the study and its trials, and return the tagged fish that anglers are to report on each day."""
    first, second = lake.seasons[2014, 1], lake.seasons[2014, 2]
    ours = {"fishery": lake.fishery, "species": lake.species[CHARR]}
    study = Study.objects.create(
        name_en="Miyabe charr, 2014",
        name_ja="ミヤベイワナ 2014年",
        starts_on=first.starts_on,
        ends_on=first.ends_on,
        check_starts_on=second.starts_on,
        check_ends_on=second.ends_on,
        **ours,
    )
    batches = [(date(2014, 6, day), lake.zones[zone], colour, fish) for day, zone, colour, fish in RELEASES]
    releases = _tag(study, batches, rng)
    trials = [
        PenTrial(date=date(2014, 6, day), hours=hours, tagged_fish=fish, control_fish=fish, **ours)
        for day, hours, fish in PEN_TRIALS
    ]
    add_tag_records(records=trials, actor=None)
    add_tag_records(
        records=[HookingCount(date=date(2014, 6, 16), caught=HOOKED, died=DIED, **ours)], actor=None
    )

    reported = defaultdict(list)
    for month, day_of_month, was_read in RECAPTURES:
        day = date(2014, month, day_of_month)
        fish = rng.choice([each for each in releases if each.date < day])
        releases.remove(fish)
        line = LineDraft(
            species_id=study.species_id,
            zone_id=rng.choice(lake.open_zones).pk,
            length_mm=_grown(fish, day),
            released=1,
            tag_colour=fish.colour,
            tag_number=fish.number if was_read else "",
        )
        reported[day].append(line)
    return reported


def open_practice_study(demo: Demo) -> None:
    """Tags for a visitor to report. The study's dates move along with the practice season."""
    lake, season = demo.shikaribetsu, demo.practice
    dates = {"starts_on": season.starts_on, "ends_on": season.ends_on}
    is_open = Study.objects.filter(fishery=lake.fishery, **PRACTICE_NAMES).update(**dates)
    if is_open or CHARR not in lake.species:
        return
    study = Study.objects.create(fishery=lake.fishery, species=lake.species[CHARR], **PRACTICE_NAMES, **dates)
    zones, rng = lake.open_zones, Random(PRACTICE_SEED)
    releases = _tag(
        study, [(season.starts_on, zone, "green", PRACTICE_TAGS // len(zones)) for zone in zones], rng
    )
    returns = [
        TagReturn(
            fishery=lake.fishery,
            species=study.species,
            date=season.starts_on + timedelta(days),
            zone=rng.choice(zones),
            colour=fish.colour,
            number=fish.number,
            length_mm=fish.length_mm,
        )
        for days, fish in zip((2, 5), rng.sample(releases, 2), strict=True)
    ]
    add_tag_records(records=returns, actor=None)


def _tag(study: Study, batches: Iterable[tuple[date, Zone, str, int]], rng: Random) -> list[Release]:
    """Each colour has its own strip of numbers."""
    used: Counter[str] = Counter()
    releases = []
    for day, zone, colour, fish in batches:
        for _ in range(fish):
            used[colour] += 1
            tag = {"colour": colour, "number": f"{used[colour]:04}"}
            length = round(rng.gauss(*TAGGED_LENGTH_MM))
            releases.append(
                Release(fishery=study.fishery, study=study, date=day, zone=zone, length_mm=length, **tag)
            )
    return add_tag_records(records=releases, actor=None)


def _grown(fish: Release, day: date) -> int:
    return round((fish.length_mm or 0) + GROWTH_MM_A_DAY * (day - fish.date).days)
