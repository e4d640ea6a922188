"""Every route, as every visitor."""

import json
from urllib.parse import urlsplit

import pytest
from django.urls import URLResolver, get_resolver, resolve

from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import Fishery
from reporting.imports.kind import all_kinds
from tests.support.api import INTERVIEW, SHEET
from tests.whole import routes
from tests.whole.markers import ELEMENT
from tests.whole.routes import PUBLIC, ROUTES, STAFF, VISITORS

POLICY = {
    "default-src 'self'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    "form-action 'self' https://checkout.stripe.com",
}
# A refused request still leaves a session, a count against a limit, or the day a token was last used.
BOOKKEEPING = {"django_session", "creelbook_cache", "core_ratecount", "accounts_apitoken"}
# A PUT with these makes the record if it is not there, so an empty one proves nothing.
BODIES = {"sheets": SHEET, "interviews": INTERVIEW}


def patterns(resolver, prefix=""):
    for each in resolver.url_patterns:
        route = prefix + str(each.pattern).removeprefix("^")
        yield from patterns(each, route) if isinstance(each, URLResolver) else [route]


def is_refused(response):
    to_sign_in = urlsplit(response.get("Location", "")).path in ("/accounts/login/", "/accounts/login/code/")
    return to_sign_in or response.status_code in (401, 403, 404)


def ask(world, visitor, method, url):
    body = BODIES.get(url.split("/")[-3], {}) if method == "PUT" else {}
    return world.ask(visitor, method, url, body=json.dumps(body))


def faults_of(response, *, allowed):
    if is_refused(response) == allowed or response.status_code == 405:
        yield f"answers {response.status_code} {response.get('Location', '')}"
    if not allowed and (changed := response.tables_changed - BOOKKEEPING):
        yield f"writes to {changed}"
    if set(response.get("Content-Security-Policy", "").split("; ")) != POLICY:
        yield "lacks the content security policy"
    if response.get("Referrer-Policy") != "strict-origin":
        yield "lets its path out in a referrer"


def test_the_table_knows_every_route_method_and_kind_of_record(world):
    matches = [(route, resolve(urlsplit(world.url(route)).path)) for route in ROUTES]
    assert {match.route for _route, match in matches} == set(patterns(get_resolver()))
    for route, match in matches:
        if route.path.startswith("{api}"):
            view = match.func.cls(**match.func.initkwargs)
            assert set(view.allowed_methods) - {"HEAD", "OPTIONS"} == set(route.methods), route.path
    assert set(LEDGERS) == {*routes.STAFF_LEDGERS, *routes.SETTINGS, *routes.SINGLE_SETTINGS}
    assert set(all_kinds()) == {
        match.kwargs["key"] for _route, match in matches if match.url_name == "export"
    }


@pytest.mark.parametrize("visitor", VISITORS)
def test_each_route_admits_those_it_should_and_no_others(world, visitor):
    faults = []
    for route in ROUTES:
        url = world.url(route)
        for method, who in route.methods.items():
            response = ask(world, visitor, method, url)
            faults += [f"{method} {url} {fault}" for fault in faults_of(response, allowed=visitor in who)]
        if "GET" not in route.methods and world.ask(visitor, "GET", url).tables_changed - BOOKKEEPING:
            faults.append(f"GET {url} does what only a POST should")
    assert not faults, "\n".join(faults)


def test_a_record_is_not_found_under_another_fisherys_name(world):
    faults = []
    for route in ROUTES:
        url = world.url(route, "river")
        if url == world.url(route):
            continue
        names_a_record = urlsplit(route.path.replace("{today}", "")).path.count("{") > 1
        for method in route.methods if names_a_record else route.methods.keys() & {"GET"}:
            response = ask(world, "outsider", method, url)
            # The link in an old mail says that the mails have stopped, and an unused UUID makes a new record.
            is_harmless = "/stop/" in url or response.status_code == 201
            if names_a_record and not (is_refused(response) or is_harmless):
                faults.append(f"{method} {url} answers {response.status_code}")
            if names_a_record and response.status_code != 201 and response.tables_changed - BOOKKEEPING:
                faults.append(f"{method} {url} writes to {response.tables_changed}")
            if ELEMENT.encode() + b"&gt;" in response.body or f"<{ELEMENT}>".encode() in response.body:
                faults.append(f"{method} {url} shows the lake's records")
    assert not faults, "\n".join(faults)


def test_a_private_fisherys_open_pages_are_for_its_members(world):
    Fishery.objects.update(is_public=False)
    for route in PUBLIC:
        for method in route.methods:
            for visitor in ("stranger", "outsider"):
                assert world.ask(visitor, method, world.url(route)).status_code == 404, route.path
        assert world.ask("angler", "GET", world.url(route)).status_code == 200, route.path


def test_staff_with_no_authenticator_reach_nothing_of_a_fishery_that_asks_for_one(world):
    Fishery.objects.update(requires_totp=True)
    for route in ROUTES:
        for method in (method for method, who in route.methods.items() if who == STAFF):
            response = ask(world, "staff", method, world.url(route))
            sent_to_set_up = response.get("Location") == "/accounts/2fa/totp/activate/"
            assert sent_to_set_up or response.status_code == 403, (method, route.path)
    assert world.ask("manager", "GET", "/f/lake/sheets/").status_code == 200


def test_a_wrong_secret_opens_nothing(world):
    world.ids |= dict.fromkeys(("ticket", "story", "invited"), "x" * 32)
    for route in routes.BY_SECRET:
        for method in route.methods if "x" * 32 in world.url(route) else ():
            assert world.ask("manager", method, world.url(route)).status_code == 404, route.path
