"""The world's free text is all markers. Whatever shows it must show it as it was typed."""

import csv
import io
import json
import re
from html import escape
from urllib.parse import parse_qs, urljoin, urlsplit
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from django.apps import apps

from assessment.reports.issuing import issue_report
from assessment.reports.models import Kind
from assessment.runs.models import Run
from reporting.core.delivery import deliver_due_mail
from reporting.fishery.models import Season
from tests.support.reports import cells_of, pdf_pages
from tests.whole.markers import ELEMENT, MARKER, PARTS, free_text_fields, our_models
from tests.whole.reading import Page
from tests.whole.routes import DASHBOARDS, PAGES, ROUTES

SHOWN = " ".join(MARKER.split())
MAPS = ["{f}/tagging/map/?study={studies}", "{f}/your-fish/{story}/"]
both_languages = pytest.mark.parametrize("language", ["en", "ja"])


def html_faults(html):
    page = Page(html)
    if any(tag == ELEMENT for tag, _attributes in page.elements):
        yield "text became an element"
    for text, around in page.texts:
        tag, attributes = around[-1] if around else ("", {})
        if tag == "script" and attributes.get("type") != "application/json":
            yield "text became a script"
        elif tag == "script":
            json.loads(text)
        elif re.search(rf"&(lt|gt|quot|#x27);|\+z\(\)\+' 49|<{ELEMENT}></", text):
            yield f"text was changed to {text.strip()[:60]!r}"


def formulas_in(content, delimiter=","):
    """`="0042"` is how Creelbook itself keeps a number's zeros."""
    rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter)
    return [cell for row in rows for cell in row if re.match(r'\s*=(?!"[\w/-]+"$)', cell)]


def test_the_checks_notice_a_marker_that_nothing_guards():
    assert list(html_faults(f'<p title="{MARKER}">')) == ["text became an element", "text became a script"]
    assert list(html_faults(escape(escape(MARKER))))
    assert not list(html_faults(escape(MARKER)))
    assert formulas_in(PARTS[0].encode())


def test_the_world_holds_every_kind_of_record_and_marks_its_text(world):
    assert {model for model in our_models() if not model.objects.exists()} <= {
        apps.get_model("core.RateCount")
    }
    for model in our_models():
        for field in free_text_fields(model):
            assert model.objects.filter(**{f"{field.name}__contains": PARTS[0]}).exists(), field


@both_languages
def test_pages_show_it_as_text(world, language):
    faults = []
    for route in PAGES:
        response = world.ask(route.viewer, "GET", world.url(route), language)
        assert response.status_code == 200, route.path
        faults += [f"{route.path} {fault}" for fault in html_faults(response.text)]
        if route.path.startswith("{f}"):
            assert f"&lt;{ELEMENT}&gt;" in response.text, route.path
    assert not faults, "\n".join(faults)


def test_every_download_that_a_page_offers_is_in_the_table_and_holds_no_formula(world):
    def download(url):
        return urlsplit(url).path, parse_qs(urlsplit(url).query).get("download")

    listed, marked = [download(world.url(route)) for route in ROUTES], 0
    for route in PAGES:
        url = world.url(route)
        links = [urljoin(url, link) for link in Page(world.ask(route.viewer, "GET", url).text).links()]
        offered = [link for link in links if "download=" in link]
        if route.path.partition("?")[0] not in [path.partition("?")[0] for path in DASHBOARDS]:
            assert all(download(link) in listed for link in offered), offered
            continue
        assert offered, f"{route.path} has no results"
        assert world.ask("angler", "GET", offered[0]).status_code == 403
        for link in (link for link in offered if link.endswith(".csv")):
            response = world.ask("staff", "GET", link)
            assert (response.status_code, formulas_in(response.body)) == (200, []), link
            marked += ELEMENT.encode() in response.body
    assert marked


def test_no_csv_holds_a_formula(world):
    marked = 0
    for route in (route for route in ROUTES if "csv" in route.path):
        response = world.ask("angler" if "logbook" in route.path else "manager", "GET", world.url(route))
        assert (response.status_code, formulas_in(response.body)) == (200, []), route.path
        marked += ELEMENT.encode() in response.body
    assert marked > 20


def test_the_archives_hold_no_formula_and_no_new_element(world, client_of):
    client, terms = client_of(world.people["manager"]), {"publisher": MARKER, "licence": "cc0"}
    for response in (
        client.get("/f/lake/reports/bundle/"),
        client.post("/f/lake/reports/darwin-core/", terms),
    ):
        archive = ZipFile(io.BytesIO(response.getvalue()))
        files = {name: archive.read(name) for name in archive.namelist()}
        assert any(ELEMENT.encode() in content for content in files.values())
        for name, content in files.items():
            if name.endswith(".xml"):
                assert ElementTree.fromstring(content).find(f".//{{*}}{ELEMENT}") is None
            elif name.endswith((".csv", ".txt")) and "README" not in name:
                assert not formulas_in(content, "\t" if name.endswith(".txt") else ","), name


def test_the_workbook_holds_it_as_text(world):
    content = world.ask("manager", "GET", f"/f/lake/reports/{world.ids['report']}/").body
    archive = ZipFile(io.BytesIO(content))
    assert not [name for name in archive.namelist() if re.search(rb"<f[ >]", archive.read(name))]
    assert any(SHOWN in " ".join(str(cell).split()) for cell in cells_of(content))


def test_the_pdf_prints_it(world):
    run, season = Run.objects.get(pk=world.ids["run"]), Season.objects.get(pk=world.ids["seasons"])
    pages = pdf_pages(issue_report(run=run, season=season, language="en", kind=Kind.PDF).content)
    # The report sets every apostrophe as a curly one.
    assert "".join(MARKER.split()) in "".join(pages).replace(" ", "").replace("’", "'")


def test_mails_keep_it_out_of_their_headers_and_markup(world, mailoutbox):
    deliver_due_mail()
    # A ticket, a reminder, a closing, a fish caught again, an invitation and an alert.
    assert len({mail.subject for mail in mailoutbox}) >= 6
    for mail in mailoutbox:
        assert "Bcc" not in mail.message()
        assert len(mail.recipients()) == 1
        assert PARTS[0] in mail.body
        assert "&lt;" not in mail.subject + mail.body
    [html] = [html for mail in mailoutbox for html, _type in mail.alternatives]
    assert not list(html_faults(html))


@pytest.mark.browser
def test_charts_and_maps_label_with_it(visit, world):
    labelled = {".chart svg": [], ".leaflet-container": []}
    for route in (route for route in PAGES if route.path in DASHBOARDS + MAPS):
        page = visit(route.viewer, world.url(route))
        if route.path in MAPS:
            page.locator(".leaflet-container", has_text=PARTS[0]).wait_for()
        for selector, paths in labelled.items():
            for drawn in page.locator(selector, has_text=PARTS[0]).all():
                paths.append(route.path)
                for mark in drawn.locator(".role-mark path").all()[:3]:
                    mark.dispatch_event("pointermove")
        assert not page.locator(f"{ELEMENT}, script:not([src], [type='application/json'])").count(), (
            route.path
        )
    assert all(labelled.values()), labelled
