import io
from datetime import UTC, date, datetime
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from PIL import ExifTags, Image

from reporting.accounts.models import User
from reporting.fishery.models import Role
from reporting.sheets import limits, personal_data, photos, replies
from reporting.sheets.models import Photo, Sheet
from reporting.sheets.settling import void_sheet
from tests.support.licences import Shop
from tests.support.people import member
from tests.support.sheets import form_data

REPORT, VOLUNTARY = "/f/lake/report/", "/f/lake/voluntary/"
QUEUE = {"X-Creelbook-Queue": "1"}

pytestmark = pytest.mark.usefixtures("season", "charr")


@pytest.fixture
def _voluntary(fishery):
    fishery.takes_voluntary_reports = True
    fishery.save()


def sender(client):
    return client.get("/app/session/").json()["sender"]


def photo(size=(2000, 1000)):
    exif, jpeg = Image.Exif(), io.BytesIO()
    exif[ExifTags.IFD.GPSInfo] = {
        ExifTags.GPS.GPSLatitudeRef: "N",
        ExifTags.GPS.GPSLatitude: (43.0, 16.0, 0.0),
    }
    exif[ExifTags.Base.Orientation] = 6
    Image.new("RGB", size, "teal").save(jpeg, "JPEG", exif=exif, comment="secret spot")
    return SimpleUploadedFile("fish.jpg", jpeg.getvalue())


def test_a_sheet_at_dawn_in_japan_has_japans_date(client_of, angler, monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2024, 6, 1, 21, 30, tzinfo=UTC))
    client = client_of(angler)
    offered = client.get(REPORT).context["form"]["date"].value()
    client.post(REPORT, form_data(date=offered))
    assert list(Sheet.objects.values_list("date", "flags")) == [(date(2024, 6, 2), [])]


def test_the_plain_form_is_answered_with_what_higher_apps_say(as_angler, angler, charr, monkeypatch):
    monkeypatch.setattr(replies, "ANSWERS", [lambda sheet: [replies.Reply("Red 42", "Tagged in May")]])
    page = as_angler.post(REPORT, form_data({"species": charr.pk, "released": 2}), follow=True)
    assert "Tagged in May" in page.text
    assert list(Sheet.objects.values_list("angler", "channel")) == [(angler.pk, "phone")]


def test_asking_for_more_lines_sends_nothing(as_angler, charr):
    page = as_angler.post(REPORT, form_data({"species": charr.pk, "released": 2}, more=""))
    assert len(page.context["form"].lines) == 5
    assert not Sheet.objects.exists()


def test_reporting_makes_a_signed_in_visitor_an_angler(client_of, fishery):
    visitor = User.objects.create_user("visitor@example.org")
    client_of(visitor).post(REPORT, form_data())
    assert fishery.memberships.get(user=visitor).role == Role.ANGLER


def test_one_anglers_queued_sheet_is_not_taken_from_another(as_angler, client_of, fishery):
    other = client_of(member(fishery, Role.ANGLER, "other@example.org"))
    reply = other.post(REPORT, form_data(sender=sender(as_angler)), headers=QUEUE)
    assert reply.json() == {"status": "sign_in"}
    assert not Sheet.objects.exists()


def test_a_tickets_voided_sheet_does_not_come_back_when_the_phone_sends_it_again(
    client, fishery, open_season
):
    shop = Shop(fishery)
    ticket = shop.sell()
    url = shop.url("sheet", ticket.secret, shop.today)
    data = form_data(uuid=ticket.days.get().sheet_uuid, version=uuid4())
    client.post(url, data, headers=QUEUE)
    void_sheet(sheet=Sheet.objects.get(), actor=None)
    assert "voided" in client.post(url, data, headers=QUEUE).json()["messages"][0]
    assert not Sheet.objects.counted().exists()
    # A kept page still has the old UUID, and what is newly written on it is the ticket's new sheet.
    client.post(url, data | {"version": uuid4()}, headers=QUEUE)
    assert Sheet.objects.counted().count() == 1


def test_there_are_no_voluntary_reports_unless_the_fishery_takes_them(client):
    assert client.post(VOLUNTARY, form_data()).status_code == 404
    assert "/accounts/" in client.post(REPORT, form_data()).url


@pytest.mark.usefixtures("_voluntary")
class TestVoluntaryReports:
    def test_are_marked_and_shown_again_only_to_their_sender(self, client):
        url = client.post(VOLUNTARY, form_data()).url
        assert Sheet.objects.get().channel == "voluntary"
        assert (client.get(url).status_code, Client().get(url).status_code) == (200, 302)

    def test_stay_nobodys_when_someone_signs_in_before_they_are_sent(self, as_angler):
        as_angler.post(VOLUNTARY, form_data(sender=""), headers=QUEUE)
        assert list(Sheet.objects.values_list("angler", "saved_by")) == [(None, None)]

    def test_cannot_change_an_anglers_sheet(self, client, as_angler):
        data = form_data()
        as_angler.post(REPORT, data)
        assert client.post(VOLUNTARY, data | {"replaces": data["uuid"], "anglers": 9}).status_code == 403

    def test_are_rate_limited_by_address(self, client, monkeypatch):
        monkeypatch.setattr(limits, "SENDINGS_AN_HOUR", 2)
        monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2024, 6, 3, tzinfo=UTC))
        codes = [client.post(VOLUNTARY, form_data(), headers=QUEUE).status_code for _ in range(3)]
        assert codes == [200, 200, 429]
        assert client.post(VOLUNTARY, form_data(), REMOTE_ADDR="127.0.0.2").status_code == 302


def test_a_photo_is_stored_once_small_upright_and_without_its_location(as_angler):
    data = form_data()
    for _ in range(2):
        as_angler.post(REPORT, data | {"photos": photo()})
    jpeg = bytes(Photo.objects.get().jpeg)
    image = Image.open(io.BytesIO(jpeg))
    assert (image.size, dict(image.getexif())) == ((640, 1280), {})
    assert b"secret spot" not in jpeg


def test_only_its_sender_and_staff_see_a_photo(as_angler, as_staff, client, client_of, fishery):
    own = as_angler.post(REPORT, form_data(photos=photo((20, 20)))).url
    stored = Photo.objects.get()
    own, staffs = f"{own}?photo={stored.pk}", f"{stored.sheet.get_absolute_url()}photos/{stored.pk}/"
    assert as_angler.get(own).content == as_staff.get(staffs).content == bytes(stored.jpeg)
    other = client_of(member(fishery, Role.ANGLER, "other@example.org"))
    codes = [each.get(url).status_code for each in (other, client) for url in (own, staffs)]
    assert codes == [404, 403, 302, 302]


def test_photos_past_the_limits_are_refused_with_the_cause(as_angler, monkeypatch):
    monkeypatch.setattr(photos, "MOST_MEGAPIXELS", 1)
    for sent, cause in [
        (SimpleUploadedFile("fish.jpg", b"<svg/>"), "not a JPEG"),
        (photo(), "megapixels"),
        ([photo((9, 9)) for _ in range(5)], "at most 4 photos"),
    ]:
        assert cause in as_angler.post(REPORT, form_data(photos=sent)).text
    assert not Sheet.objects.exists()


def test_erasing_a_person_keeps_their_catch_unnamed(as_angler, angler, charr):
    User.objects.filter(pk=angler.pk).update(name="Angler 12")
    data = form_data({"species": charr.pk, "released": 2}, note="my spot")
    as_angler.post(REPORT, data | {"photos": photo((20, 20))})
    as_angler.post(REPORT, data | {"replaces": data["uuid"], "version": uuid4(), "hours": 3})
    [held] = personal_data.download(angler)
    assert (held["name"], len(held["photos"]), len(held["earlier_versions"])) == ("Angler 12", 1, 1)
    personal_data.erase(angler)
    sheet = Sheet.objects.get()
    old = sheet.earlier_versions.get().content
    assert {sheet.name, sheet.note, old["name"], old["note"]} == {""}
    assert (sheet.angler, sheet.photos.count(), sheet.lines.get().caught) == (None, 0, 2)


def test_the_installed_app_never_opens_another_site(client):
    assert client.get("/app.webmanifest?from=//example.org/").json()["start_url"] == "/app/"
    assert "example.org" not in client.get("/app/?from=https://example.org/").context["installed_from"]
