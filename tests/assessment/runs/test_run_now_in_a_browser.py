import pytest
from playwright.sync_api import expect

from assessment.runs.tasks import start_runs
from tests.support.browser import accessibility_faults


@pytest.mark.browser
def test_run_now_shows_its_progress_and_then_the_results(browse, staff, charr, counts):
    page = browse(staff)
    page.goto("/f/lake/verdict/")
    page.get_by_role("button", name="Run now").click()
    expect(page.get_by_role("progressbar", name="Waiting to start")).to_be_visible(timeout=60_000)
    assert accessibility_faults(page) == []
    start_runs()
    expect(page.get_by_role("heading", name="Charr Uncertain")).to_be_visible(timeout=60_000)
