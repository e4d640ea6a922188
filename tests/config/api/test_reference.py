import re

import pytest
from django.core.management import call_command

from reporting.core.schema import ERRORS
from tests.support.api import operations
from tests.support.browser import accessibility_faults


def test_the_schema_is_valid_openapi_and_draws_no_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "conditions_create" in (tmp_path / "schema.yaml").read_text()


def test_anyone_may_read_the_schema_and_it_asks_for_a_token(client):
    schema = client.get("/api/schema/", headers={"Accept": "application/vnd.oai.openapi"}).json()
    assert schema["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
    assert all(each["security"] == [{"token": []}] and each["summary"] for *_route, each in operations())


def test_the_pages_show_every_route(client):
    links = re.findall(r'href="(/api/docs/[\w-]+/)"', client.get("/api/docs/").text)
    pages = "".join(client.get(link).text for link in links)
    assert not [each for *_route, each in operations() if f'id="{each["operationId"]}"' not in pages]
    assert all(text in pages for text in ("catches[].kept", "day_full", "results[].estimates.*.lower"))
    assert client.get("/api/docs/nothing/").status_code == 404


def test_the_manual_names_every_error_code(settings):
    manual = (settings.PACKAGE_DIR.parent / "docs" / "api.md").read_text()
    assert not [code for codes in ERRORS.values() for code in codes if f"`{code}`" not in manual]


@pytest.mark.browser
def test_the_reference_is_accessible_on_a_phone(browse):
    page = browse()
    page.goto("/api/docs/")
    assert accessibility_faults(page) == []
    page.get_by_role("link", name="interviews", exact=True).click()
    page.get_by_text("Reply: 200, 201").click()
    assert accessibility_faults(page) == []
