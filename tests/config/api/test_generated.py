"""Schemathesis sends every route requests made from the schema, sound and broken, in this process.

API_EXAMPLES=50 makes a deep run, with new requests each time.
"""

import os

import hypothesis
import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from schemathesis import GenerationMode, checks

from config.api_reference import openapi
from config.wsgi import application
from reporting.accounts.tokens import issue_token

DEEP = int(os.environ.get("API_EXAMPLES", 0))
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def water(water):
    water.fill()
    # As Django's own test client does, so that requests see the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield water
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def aim(case, water, tag, known):
    """Put real keys in place of made-up ones, so that the request gets past "not found"."""
    key = water.ids.get(tag)
    real = {"slug": water.fishery.slug} | dict.fromkeys(("id", "number", "uuid"), key)
    if case.method == "PUT" and "uuid" in case.path_parameters:
        del real["uuid"]
    case.path_parameters = {name: real.get(name, value) for name, value in case.path_parameters.items()}
    parts = [case.body]
    for part in parts:
        if isinstance(part, dict):
            part.update({name: known[name] for name in known if type(part.get(name)) is type(known[name])})
            parts += part.values()
        elif isinstance(part, list):
            parts += part


@pytest.mark.services
def test_no_request_gives_a_server_error_or_a_reply_that_breaks_the_schema(water, subtests):
    known = {"species": "smelt", "zone": "bay", "product": "day"}
    known |= {"season": water.ids["seasons"], "study": water.ids["studies"]}
    # The in-process client asks for gzip and cannot read it.
    headers = {"Authorization": f"Bearer {issue_token(user=water.manager)}", "Accept-Encoding": "identity"}
    schema = schemathesis.openapi.from_dict(openapi())
    schema.app = application
    modes = list(GenerationMode) if DEEP else [GenerationMode.POSITIVE]
    statuses = set()

    def exercise(operation, mode):
        @hypothesis.settings(
            max_examples=DEEP or 2,
            derandomize=not DEEP,
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(operation.as_strategy(generation_mode=mode))
        def send(case):
            aim(case, water, operation.tags[0], known)
            with transaction.atomic():
                statuses.add(case.call_and_validate(headers=headers, checks=CHECKS).status_code)
                transaction.set_rollback(True)

        send()

    for found in schema.get_all_operations():
        for mode in modes:
            with subtests.test(f"{found.ok().label} {mode.value}"):
                exercise(found.ok(), mode)
    assert statuses >= {200, 201, 202, 204, 400, 409}
