from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

import pytest
from django.db import connection, transaction

from reporting.sheets.models import Sheet
from reporting.surveys.drafts import InterviewDraft
from reporting.surveys.models import Interview
from reporting.surveys.services import correct_interview
from tests.support.surveys import DAY, meet, post

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("season")]


def together(species, *senders):
    """Neither commits until both have looked for a match, unless a lock keeps one waiting."""
    both_stored = Barrier(len(senders))

    def send(sender):
        try:
            with transaction.atomic():
                sender(species, 3, reference="17")
                with suppress(BrokenBarrierError):
                    both_stored.wait(timeout=0.7)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(senders)) as pool:
        list(pool.map(send, senders))


def test_two_sheets_of_one_trip_sent_at_the_same_instant_count_once(charr):
    together(charr, post, post)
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
