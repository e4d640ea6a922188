import pytest

from reporting.fishery.models import Zone
from tagging.models import HookingCount, PenTrial
from tests.support.sheets import fish, store
from tests.support.tagging import june, report, start_study, tag_many

PAGE = "/f/lake/tag-estimate/"


@pytest.fixture
def study(charr, season, zone):
    study = start_study(charr)
    tag_many(study, range(1, 101), zone=zone)
    store(charr.fishery, fish(charr, released=199), date=june(10))
    return study


def verdicts(response):
    [section] = [each for each in response.context["sections"] if each.title == "The five assumptions"]
    return [figure.value for figure in section.figures]


def test_with_no_study_the_page_says_what_to_do(as_staff, assess):
    assert "Start a study" in as_staff.get(PAGE).text
    assess()
    assert "Start a study" in as_staff.get(PAGE).text


def test_with_no_recapture_the_page_gives_only_a_lower_limit(as_staff, assess, study):
    assess()
    response = as_staff.get(PAGE)
    assert "Probably at least 5,390 Charr." in response.text
    assert "Population estimate" not in response.text


def test_the_page_opens_with_a_plain_sentence_and_an_old_run_opens_as_issued(as_staff, assess, study, charr):
    report(charr, "1")
    first = assess().run
    report(charr, "2")
    assess()
    assert "About 6,700 Charr; probably between 2,780 and 83,000." in as_staff.get(PAGE).text
    assert "About 10,000 Charr;" in as_staff.get(PAGE, {"run": first.pk}).text


def test_the_page_warns_of_tags_that_wait_for_review(as_staff, assess, study, charr):
    report(charr, "777")
    assess()
    assert "1 doubtful tag is left out" in as_staff.get(PAGE).text


@pytest.mark.parametrize(("tags_lost", "moved", "verdict"), [(0, True, "Supported"), (4, False, "In doubt")])
def test_the_assumptions_follow_their_evidence(
    as_staff, assess, study, charr, zone, tags_lost, moved, verdict
):
    assess()
    assert verdicts(as_staff.get(PAGE)) == [
        "Not tested",
        "Not tested",
        "Supported",
        "Not tested",
        "Not tested",
    ]
    ours = {"fishery": charr.fishery, "species": charr, "date": june(2)}
    PenTrial.objects.create(hours=24, tagged_fish=20, tags_lost=tags_lost, control_fish=20, **ours)
    place = Zone.objects.create(fishery=charr.fishery, name_en="Far bay") if moved else zone
    for number in "123":
        report(charr, number, zone_id=place.pk)
    assess()
    tags_last, _reported, _closed, mixing, _catchable = verdicts(as_staff.get(PAGE))
    assert (tags_last, mixing) == (verdict, verdict)


def test_a_species_with_no_study_has_its_deaths_on_their_own_page(as_staff, assess, trout, season):
    store(trout.fishery, fish(trout, released=100, kept=5))
    HookingCount.objects.create(fishery=trout.fishery, species=trout, date=june(2), caught=50, died=5)
    assess()
    text = as_staff.get(f"{PAGE}deaths/").text
    assert "Angling killed about 15 of the 105 Trout caught" in text
    assert "5 of 50 hooked fish died before release: 10%" in text


@pytest.mark.parametrize("released", [0, 1])
def test_hooking_deaths_are_missed_only_where_fish_were_released(as_staff, assess, trout, season, released):
    store(trout.fishery, fish(trout, released=released, kept=5))
    assess()
    assert ("True deaths are probably higher" in as_staff.get(f"{PAGE}deaths/").text) == bool(released)


def test_hooking_counts_show_before_any_catch_is_reported(as_staff, assess, trout, season):
    HookingCount.objects.create(fishery=trout.fishery, species=trout, date=june(2), caught=50, died=5)
    assess()
    assert "5 of 50 hooked fish died" in as_staff.get(f"{PAGE}deaths/").text


def test_anglers_do_not_see_the_dashboard(as_angler):
    assert {as_angler.get(PAGE + tab).status_code for tab in ("", "deaths/")} == {403}
