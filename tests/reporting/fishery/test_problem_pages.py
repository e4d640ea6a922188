from django.test import Client
from django.utils import translation
from django.views.defaults import server_error


def test_a_private_water_is_not_named_to_a_stranger(client, fishery):
    fishery.is_public = False
    fishery.save()
    response = client.get("/f/lake/book/")
    assert (response.status_code, fishery.name in response.text) == (404, False)


def test_an_expired_form_says_that_nothing_was_saved(db):
    response = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert (response.status_code, "Nothing was saved" in response.text) == (403, True)


def test_an_address_that_is_not_set_names_the_setting(client, db):
    response = client.get("/", headers={"Host": "other.example.org"})
    assert (response.status_code, "CREELBOOK_URL" in response.text) == (400, True)


def test_a_server_error_needs_no_database_and_keeps_the_language(rf):
    with translation.override("ja"):
        assert '<html lang="ja">' in server_error(rf.get("/")).text
