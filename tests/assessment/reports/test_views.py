import io
from zipfile import ZipFile

import pytest

from assessment.reports.models import IssuedReport
from assessment.runs.running import run_now
from reporting.fishery.models import Role, Species
from tests.support.people import member
from tests.support.reports import cells_of
from tests.support.sheets import store

PAGE = "/f/lake/reports/"
CHOICE = {"season": "2024-1", "language": "en", "kind": "xlsx"}
TERMS = {"publisher": "Lake office", "licence": "cc0", "country": "ｊｐ"}


def test_a_manager_makes_a_report_and_finds_it_again(as_manager, august_run):
    page = as_manager.post(PAGE, CHOICE, follow=True)
    as_manager.post(PAGE, CHOICE)
    address = IssuedReport.objects.get().get_absolute_url()
    assert page.text.count(f'href="{address}"') == 2
    download = as_manager.get(address)
    assert f"lake-2024-1-run{august_run.pk}-en.xlsx" in download["Content-Disposition"]
    assert 1234 in cells_of(download.getvalue())


def test_an_earlier_run_can_be_reported(as_manager, august_run, fishery):
    run_now(fishery)
    page = as_manager.post(f"{PAGE}?run={august_run.pk}", CHOICE, follow=True)
    assert IssuedReport.objects.get().run == august_run
    assert f"This is run {august_run.pk}" in page.text


def test_a_season_that_the_run_lacks_is_refused(as_manager, august_run):
    assert "season" in as_manager.post(PAGE, CHOICE | {"season": "1999-1"}).context["form"].errors


def test_before_the_first_run_the_page_says_what_to_do(as_manager):
    assert "A report is made from a run" in as_manager.post(PAGE, CHOICE).text
    assert as_manager.get(f"{PAGE}bundle/").status_code == 404


@pytest.mark.parametrize("path", ["", "1/", "bundle/", "darwin-core/"])
def test_staff_may_not_export(as_staff, path):
    assert as_staff.get(PAGE + path).status_code == 403


def test_another_fisherys_reports_and_runs_are_not_found(as_manager, august_run, other_fishery, client_of):
    as_manager.post(PAGE, CHOICE)
    outsider = client_of(member(other_fishery, Role.MANAGER))
    for path in (
        f"{IssuedReport.objects.get().pk}/",
        f"?run={august_run.pk}",
        f"bundle/?run={august_run.pk}",
    ):
        assert outsider.get(f"/f/river/reports/{path}").status_code == 404


def test_the_archive_is_streamed_on_the_terms_chosen(as_manager, fishery, charr):
    Species.objects.update(scientific_name="Salvelinus malma")
    store(fishery)
    response = as_manager.post(f"{PAGE}darwin-core/", TERMS)
    assert response.streaming
    events = ZipFile(io.BytesIO(response.getvalue())).read("event.txt")
    assert b"publicdomain/zero" in events
    assert b"\tJP\t" in events


@pytest.mark.parametrize(("field", "value"), [("licence", ""), ("country", "Japan"), ("email", "office")])
def test_bad_terms_are_named(as_manager, field, value):
    form = as_manager.post(f"{PAGE}darwin-core/", TERMS | {field: value}).context["form"]
    assert list(form.errors) == [field]


def test_an_archive_that_would_be_empty_is_refused_with_the_cause(as_manager, charr):
    page = as_manager.post(f"{PAGE}darwin-core/", TERMS).text
    assert "GBIF needs scientific names" in page
    assert "no scientific name: Charr" in page
    Species.objects.update(scientific_name="Salvelinus malma")
    assert "no catch sheets to export" in as_manager.post(f"{PAGE}darwin-core/", TERMS).text
