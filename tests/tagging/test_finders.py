import re

import pytest

from reporting.accounts.personal_data import HOLDINGS
from reporting.core.models import OutgoingMail
from reporting.sheets.replies import replies_to
from tagging.matching import match_recaptures
from tagging.models import Follower
from tagging.stories import story_of
from tests.support.tagging import june, report, tag


@pytest.fixture
def found(study, charr, zone):
    tag(study, "0042", zone=zone, length_mm=270)
    return report(charr, "42", june(5), zone_id=zone.pk)


def follow(client, recapture, email="finder@example.org", **request):
    return client.post(story_of(recapture).url, {"email": email}, **request)


def test_a_tag_return_is_answered_with_the_fishs_story(found, charr, south):
    [reply] = replies_to(report(charr, "42", june(21), zone_id=south.pk, length_mm=278).sheet)
    assert reply.text == (
        "Red 0042 was tagged on 1 Jun 2024 at North bay. It was then 270 mm long. "
        "It was caught 20 days after it was tagged. It had moved about 1.1\xa0km. It has grown 8 mm."
    )


def test_a_fish_caught_on_the_day_of_its_tagging_has_not_grown(found, charr):
    story = story_of(report(charr, "42", june(1), length_mm=278))
    assert story.text.endswith("It was then 270 mm long. It was caught again that same day.")


def test_a_held_or_unread_tag_is_given_no_fishs_story(found, charr, trout):
    assert story_of(report(trout, "42")).text.startswith("This tag does not match our records yet.")
    assert story_of(report(charr, "")).text.startswith("We cannot tell which fish this was")


def test_the_story_shows_no_other_anglers_name_or_spot(client, found, charr, south):
    report(charr, "42", june(9), zone_id=south.pk, trip={"name": "Angler 12"})
    response = client.get(story_of(found).url)
    assert response.context["other_days"] == [june(9)]
    assert response.context["map"]["moves"] == []
    assert [zone["name"] for zone in response.context["map"]["zones"] if zone["note"]] == ["North bay"]
    assert "Angler 12" not in response.text


def test_a_story_opens_only_by_its_secret_in_its_own_fishery(client, found, other_fishery):
    assert client.get(f"/f/lake/your-fish/{found.pk}/").status_code == 404
    assert client.get(f"/f/river/your-fish/{found.secret}/").status_code == 404


def test_nobody_is_written_to_unless_they_asked(found, charr):
    report(charr, "42", june(9))
    assert not OutgoingMail.objects.exists()


def test_a_finder_who_asked_hears_once_of_each_later_catch_but_not_where(client, found, charr, south):
    follow(client, found)
    report(charr, "42", june(3))
    report(charr, "42", june(21), zone_id=south.pk, length_mm=280, trip={"name": "Angler 12"})
    report(charr, "42", june(21))
    match_recaptures(found.fishery)
    mail = OutgoingMail.objects.get()
    assert (mail.to, mail.subject) == ("finder@example.org", "Your fish, Red 0042, has been caught again")
    assert "21 Jun 2024" in mail.body
    assert "It has grown 10 mm." in mail.body
    assert not re.search(r"South bay|Angler 12|\bkm\b", mail.body)


def test_the_link_in_the_mail_stops_it_but_only_when_confirmed(client, found, charr):
    follow(client, found)
    report(charr, "42", june(9))
    stop = re.search(r"/f/lake/\S+", OutgoingMail.objects.get().body)[0]
    client.get(stop)
    assert Follower.objects.exists()
    assert "no more messages" in client.post(stop, follow=True).text
    report(charr, "42", june(12))
    assert OutgoingMail.objects.count() == 1


def test_a_bad_address_and_a_dead_fish_cannot_be_followed(client, found, charr):
    assert "email" in follow(client, found, "not an address").context["form"].errors
    follow(client, report(charr, "42", june(9), kept=1))
    assert not Follower.objects.exists()


def test_a_person_downloads_and_erases_what_they_follow_and_the_catch_stays(client, found, angler):
    follow(client, found, angler.email.upper())
    holding = HOLDINGS["followed_fish"]
    assert [row["tag_number"] for row in holding.download(angler)] == ["42"]
    holding.erase(angler)
    assert not Follower.objects.exists()
    assert found.study.recaptures.count() == 1
