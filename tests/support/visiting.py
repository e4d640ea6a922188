"""The demo in a browser, for scripts that look at it or time it."""

import re
import tempfile
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.browser import launch_options
from tests.support.processes import Installation

FIVE_FISH = [
    ("Miyabe charr", "20–30", "West shore"),
    ("Miyabe charr", "30–40"),
    ("Masu salmon", "30–40", "Kept"),
    ("Miyabe charr", "20–30"),
    ("Miyabe charr", "20–30", "It has a tag", "Red"),
]


@contextmanager
def demo_visits():
    """Load and serve a new demo, and yield `visit(role, device)`, which gives a signed-in page."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        demo = Installation(folder)
        password = re.search(r"password (\S+)", demo.run("demo", "--load-only").stdout)[1]
        try:
            _process, url = demo.serve()
            chromium = playwright.chromium.launch(**launch_options())

            def visit(role, device, **options):
                page = chromium.new_context(base_url=url, **device, **options).new_page()
                page.goto("/accounts/login/")
                page.fill("[name=login]", f"{role}@example.org")
                page.fill("[name=password]", password)
                with page.expect_navigation():
                    page.keyboard.press("Enter")
                return page

            yield visit
        finally:
            demo.stop()


def taps_for(page, fish):
    """The controls to tap, in order, to put these fish on the open sheet."""
    for species, *choices in fish:
        yield page.get_by_role("button", name=re.compile(f"^{species}")).first
        for choice in choices:
            yield page.locator(".fish-editor").get_by_label(choice, exact=True)
