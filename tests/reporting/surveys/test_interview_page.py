from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reporting.fishery.audit import history_of
from reporting.fishery.models import Role
from reporting.surveys.models import Interview
from tests.support.people import member
from tests.support.surveys import meet

LIST, NEW = "/f/lake/interviews/", "/f/lake/interviews/new/"


@pytest.fixture
def answers(charr, season):
    return {
        "uuid": uuid4(),
        "date": "2024-06-10",
        "site": "North slip",
        "anglers": "２",
        "licence": "day",
        "questionnaire": "False",
        "is_complete": "True",
        f"kept_{charr.pk}": "3",
        "fish0_species": charr.pk,
        "fish0_mm": "２７０",
        "fish0_g": "210",
    }


def test_an_interview_is_stored_and_the_next_keeps_its_date_and_place(as_staff, answers):
    reply = as_staff.post(NEW, answers)
    interview = Interview.objects.get()
    assert (interview.anglers, interview.licence, interview.questionnaire) == (2, "day", False)
    assert list(interview.catches.values_list("kept", "released")) == [(3, 0)]
    assert list(interview.fish.values_list("length_mm", "weight_g")) == [(270, 210)]
    assert reply.url == f"{NEW}?site=North+slip&date=2024-06-10"


def test_a_question_that_was_not_asked_is_not_a_no(as_staff, answers):
    as_staff.post(NEW, answers | {"licence": "", "questionnaire": ""})
    assert Interview.objects.values_list("licence", "questionnaire").get() == ("", None)


def test_a_visit_on_which_nobody_was_met_is_kept_but_is_no_party(as_staff, fishery):
    as_staff.post(NEW, {"uuid": uuid4(), "date": "2024-06-10", "anglers": 0, "is_complete": "True"})
    assert "Nobody was met" in as_staff.get(LIST).text
    assert not Interview.objects.parties(fishery).exists()


def test_sending_again_changes_nothing_even_after_a_correction_or_removal(as_staff, answers, fishery):
    url = f"{LIST}{answers['uuid']}/"
    assert [as_staff.post(NEW, answers).status_code for _ in range(2)] == [302, 302]
    as_staff.post(url, answers | {"anglers": 4})
    assert as_staff.post(NEW, answers).status_code == 302
    assert Interview.objects.get().anglers == 4
    as_staff.post(f"{url}remove/")
    assert as_staff.post(NEW, answers).status_code == 302
    assert not Interview.objects.standing(fishery).exists()


def test_a_form_reused_for_another_party_is_asked_about_and_then_stored(as_staff, answers):
    as_staff.post(NEW, answers)
    asked = as_staff.post(NEW, answers | {"anglers": 5})
    assert "already saved with other answers" in asked.text
    as_staff.post(NEW, answers | {"anglers": 5, "uuid": asked.context["form"]["uuid"].value()})
    assert sorted(Interview.objects.values_list("anglers", flat=True)) == [2, 5]


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"date": "2999-01-01"}, "up to today"),
        ({"anglers": "0"}, "give the number of anglers"),
        ({"anglers": "9" * 30}, "from 0 to 200 anglers"),
        ({"hours": "25"}, "from 0 to 24 hours"),
        ({"fish0_species": ""}, "Choose the species"),
        ({"fish0_g": "-1"}, "greater than or equal"),
        ({"notes": "x" * 501}, "at most 500"),
        ({"uuid": "?"}, "This form is damaged"),
    ],
)
def test_a_wrong_answer_is_named_and_nothing_typed_is_lost(as_staff, answers, wrong, cause):
    page = as_staff.post(NEW, answers | wrong).text
    assert cause in page
    assert 'value="North slip"' in page
    assert not Interview.objects.exists()


def test_measured_fish_must_be_among_the_catch(as_staff, answers, charr):
    assert (
        "More Charr were measured than caught" in as_staff.post(NEW, answers | {f"kept_{charr.pk}": ""}).text
    )


def test_an_odd_length_or_a_date_outside_every_season_is_stored_and_pointed_out(as_staff, answers):
    page = as_staff.post(NEW, answers | {"fish0_mm": "27", "date": "2024-08-01"}, follow=True).text
    assert "27 mm is an unusual length for Charr" in page
    assert "No season covers this date" in page
    assert Interview.objects.count() == 1


def test_a_ticket_check_fills_in_the_party_as_still_fishing(as_staff, charr):
    form = as_staff.get(NEW, {"licence": "season", "anglers": 3, "ticket": "41"}).context["form"]
    shown = [form[name].value() for name in ("licence", "anglers", "reference", "is_complete")]
    assert shown == ["season", "3", "41", "False"]


def test_a_correction_shows_the_old_answers_and_keeps_them_in_the_history(as_staff, answers, charr):
    as_staff.post(NEW, answers | {"notes": "Private"})
    interview = Interview.objects.get()
    form = as_staff.get(interview.get_absolute_url()).context["form"]
    assert [form[name].value() for name in (f"kept_{charr.pk}", "fish0_mm", "questionnaire")] == [
        3,
        270,
        False,
    ]
    as_staff.post(interview.get_absolute_url(), answers | {f"kept_{charr.pk}": 4})
    assert history_of(interview)[0].details == {
        "before": {"catches": "charr 3+0"},
        "after": {"catches": "charr 4+0"},
    }


def test_only_this_fisherys_staff_reach_an_interview(as_angler, client_of, other_fishery, charr):
    uuid, outsider = meet(charr).uuid, client_of(member(other_fishery, Role.MANAGER))
    for path in ("", "new/", f"{uuid}/", f"{uuid}/remove/", f"{uuid}/match/"):
        assert {client.post(LIST + path).status_code for client in (as_angler, outsider)} == {403}
    assert outsider.post(f"/f/river/interviews/{uuid}/remove/").status_code == 404


def test_the_list_is_filtered_by_date_and_costs_the_same_however_long(as_staff, charr):
    def queries():
        with CaptureQueriesContext(connection) as made:
            as_staff.get(LIST)
        return len(made)

    meet(charr, 1)
    few = queries()
    for fish in range(5):
        meet(charr, fish)
    assert queries() == few
    assert len(as_staff.get(LIST, {"date": "2024-06-10"}).context["page"].rows) == 6
    assert "No interviews here" in as_staff.get(LIST, {"date": "2024-06-11", "season": "x"}).text
