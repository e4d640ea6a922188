"""Lake Toya in 1998 to 2003. There was no survey in 2000, when Mount Usu erupted."""

from collections.abc import Iterator

from assessment.cpue.models import IndexSettings
from assessment.dashboard.models import EarlierEstimate, Quantity
from config.demo.shares import share_out
from config.demo.toya_june import June
from config.demo.toya_study import STUDY
from config.demo.waters import Demo, Water
from reporting.fishery.records import add_records
from reporting.landings.models import DailyLanding
from reporting.sheets.models import Channel
from reporting.sheets.services import add_sheets
from reporting.surveys.models import CountedGroup, DaysFished, Interview, LicenceCount
from reporting.surveys.services import record_interviews, settle_matches

SOURCE = "Lake Toya angling survey, Tables 1 to 4"


def load(demo: Demo) -> None:
    lake, fishery = demo.toya, demo.toya.fishery
    junes = [June(lake, year) for year in STUDY]
    sheets = [sheet for june in junes for sheet in june.sheets]
    add_sheets(fishery=fishery, drafts=sheets, channel=Channel.MAIL, actor=None)
    record_interviews(
        fishery=fishery, drafts=[each for june in junes for each in june.interviews()], actor=None
    )
    _settle(lake)
    landings = [
        DailyLanding(fishery=fishery, species=june.sockeye, date=day, number=fish)
        for june in junes
        for day, fish in zip(june.dates, june.commercial, strict=True)
        if fish
    ]
    add_records(records=landings, actor=None)
    # The study recorded no conditions, and its catch rate falls week by week.
    IndexSettings.objects.create(
        fishery=fishery, use_water_temp=False, use_weather=False, use_wind=False, use_week=True
    )
    for june in junes:
        _add_counts(june)
    EarlierEstimate.objects.bulk_create(estimate for june in junes for estimate in _published(june))


def _settle(lake: Water) -> None:
    """Settle the matches as staff would have, and leave the last one for a visitor."""
    waiting = Interview.objects.waiting(lake.fishery)
    # A sheet that is freed may go on to look like another party's.
    while (alike := waiting.filter(reference="")).exists():
        settle_matches(fishery=lake.fishery, interviews=alike, same_trip=False, actor=None)
    earlier = waiting.exclude(pk__in=list(waiting.values_list("pk", flat=True)[:1]))
    settle_matches(fishery=lake.fishery, interviews=earlier, same_trip=True, actor=None)


def _add_counts(june: June) -> None:
    study, owner = june.study, {"fishery": june.lake.fishery, "season": june.lake.seasons[june.year, 1]}
    groups = [CountedGroup(name=name, angler_days=days, **owner) for name, days in study.counted]
    add_records(records=groups, actor=None)
    if study.day_licences:
        count = LicenceCount(day_licences=study.day_licences, season_licences=study.season_licences, **owner)
        add_records(records=[count], actor=None)
    holders, total = study.days_fished
    if holders:
        answers = share_out(total, [june.rng.uniform(0.65, 1.3) for _ in range(holders)])
        add_records(records=[DaysFished(days=days, **owner) for days in answers], actor=None)


def _published(june: June) -> Iterator[EarlierEstimate]:
    about = {"fishery": june.lake.fishery, "species": june.sockeye, "year": june.year, "source": SOURCE}
    for quantity in (Quantity.EFFORT, Quantity.CATCH_RATE, Quantity.TOTAL_CATCH):
        value, se = getattr(june.study, quantity)
        yield EarlierEstimate(quantity=quantity, value=value, se=se, **about)
    for quantity in (Quantity.POPULATION, Quantity.CATCHABILITY):
        value, lower, upper = getattr(june.study, quantity)
        yield EarlierEstimate(quantity=quantity, value=value, lower=lower, upper=upper, **about)
    yield EarlierEstimate(quantity=Quantity.ESCAPEMENT, value=june.study.escapement, **about)
