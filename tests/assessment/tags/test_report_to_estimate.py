"""The main job, in a browser: an angler reports a tag, the task runs, and the manager's estimate changes."""

import re

import pytest
from playwright.sync_api import expect

from assessment.runs.tasks import start_runs
from tests.support.browser import DESKTOP, PHONE, accessibility_faults
from tests.support.lakes import lake_with_a_study

# 100 tags are at large. Yesterday's 299 fish held one; today's one fish is tagged.
BEFORE, AFTER = 299 * 100 / (1 + 1), (299 * 100 + 1 * 100) / (2 + 1)
# Only ends a test that hangs; a worker on a busy machine is slow to start.
PATIENCE_MS = 120_000


def report_red_42(phone):
    phone.goto("/f/lake/report/")
    phone.get_by_role("button", name=re.compile("^Charr")).tap()
    for choice in ("It has a tag", "Red"):
        phone.locator(".fish-editor").get_by_label(choice, exact=True).tap()
    phone.locator(".fish-editor").get_by_label("Tag number").fill("42")
    phone.get_by_role("button", name="Send 1 fish").tap()
    expect(phone.locator(".reply").first).to_contain_text("Red 0042 was tagged on", timeout=PATIENCE_MS)


def assess_and_expect(desk, population, work=lambda: None):
    desk.goto("/f/lake/tag-estimate/")
    desk.get_by_role("button", name="Run now").click()
    desk.wait_for_load_state()
    work()
    expect(desk.locator("dt:text-is('Population estimate') + dd")).to_have_text(
        f"{population:,.0f}", timeout=PATIENCE_MS
    )


@pytest.mark.browser
def test_a_reported_tag_changes_the_estimate(browse):
    angler, staff = lake_with_a_study()
    desk = browse(staff, DESKTOP)

    def work():
        desk.locator(".run-progress").wait_for()
        start_runs()

    assess_and_expect(desk, BEFORE, work)
    report_red_42(browse(angler))
    assess_and_expect(desk, AFTER, work)
    expect(desk.locator(".lead")).to_contain_text("About 10,000 Charr")
    desk.locator(".chart svg").first.wait_for()
    assert accessibility_faults(desk) == []


@pytest.mark.services
def test_a_reported_tag_changes_the_estimate_through_a_celery_worker(chromium, install, postgres, redis):
    site = install(DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url)
    _server, url = site.serve("--workers", 1)
    site.start("--app", "config", "worker", "--concurrency", 1, module="celery")
    sessions = site.python("from tests.support.lakes import *; print(*map(session_of, lake_with_a_study()))")
    with (
        chromium.new_context(base_url=url, **PHONE) as phone,
        chromium.new_context(base_url=url, **DESKTOP) as desk,
    ):
        for context, session in zip((phone, desk), sessions.split(), strict=True):
            name, _equals, value = session.partition("=")
            context.add_cookies([{"name": name, "value": value, "url": url}])
        dashboard = desk.new_page()
        assess_and_expect(dashboard, BEFORE)
        report_red_42(phone.new_page())
        assess_and_expect(dashboard, AFTER)
