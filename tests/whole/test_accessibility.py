"""Every page on a 360 px phone: in English and the light scheme, and in Japanese and the dark one."""

import pytest

from reporting.fishery.first_run import setup_link
from tests.support.browser import accessibility_faults
from tests.support.people import PASSWORD
from tests.whole.reading import english_in
from tests.whole.routes import PAGES

pytestmark = pytest.mark.browser
SHARES = 3
looks = pytest.mark.parametrize(("language", "scheme"), [("en", "light"), ("ja", "dark")])


@looks
@pytest.mark.parametrize("share", range(SHARES))
def test_no_page_fails_wcag_or_scrolls_sideways(visit, world, share, language, scheme):
    faults = []
    for route in PAGES[share::SHARES]:
        page = visit(route.viewer, world.url(route), language, scheme)
        faults += [f"{route.path} {fault}" for fault in accessibility_faults(page)]
    assert not faults, "\n".join(faults)


@looks
def test_nor_do_the_steps_of_signing_in_or_the_error_pages(visit, world, language, scheme):
    faults = []

    def check(page, path):
        page.wait_for_url(f"**{path}")
        faults.extend(f"{path} {fault}" for fault in accessibility_faults(page))
        faults.extend(english_in(page.content()) if language == "ja" else ())

    def send(path, **fields):
        page = visit("stranger", path, language, scheme)
        for name, value in fields.items():
            page.fill(f"main [name={name}]", value)
        with page.expect_navigation():
            page.press(f"main [name={name}]", "Enter")
        return page

    email = world.people["manager"].email
    check(send("/accounts/login/", login=email, password="wrong"), "/accounts/login/")
    check(send("/accounts/login/", login=email, password=PASSWORD), "/accounts/2fa/authenticate/")
    check(send("/accounts/login/code/", email=email), "/accounts/login/code/confirm/")
    check(visit("stranger", world.reset_link(), language, scheme), "/*-set-password/")
    check(visit("angler", "/f/lake/settings/", language, scheme, status=403), "/settings/")
    check(visit("stranger", "/nothing/", language, scheme, status=404), "/nothing/")
    assert not faults, "\n".join(faults)


@looks
def test_nor_does_the_first_page_of_a_new_installation(browse, language, scheme):
    page = browse(locale=language, color_scheme=scheme)
    assert page.goto(setup_link()).status == 200
    assert not accessibility_faults(page)
