from uuid import uuid4

import pytest

from reporting.fishery.audit import history_of
from tagging.models import Examination, Release, Study
from tagging.numbering import next_number
from tests.support.records import fresh
from tests.support.tagging import june, report, tag

RELEASE = "/f/lake/tagging/release/"


def release_of(study, **typed):
    return {"uuid": uuid4(), "study": study.pk, "date": june(2), "colour": "red", "number": "0099"} | typed


@pytest.mark.parametrize(
    ("number", "following"), [("0099", "0100"), ("999", "1000"), ("A-07", "A-08"), ("07b", "08b"), ("", "")]
)
def test_the_next_number_is_printed_like_the_last(number, following):
    assert next_number(number) == following


def test_saving_a_release_keeps_the_place_and_counts_the_number_up(as_staff, study, zone):
    sent = release_of(study, zone=zone.pk, number="００９９", length_mm="２７０")
    form = as_staff.post(RELEASE, sent, follow=True).context["form"]
    stored = Release.objects.get()
    assert (stored.number, stored.length_mm, history_of(stored).count()) == ("0099", 270, 1)
    kept = [form[name].value() for name in ("date", "zone", "colour", "number", "length_mm")]
    assert kept == [june(2), zone.pk, "red", "0100", None]
    assert form["uuid"].value() != stored.uuid


def test_an_empty_form_tags_no_fish_and_an_odd_length_is_pointed_out(as_staff, study):
    assert "number" in as_staff.post(RELEASE, release_of(study, number="")).context["form"].errors
    assert "Unusual length" in as_staff.post(RELEASE, release_of(study, length_mm="27"), follow=True).text


def test_a_release_sent_twice_is_stored_once_and_succeeds_twice(as_staff, study):
    sent = release_of(study)
    answers = [as_staff.post(RELEASE, sent, headers={"X-Creelbook-Queue": "1"}).json() for _ in range(2)]
    assert answers == [{"status": "sent", "messages": ["Saved: Red 0099"]}] * 2
    assert Release.objects.count() == 1


def test_a_tag_that_is_on_a_living_fish_is_asked_about(as_staff, study):
    tag(study, "99")
    refused = as_staff.post(RELEASE, release_of(study, length_mm="270"))
    assert "Red 99 is already on a fish" in refused.context["form"].errors["number"][0]
    assert refused.context["form"]["length_mm"].value() == "270"
    assert as_staff.post(RELEASE, release_of(study, colour="blue")).status_code == 302
    assert as_staff.post(RELEASE, release_of(study, is_reused="on")).status_code == 302


def test_the_tag_of_a_fish_known_to_be_dead_can_be_used_again(as_staff, study, charr):
    tag(study, "99")
    report(charr, "99", june(2), kept=1)
    assert as_staff.post(RELEASE, release_of(study, date=june(3))).status_code == 302


def test_the_first_fish_of_a_reused_tag_can_still_be_corrected(as_staff, study):
    first = tag(study, "99")
    tag(study, "99", june(9), is_reused=True)
    as_staff.post(f"/f/lake/records/releases/{first.pk}/", release_of(study, length_mm="300"))
    assert fresh(first).length_mm == 300
    assert history_of(first).first().details["before"]["length_mm"] is None


def test_a_study_needs_only_a_name_a_species_and_its_days(as_manager, charr):
    typed = {
        "name_en": "A",
        "species": charr.pk,
        "starts_on": june(1),
        "ends_on": june(9),
        "counts_sheets": "on",
    }
    as_manager.post("/f/lake/records/studies/", typed | {"reporting_percent": "", "tag_loss_percent": ""})
    assert (Study.objects.get().reporting_percent, Study.objects.get().tag_loss_percent) == (100, 0)


@pytest.mark.parametrize(
    ("ledger", "typed", "field"),
    [
        ("studies", {"ends_on": "2024-05-01"}, "ends_on"),
        ("studies", {"check_starts_on": june(5), "check_ends_on": june(20)}, "check_starts_on"),
        ("studies", {"check_starts_on": june(20)}, "check_ends_on"),
        ("studies", {"counts_sheets": ""}, "counts_examined"),
        ("studies", {"reporting_percent": "0"}, "reporting_percent"),
        ("examined", {"fish": "2", "tagged": "3"}, "tagged"),
        ("examined", {"fish": "9", "tagged": "2", "number": "42"}, "number"),
        ("hooking", {"caught": "5", "died": "6"}, "died"),
        ("hooking", {"caught": "5", "died": "0", "date": "2999-01-01"}, "date"),
        ("pen-trials", {"tagged_fish": "5", "tags_lost": "6"}, "tags_lost"),
        ("pen-trials", {}, "tagged_fish"),
    ],
)
def test_an_impossible_record_is_refused_at_its_field(as_manager, charr, ledger, typed, field):
    usual = {"name_en": "A", "starts_on": june(1), "ends_on": june(9), "counts_sheets": "on", "hours": 24}
    usual |= {"species": charr.pk, "date": june(2), "fate": "released"}
    usual |= dict.fromkeys(("tagged_fish", "tagged_died", "tags_lost", "control_fish", "control_died"), 0)
    response = as_manager.post(f"/f/lake/records/{ledger}/", usual | typed)
    assert list(response.context["form"].errors) == [field]


def test_an_examined_fish_with_a_number_is_a_recapture(as_staff, study, charr):
    tagged = tag(study, "42")
    typed = {"date": june(9), "species": charr.pk, "fish": 1, "number": "042", "fate": "released"}
    as_staff.post("/f/lake/records/examined/", typed)
    assert Examination.objects.get().recaptures.get().release == tagged
