from base64 import b64encode

import pytest

from reporting.fishery.api.ledgers import Records
from tests.support.api import SHEET

BODIES = {
    "not JSON": ("{", 400, "parse_error"),
    "not UTF-8": (b'{"name_en": "\xff"}', 400, "parse_error"),
    "not a number": ('{"latitude": NaN}', 400, "parse_error"),
    "deep": ('{"outline": ' + "[" * 30 + "]" * 30 + "}", 400, "parse_error"),
    "deeper than the stack": ("[" * 100_000, 400, "parse_error"),
    "endless digits": ('{"position": ' + "9" * 5000 + "}", 400, "parse_error"),
    "a list": ("[]", 400, "invalid"),
    "oversized": ('{"name_en": "' + "a" * 2_700_000 + '"}', 413, "too_large"),
}
VALUES = [
    ("name_ja", r'"a\u0000"'),
    ("name_ja", r'"\ud800"'),
    ("outline", r'{"note\u0000": 1}'),
    ("latitude", "1e999"),
    ("position", "9" * 30),
    ("position", "40000"),
    ("postion", "1"),
]


def post_zone(water, body, kind="application/json"):
    return water.client.post(water.root + "zones/", body, content_type=kind)


@pytest.mark.parametrize("case", BODIES)
def test_a_body_that_cannot_be_read_has_its_code(water, case):
    body, status, code = BODIES[case]
    response = post_zone(water, body)
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert response.json()["message"]


@pytest.mark.parametrize(("name", "value"), VALUES)
def test_a_value_that_cannot_be_stored_is_named(water, name, value):
    reply = post_zone(water, f'{{"name_en": "Bay", "{name}": {value}}}').json()
    assert (reply["code"], list(reply["fields"])) == ("invalid", [name])


def test_a_body_must_be_sent_as_json(water):
    assert post_zone(water, "name_en=Bay", "text/plain").json()["code"] == "unsupported_media_type"


def test_a_nested_fault_is_named_by_its_path(water):
    sheet = SHEET | {"catches": [{"species": "a"}, {"species": "a", "kept": -1}]}
    reply = water.send("put", "sheets/00000000-0000-0000-0000-000000000001/", sheet, 400)
    assert list(reply["fields"]) == ["catches.1.kept"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("cursor", "é"),
        ("cursor", b64encode(b"p=fish").decode()),
        ("cursor", b64encode(b"p=" + b"9" * 30).decode()),
        ("study", "9" * 30),
        ("zone", "a\x00"),
        ("date_from", "June"),
    ],
)
def test_a_bad_cursor_or_filter_is_named(water, name, value):
    assert list(water.send("get", "releases/", {name: value}, 400)["fields"]) == [name]


@pytest.mark.parametrize("path", ["nothing/", "zones", "zones/x/", f"zones/{'9' * 30}/", "zones/%00/"])
@pytest.mark.parametrize("method", ["get", "delete"])
def test_an_unknown_route_or_record_is_not_found(water, method, path):
    assert water.send(method, path, status=404)["code"] == "not_found"


def test_a_method_that_a_route_lacks_is_refused(water):
    assert water.send("delete", "zones/", status=405)["code"] == "method_not_allowed"


def test_a_fault_on_the_server_is_logged_and_answered_in_the_same_shape(water, monkeypatch, caplog):
    monkeypatch.setattr(Records, "list", lambda *args, **kwargs: 1 / 0)
    water.client.raise_request_exception = False
    assert water.send("get", "zones/", status=500)["code"] == "server_error"
    assert caplog.text.count("ZeroDivisionError") == 1
