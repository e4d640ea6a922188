import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reporting.fishery.models import Role
from tests.support.people import member
from tests.support.records import fresh
from tests.support.tagging import june, report, tag

LISTS = [f"/f/lake/tagging/{page}" for page in ("", "release/", "fish/", "recaptures/", "map/")]


def test_a_fishs_page_gives_its_days_at_large_growth_and_movement(as_staff, study, charr, zone, south):
    tagged = tag(study, "0042", zone=zone, length_mm=270)
    report(charr, "42", june(21), zone_id=south.pk, length_mm=276)
    response = as_staff.get(f"/f/lake/tagging/fish/{tagged.pk}/")
    assert (response.context["last"].days, response.context["measured"].growth_mm) == (20, 6)
    assert response.context["map"]["moves"] == [{"from": zone.centre, "to": south.centre, "fish": 1}]
    assert "Red 0042" in response.text
    assert "1.1\xa0km" in response.text


def test_search_finds_a_number_in_any_spelling_and_narrows_by_colour(as_staff, study, charr):
    red, blue = tag(study, "0042"), tag(study, "42", colour="blue")
    tag(study, "420")
    report(charr, "42")

    def found(**asked):
        return dict(as_staff.get("/f/lake/tagging/fish/", asked).context["rows"])

    assert found(number="４２") == {red: 1, blue: 0}
    assert found(number="42", colour="blue") == {blue: 0}
    assert found(recaptured="on") == {red: 1}


def test_staff_settle_a_doubtful_tag_from_the_review_queue(as_staff, study, charr):
    tag(study, "1")
    misread = report(charr, "77")
    assert "No release of this tag is recorded." in as_staff.get("/f/lake/review/").text
    address = f"/f/lake/tagging/recaptures/{misread.pk}/"
    assert as_staff.post(address, {"decision": "count", "queue": "1"}).url == "/f/lake/review/"
    assert fresh(misread).study == study
    assert "Doubtful tags" not in as_staff.get("/f/lake/review/").text
    assert len(as_staff.get(address).context["events"]) == 1
    assert as_staff.post(address, {"decision": "nonsense"}).status_code == 400


def test_a_tag_that_fits_no_study_cannot_be_counted(as_staff, study, charr):
    stranger = report(charr, "77", colour="pink")
    response = as_staff.post(f"/f/lake/tagging/recaptures/{stranger.pk}/", {"decision": "count"}, follow=True)
    assert "Enter its release first." in response.text
    assert fresh(stranger).is_waiting


@pytest.mark.parametrize("page", ["fish/", "recaptures/"])
def test_only_managers_download_and_the_zeros_survive(as_manager, as_staff, study, charr, page):
    tag(study, "00123")
    report(charr, "00123")
    address = f"/f/lake/tagging/{page}?download=csv"
    assert '"=""00123"""' in b"".join(as_manager.get(address).streaming_content).decode()
    assert as_staff.get(address).status_code == 403


def test_anglers_and_other_fisheries_staff_are_kept_out(as_angler, client_of, other_fishery, study, charr):
    own = [f"tagging/fish/{tag(study, '1').pk}/", f"tagging/recaptures/{report(charr, '1').pk}/"]
    outsider = client_of(member(other_fishery, Role.MANAGER))
    for address in LISTS + [f"/f/lake/{path}" for path in own]:
        assert (as_angler.get(address).status_code, outsider.get(address).status_code) == (403, 403)
    assert {outsider.get(f"/f/river/{path}").status_code for path in own} == {404}


def test_every_page_opens_with_no_records(as_staff):
    assert {as_staff.get(address).status_code for address in LISTS} == {200}


def test_pages_make_no_more_queries_for_more_fish(as_staff, study, charr, trout, zone, south):
    def queries(numbers):
        for number in map(str, numbers):
            tag(study, number, zone=zone)
            report(charr, number, zone_id=south.pk), report(trout, number)
        with CaptureQueriesContext(connection) as made:
            for address in [*LISTS, "/f/lake/review/"]:
                as_staff.get(address)
        return len(made)

    assert queries([1]) == queries(range(2, 6))
