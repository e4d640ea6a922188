from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from threading import Barrier, BrokenBarrierError, Event

import pytest
from django.db import connection, transaction

from reporting.sheets.drafts import SheetDraft, draft_of
from reporting.sheets.models import Sheet
from reporting.sheets.services import add_sheets, submit_sheet
from reporting.surveys.drafts import InterviewDraft
from reporting.surveys.models import Interview
from reporting.surveys.services import correct_interview
from tests.support.sheets import store
from tests.support.surveys import DAY, meet, post

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("season")]


def together(species, first, second):
    """The second starts once the first is stored. Neither commits until both are, unless one is held up."""
    first_stored, both_stored = Event(), Barrier(2)

    def send(sender, is_first):
        assert is_first or first_stored.wait(60)
        try:
            with transaction.atomic():
                sender(species, 3, reference="17")
                first_stored.set()
                with suppress(BrokenBarrierError):
                    both_stored.wait(timeout=0.7)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(send, [first, second], [True, False]))


def test_two_sheets_of_one_trip_sent_at_the_same_instant_count_once(charr):
    together(charr, post, post)
    assert (Sheet.objects.count(), Sheet.objects.counted().count()) == (2, 1)


def test_a_sheet_and_a_correction_that_makes_another_the_same_trip_count_once(fishery, charr):
    draft = draft_of(store(fishery, date=DAY, reference="71"))

    def correct(species, kept, reference):
        submit_sheet(fishery=fishery, draft=replace(draft, reference=reference), channel="paper", actor=None)

    together(charr, correct, post)
    assert (Sheet.objects.count(), Sheet.objects.counted().count()) == (2, 1)


def test_todays_sheet_and_an_import_of_it_count_once(fishery, charr):
    def send(species, kept, reference):
        store(fishery, date=fishery.today(), reference=reference)

    def bring_in(species, kept, reference):
        drafts = [SheetDraft(date=fishery.today(), reference=reference)]
        add_sheets(fishery=fishery, drafts=drafts, channel="import", actor=None)

    together(charr, send, bring_in)
    assert (Sheet.objects.count(), Sheet.objects.counted().count()) == (2, 1)


def test_a_sheet_and_its_interview_sent_at_the_same_instant_are_matched(charr):
    together(charr, post, meet)
    assert Interview.objects.get().sheet == Sheet.objects.get()


def test_a_sheet_and_a_correction_to_its_interview_at_the_same_instant_are_matched(charr):
    interview = meet(charr, reference="71")

    def correct(species, kept, reference):
        draft = InterviewDraft(date=DAY, anglers=1, reference=reference)
        correct_interview(interview=interview, draft=draft, actor=None)

    together(charr, post, correct)
    assert Interview.objects.get().sheet == Sheet.objects.get()
