from datetime import timedelta

import pytest

from assessment.dashboard.models import EarlierEstimate
from assessment.runs import jobs
from assessment.runs.jobs import Analysis, Facts, Job
from assessment.runs.results import Results
from assessment.runs.tasks import start_runs
from assessment.survey.analysis import MINIMUM
from assessment.tags.estimates import STUDY
from assessment.verdict.alerts import alert_text
from assessment.verdict.models import Alert, Answer, Standing, VerdictRules
from assessment.verdict.sections import verdict_sections
from assessment.verdict.wording import _abundance, verdicts
from reporting.surveys.models import LicenceCount


def answers(verdict):
    return [condition.answer for condition in verdict.conditions]


def add_job(*added):
    jobs.register(Analysis("added", "Added", 30, lambda fishery, results: added))


def test_three_times_yes_is_sound(lake):
    for year in range(2020, 2025):
        lake.season(year, killed=10, licences=55)
    verdict = lake.verdict()
    assert (verdict.standing, answers(verdict)) == (Standing.SOUND, [Answer.YES] * 3)


def test_too_few_records_are_uncertain(lake):
    lake.season(2024)
    verdict = lake.verdict()
    assert (verdict.standing, answers(verdict)) == (Standing.UNCERTAIN, [Answer.UNKNOWN] * 3)


@pytest.mark.parametrize(
    ("killed", "answer"),
    [
        ([40], Answer.YES),
        ([41], Answer.NO),
        ([90, 10, 10], Answer.YES),
        ([1, 1, 1, 1, 50, 50, 50], Answer.NO),
    ],
)
def test_impact_is_the_median_of_the_last_five_seasons(lake, killed, answer):
    for year, deaths in enumerate(killed, 2010):
        lake.season(year, killed=deaths)
    verdict = lake.verdict()
    assert answers(verdict)[0] == answer
    assert (verdict.standing == Standing.NEEDS_ACTION) == (answer == Answer.NO)


def test_a_practice_season_is_not_judged(lake):
    lake.season(2023, killed=10)
    lake.season(2024, killed=95, licences=500, is_practice=True)
    assert answers(lake.verdict())[:2] == [Answer.YES, Answer.UNKNOWN]


def test_a_sampled_season_is_judged_by_depletion_not_by_its_reported_deaths(lake, charr):
    season = lake.season(2024, killed=5, coverage="sample")
    assert answers(lake.verdict())[0] == Answer.UNKNOWN
    rows = [{"occasion": day, "catch": catch} for day, catch in enumerate([200, 161, 127, 103, 82])]
    add_job(Job("delury", {"main": rows}, species=charr, season=season))
    verdict = lake.verdict()
    assert answers(verdict)[0] == Answer.NO
    assert verdict.figures["impact"]["share"] == pytest.approx(0.67, abs=0.01)


@pytest.mark.parametrize(
    ("survey", "answer"),
    [
        (None, Answer.NO),
        ({"licence_rate_se": 0.05}, Answer.YES),
        ({"licence_rate_se": 0.2}, Answer.NO),
        ({"licence_rate_se": 0.05, "season_licences": 9}, Answer.NO),
    ],
)
def test_a_low_return_rate_is_made_good_only_by_a_whole_and_precise_survey(lake, charr, survey, answer):
    season = lake.season(2024, licences=100)
    if survey:
        options = {"day_licences": 100, "licence_rate": 0.5, "catch_rate": 2, "catch_rate_se": 0.1} | survey
        add_job(Job("survey", {}, options, species=charr, season=season))
    assert answers(lake.verdict())[1] == answer


def test_an_index_that_halves_needs_action(lake):
    for year, rate in enumerate([10, 10, 10, 10, 5], 2020):
        lake.season(year, rate=rate)
    verdict = lake.verdict()
    assert (verdict.standing, answers(verdict)[2]) == (Standing.NEEDS_ACTION, Answer.NO)
    assert "2024 was 50% below" in verdict.conditions[2].reason


def test_a_deep_fall_that_chance_could_explain_is_not_called_holding(lake):
    for year, rate in enumerate([16, 4, 7, 2, 2], 2020):
        lake.season(year, rate=rate)
    verdict = lake.verdict()
    assert answers(verdict)[2] == Answer.UNKNOWN
    assert "may have halved" in verdict.sentence


def test_missing_sheets_do_not_make_the_impact_look_small(lake):
    lake.season(2024, killed=30, licences=100)
    impact = lake.verdict().figures["impact"]
    assert (impact["answer"], impact["share"]) == (Answer.NO, pytest.approx(0.6))


def test_a_return_rate_that_is_only_a_maximum_does_not_show_that_effort_is_known(lake, fishery):
    LicenceCount.objects.create(fishery=fishery, season=lake.season(2024), day_licences=0, season_licences=50)
    assert answers(lake.verdict())[1] == Answer.UNKNOWN


def test_a_return_rate_beside_the_limit_is_not_rounded_to_it(lake):
    lake.season(2024, licences=63)
    VerdictRules.objects.create(fishery=lake.fishery, least_return_rate=79)
    assert "79.4%; the rule asks for 79%" in lake.verdict().conditions[1].reason


def test_an_open_season_joins_the_trend_only_when_it_ends(lake, fishery):
    today = fishery.today()
    for year in range(today.year - 4, today.year):
        lake.season(year)
    lake.season(today.year, rate=2, starts_on=today, ends_on=today + timedelta(days=9))
    assert answers(lake.verdict())[2] == Answer.YES


def test_an_open_seasons_share_is_not_passed_off_as_the_whole_seasons(lake, fishery):
    today = fishery.today()
    lake.season(today.year - 1, killed=10)
    assert "still open" not in lake.verdict().conditions[0].reason
    lake.season(today.year, killed=1, starts_on=today, ends_on=today + timedelta(days=9))
    assert "still open" in lake.verdict().conditions[0].reason


def test_changing_the_rules_brings_a_new_verdict(lake, as_manager, fishery):
    lake.season(2024, killed=30)
    assert lake.verdict().standing == Standing.UNCERTAIN
    rules = {"impact_limit": "２５", "least_return_rate": 80, "most_effort_error": 30, "seasons": 5}
    as_manager.post("/f/lake/records/verdict-rules/", rules)
    start_runs()
    assert verdicts(Results.latest(fishery))[0].standing == Standing.NEEDS_ACTION
    page = as_manager.get("/f/lake/verdict/").text
    assert "The limit is 25%" in page
    assert "not a biological reference point" in page


@pytest.mark.parametrize(("upper", "is_rough"), [(474, True), (15, False)])
def test_an_abundance_with_a_vast_range_says_so(upper, is_rough):
    latest = {"year": 2024, "value": 6, "lower": 4, "upper": upper}
    assert ("many times this" in _abundance({"abundance": [latest], "earlier": []})) == is_rough


def test_earlier_estimates_stand_beside_the_latest_abundance(lake, fishery, charr):
    season = lake.season(2024)
    EarlierEstimate.objects.create(fishery=fishery, species=charr, year=1995, value=13_880)
    rows = [{"caught": 1000, "recaptured": 9, "marked_before": 200}]
    study = Facts(STUDY, {"id": 1, "window": []}, species=charr, season=season)
    add_job(Job("schnabel", {"main": rows}, species=charr, season=season), study)
    lake.verdict()
    [section] = verdict_sections(Results.latest(fishery))
    assert "About 20,000 fish in 2024" in section.sentence
    assert "13,900 (1995)" in section.sentence


def test_the_trends_link_opens_the_stage_that_fell(lake, charr, as_staff):
    for year in range(2020, 2025):
        lake.season(year)
    autumn = [day | {"catch": 5} if day["year"] == 2024 else day for day in lake.days]
    add_job(Job("cpue", {"main": autumn}, species=charr, stage=2))
    lake.verdict()
    assert f"/catch-rate/?species={charr.slug}&amp;stage=2" in as_staff.get("/f/lake/verdict/").text


@pytest.mark.parametrize("notices", [[], [MINIMUM]])
def test_a_population_from_part_of_the_catch_is_not_passed_off_as_whole(lake, charr, notices):
    season = lake.season(2024, coverage="sample")
    rows = [{"occasion": day, "catch": catch} for day, catch in enumerate([200, 161, 127, 103, 82])]
    add_job(Job("delury", {"main": rows}, {}, {"notices": notices}, species=charr, season=season))
    assert ("may well have been more" in lake.verdict().abundance) == bool(notices)


def test_a_water_with_no_records_is_pointed_to_its_next_steps(lake, as_manager):
    lake.verdict()
    assert "to judge yet" in as_manager.get("/f/lake/verdict/").text
    lake.season(2024)
    lake.verdict()
    assert "to judge yet" not in as_manager.get("/f/lake/verdict/").text


@pytest.mark.parametrize(("most_fish", "is_rough"), [(110, False), (5000, True)])
def test_a_share_that_may_be_within_the_limit_says_so(lake, charr, most_fish, is_rough):
    stock = {"population": 100, "population_lower": 90, "population_upper": most_fish}
    add_job(
        Job("deaths", {"main": [{"caught": 60, "kept": 60}]}, stock, species=charr, season=lake.season(2024))
    )
    impact = lake.verdict().conditions[0]
    assert impact.answer == Answer.NO
    for text in (impact.reason, alert_text(Alert.objects.get())):
        assert ("either side of the limit" in text) == is_rough
