from datetime import date

import pytest

from reporting.fishery.models import Species
from reporting.fishery.records import remove_record, save_record
from tagging.models import Decision, Problem, Release
from tagging.review import waiting
from tagging.services import decide_recapture, remove_records
from tests.support.records import fresh
from tests.support.tagging import june, report, start_study, tag, tag_many


def decide(recapture, decision):
    decide_recapture(recapture=recapture, decision=decision, actor=None)
    return fresh(recapture)


@pytest.mark.parametrize("typed", ["0042", "42", "００４２", " 042 "])
def test_a_number_is_the_same_tag_however_it_is_typed_and_shows_as_printed(study, charr, typed):
    tagged = tag(study, "0042")
    recapture = report(charr, typed)
    assert (recapture.release, recapture.study) == (tagged, study)
    assert recapture.release.tag == "Red 0042"


def test_one_number_in_two_colours_is_two_fish(study, charr):
    red, blue = tag(study, "42"), tag(study, "42", colour="blue")
    assert report(charr, "42", colour="blue").release == blue
    assert report(charr, "42").release == red
    assert not waiting(study.fishery)


def test_a_number_with_no_colour_finds_its_only_fish(study, charr):
    tagged = tag(study, "42")
    assert report(charr, "42", colour="").release == tagged


def test_a_number_with_no_colour_that_fits_two_fish_counts_but_names_neither(study, charr):
    tag(study, "42"), tag(study, "42", colour="blue")
    recapture = report(charr, "42", colour="")
    assert (recapture.release, recapture.study) == (None, study)


def test_an_unread_number_counts_unless_its_colour_was_never_used(study, charr):
    tag(study, "1")
    assert report(charr, "").study == study
    assert report(charr, "", colour="").study == study
    stranger = report(charr, "", colour="green")
    assert (stranger.study, stranger.problem) == (None, Problem.UNKNOWN_COLOUR)


def test_tags_of_an_earlier_study_belong_to_that_study(study, charr):
    earlier = start_study(charr, starts_on=date(2018, 6, 1), ends_on=date(2018, 6, 30))
    tag(earlier, "7", date(2018, 6, 1), colour="blue"), tag(earlier, "8", date(2018, 6, 1)), tag(study, "1")
    assert report(charr, "8").study == earlier
    assert report(charr, "", colour="blue").study == earlier
    assert report(charr, "").study == study


@pytest.mark.parametrize("problem", [Problem.BEFORE_RELEASE, Problem.AFTER_DEATH, Problem.OTHER_SPECIES])
def test_an_impossible_recapture_is_held_until_staff_settle_it(study, charr, trout, problem):
    tag(study, "1"), tag(study, "42", june(5))
    report(charr, "42", june(8), kept=1)
    species, day = {"before_release": (charr, 3), "after_death": (charr, 9), "other_species": (trout, 7)}[
        problem
    ]
    recapture = report(species, "42", june(day))
    assert (recapture.problem, recapture.counts) == (problem, False)
    assert list(waiting(study.fishery)) == [recapture]

    assert decide(recapture, Decision.COUNT).study == study
    assert not waiting(study.fishery)
    assert not decide(recapture, Decision.LEAVE_OUT).counts
    assert decide(recapture, "").is_waiting


def test_a_death_reported_late_holds_the_catches_after_it(study, charr):
    tag(study, "42")
    later = report(charr, "42", june(20))
    report(charr, "42", june(8), dead=1)
    assert fresh(later).problem == Problem.AFTER_DEATH


def test_a_tag_moved_from_a_dead_fish_makes_two_fish_with_their_own_histories(study, charr):
    first = tag(study, "42")
    early, death = report(charr, "42", june(3)), report(charr, "42", june(8), kept=1)
    second = tag(study, "42", june(8))
    late = report(charr, "42", june(20))
    assert set(first.recaptures.all()) == {early, death}
    assert list(second.recaptures.all()) == [late]
    assert not waiting(study.fishery)


def test_two_reports_of_a_tag_on_one_day_both_count_until_one_is_marked_a_duplicate(study, charr):
    tag(study, "42")
    one, other = report(charr, "42"), report(charr, "0042")
    assert set(waiting(study.fishery)) == {one, other}
    assert study.recaptures.count() == 2

    decide(other, Decision.DUPLICATE)
    assert list(study.recaptures.all()) == [one]
    assert not waiting(study.fishery)


def test_a_release_entered_after_its_recapture_settles_it(study, charr):
    numbered, unread = report(charr, "42"), report(charr, "")
    assert (numbered.problem, unread.counts) == (Problem.UNKNOWN_TAG, False)
    tag(study, "0042")
    assert set(study.recaptures.all()) == {numbered, unread}
    assert not waiting(study.fishery)


def test_releases_added_and_removed_in_bulk_settle_and_unsettle_recaptures(study, charr):
    recapture = report(charr, "600")
    tag_many(study, range(1, 601))
    assert fresh(recapture).counts
    remove_records(fishery=study.fishery, records=Release.objects.all(), actor=None)
    assert fresh(recapture).problem == Problem.UNKNOWN_TAG


def test_correcting_or_removing_a_release_moves_its_recaptures(study, charr):
    tagged = tag(study, "24")
    wrong, right = report(charr, "24"), report(charr, "42")
    tagged.number = "42"
    save_record(record=tagged, actor=None)
    assert (fresh(wrong).release, fresh(right).release) == (None, tagged)
    remove_record(record=tagged, actor=None)
    assert not fresh(right).counts


def test_another_fisherys_tag_is_not_ours(study, charr, other_fishery):
    tag(start_study(Species.objects.create(fishery=other_fishery, name_en="Charr")), "42")
    assert report(charr, "42").problem == Problem.UNKNOWN_TAG
