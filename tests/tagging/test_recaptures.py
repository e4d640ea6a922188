from dataclasses import replace

from reporting.fishery.records import remove_record, save_record
from reporting.sheets.drafts import draft_of
from reporting.sheets.services import submit_sheet
from reporting.sheets.settling import void_sheet
from tagging.models import Decision, Examination, Fate, Recapture, TagReturn
from tagging.review import waiting
from tagging.services import decide_recapture
from tests.support.records import fresh
from tests.support.sheets import fish, store
from tests.support.tagging import june, report, tag


def correct(sheet, **line):
    draft = draft_of(fresh(sheet))
    draft.lines = [replace(draft.lines[0], **line)]
    submit_sheet(fishery=sheet.fishery, draft=draft, channel="paper", actor=None)


def test_a_sheet_with_no_tags_makes_no_recapture(study, charr):
    store(study.fishery, fish(charr, released=3))
    assert not Recapture.objects.exists()


def test_a_correction_changes_the_recapture_and_keeps_staffs_decision(study, charr):
    tag(study, "42")
    recapture = report(charr, "42", length_mm=270)
    decide_recapture(recapture=recapture, decision=Decision.DUPLICATE, actor=None)
    correct(recapture.sheet, length_mm=280, kept=1, released=0)
    after = Recapture.objects.get()
    assert (after.pk, after.length_mm, after.fate) == (recapture.pk, 280, Fate.KEPT)
    assert (after.decision, after.counts) == (Decision.DUPLICATE, False)


def test_a_corrected_number_is_judged_afresh(study, charr):
    tagged = tag(study, "42")
    misread = report(charr, "24")
    decide_recapture(recapture=misread, decision=Decision.LEAVE_OUT, actor=None)
    correct(misread.sheet, tag_number="42")
    assert (Recapture.objects.get().release, Recapture.objects.get().study) == (tagged, study)


def test_voiding_a_sheet_takes_its_recapture_and_its_death_away(study, charr):
    tag(study, "42")
    death, later = report(charr, "42", june(5), kept=1), report(charr, "42", june(9))
    assert not later.counts
    void_sheet(sheet=death.sheet, actor=None)
    assert list(study.recaptures.all()) == list(Recapture.objects.all()) == [later]


def test_one_trip_on_two_sheets_gives_one_recapture(study, charr):
    tag(study, "42")
    for channel in ("phone", "paper"):
        store(study.fishery, fish(charr, tag_number="42"), channel=channel, reference="T1")
    assert Recapture.objects.count() == 1


def test_a_count_of_examined_fish_gives_one_unread_recapture_for_each_tag(study, charr):
    tag(study, "1")
    count = Examination(fishery=study.fishery, species=charr, date=june(9), fish=80, tagged=3)
    save_record(record=count, actor=None)
    assert study.recaptures.count() == 3
    count.tagged = 1
    save_record(record=count, actor=None)
    assert study.recaptures.count() == 1


def test_removing_a_tag_return_settles_its_twin(study, charr):
    tag(study, "42")
    on_sheet = report(charr, "42")
    slip = TagReturn(fishery=study.fishery, species=charr, date=on_sheet.date, colour="red", number="42")
    save_record(record=slip, actor=None)
    assert waiting(study.fishery).count() == 2
    remove_record(record=slip, actor=None)
    assert not waiting(study.fishery)
    assert Recapture.objects.get() == on_sheet
