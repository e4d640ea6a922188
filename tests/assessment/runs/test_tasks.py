from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone
from django.utils.module_loading import import_string

from assessment.runs import tasks
from assessment.runs.models import Run, State
from config.celery import SCHEDULE


@pytest.fixture
def at(monkeypatch):
    def set_clock(*moment):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*moment, tzinfo=UTC))

    return set_clock


def nights(fishery):
    return list(Run.objects.filter(fishery=fishery).order_by("pk").values_list("night", flat=True))


def test_each_fishery_runs_in_its_own_night(fishery, other_fishery, counts, at):
    for hour, minute in [(16, 59), (17, 0)]:  # 01:59 and 02:00 in Japan
        at(2024, 6, 1, hour, minute)
        tasks.queue_nights()
        tasks.start_runs()
    assert nights(fishery) == [date(2024, 6, 1), date(2024, 6, 2)]
    assert nights(other_fishery) == [date(2024, 6, 1)]


def test_missed_nights_are_caught_up_by_one_run(other_fishery, counts, at):
    for day in (1, 5):
        at(2024, 6, day, 14)
        tasks.queue_nights()
        tasks.start_runs()
    assert nights(other_fishery) == [date(2024, 6, 1), date(2024, 6, 5)]


def test_two_schedulers_that_both_find_a_night_due_make_one_run(fishery, counts, monkeypatch):
    insert = Run.objects.bulk_create

    def beaten_to_it(runs, **options):
        Run.objects.create(fishery=fishery, night=runs[0].night, state=State.DONE)
        return insert(runs, **options)

    monkeypatch.setattr(Run.objects, "bulk_create", beaten_to_it)
    tasks.queue_nights()
    assert Run.objects.count() == 1


def test_each_run_is_one_message_sent_again_only_once_it_has_expired(
    fishery, other_fishery, settings, monkeypatch
):
    settings.REDIS_URL, sent = "set", []
    monkeypatch.setattr(tasks.assess_fishery, "apply_async", lambda args, **options: sent.extend(args))
    tasks.queue_nights()
    tasks.start_runs()
    tasks.start_runs()
    assert sent == sorted(Run.objects.values_list("pk", flat=True))
    Run.objects.update(announced_at=timezone.now() - tasks.MESSAGE_LIFE - timedelta(seconds=1))
    tasks.start_runs()
    assert len(sent) == 4


@pytest.mark.parametrize("name", SCHEDULE)
def test_every_scheduled_task_exists(name):
    assert import_string(name).name == name
