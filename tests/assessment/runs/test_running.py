import json
from datetime import date, timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError
from django.utils import timezone

from assessment.methods import catalogue
from assessment.runs import lease, running
from assessment.runs.jobs import Analysis, Facts, Job
from assessment.runs.models import Run, State
from assessment.runs.results import Results
from assessment.runs.running import carry_out, queue_run, run_now
from assessment.runs.tasks import start_runs
from reporting.fishery.models import Season
from tests.support.runs import use_analyses


@pytest.fixture
def autumn(fishery):
    return Season.objects.create(
        fishery=fishery, year=2024, stage=2, starts_on=date(2024, 9, 1), ends_on=date(2024, 9, 30)
    )


def mortality(results, season):
    return results.get("hooking", season=season).estimates["mortality"]["value"]


def lapse(run):
    Run.objects.filter(pk=run.pk).update(lease_until=timezone.now() - timedelta(seconds=1))


def test_a_run_keeps_an_input_that_reruns_to_the_same_numbers(fishery, season, counts):
    counts.set(season, 8)
    stored = Results.of(run_now(fishery)).get("hooking")
    assert stored.tables == {"main": [{"caught": 100, "died": 8}]}
    assert catalogue.run("hooking", stored.tables, stored.options).as_json() == stored.result
    assert stored.fit.software.startswith("Creelbook 0.")


def test_only_changed_inputs_are_refitted(fishery, season, autumn, counts):
    counts.set(season, 8)
    counts.set(autumn, 3)
    assert run_now(fishery).refitted == 2
    counts.set(autumn, 4)
    run = run_now(fishery)
    assert (run.models_done, run.refitted) == (2, 1)


def test_a_fishery_with_no_news_is_not_read_again(fishery, season, counts):
    counts.set(season, 8)
    first = run_now(fishery)
    assert run_now(fishery, reread=False).state == State.UNCHANGED
    assert (counts.reads, Results.latest(fishery).run) == (1, first)
    counts.set(season, 9)
    assert run_now(fishery, reread=False).state == State.DONE


def test_new_software_refits_everything(fishery, season, counts, monkeypatch):
    counts.set(season, 8)
    run_now(fishery)
    monkeypatch.setattr(running, "software", lambda: "Creelbook 9")
    assert run_now(fishery, reread=False).refitted == 1


def test_an_open_season_is_read_again_the_next_day(fishery, open_season, counts, monkeypatch):
    run_now(fishery)
    tomorrow = timezone.now() + timedelta(days=1)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert run_now(fishery, reread=False).state == State.DONE


def test_a_failed_model_keeps_its_last_good_result_and_stops_no_other(fishery, season, autumn, counts):
    counts.set(season, 8)
    run_now(fishery)
    counts.set(season, 101)
    counts.set(autumn, 3)
    run = run_now(fishery)
    results = Results.of(run)
    assert (mortality(results, season), mortality(results, autumn)) == (0.08, 0.03)
    assert [stored.stale for stored in results.all("hooking")] == [True, False]
    assert [(problem["method"], problem["season"]) for problem in run.problems] == [("hooking", season.pk)]


def test_an_analysis_that_crashes_is_tried_again_the_next_night(fishery, season, charr, counts):
    counts.set(season, 8)
    run_now(fishery)
    counts.set(season, KeyError("gone"))
    crashed = Results.of(run_now(fishery))
    assert crashed.get("hooking").stale
    assert not crashed.get("verdict").stale
    counts.died[season.pk] = 9
    assert mortality(Results.of(run_now(fishery, reread=False)), season) == 0.09


def test_a_later_analysis_reads_an_earlier_result(fishery, monkeypatch):
    def first(fishery, results):
        yield Job("hooking", {"main": [{"caught": 10, "died": 1}]})

    def second(fishery, results):
        yield Facts("copy", results.get("hooking").details)

    use_analyses(monkeypatch, Analysis("a", "A", 2, second), Analysis("b", "B", 1, first))
    assert Results.of(run_now(fishery)).data("copy") == {"caught": 10, "died": 1}


def test_a_run_cut_short_shows_nothing_and_is_taken_up_when_its_lease_ends(fishery, season, autumn, counts):
    counts.set(season, 8)
    counts.set(autumn, OperationalError("the database went away"))
    run = queue_run(fishery=fishery)
    with pytest.raises(OperationalError):
        carry_out(run.pk)
    counts.set(autumn, 3)
    start_runs()
    assert Results.latest(fishery).run is None
    lapse(run)
    start_runs()
    assert Results.latest(fishery).run == run
    assert len(Results.latest(fishery).all("hooking")) == 2


def test_a_worker_that_lost_its_lease_cannot_finish_the_run(fishery, monkeypatch):
    def overtaken(fishery, results):
        lapse(results.run)
        assert lease.claim(results.run.pk)
        yield Facts("late", {})

    use_analyses(monkeypatch, Analysis("slow", "Slow", 1, overtaken))
    carry_out(queue_run(fishery=fishery).pk)
    assert list(Run.objects.values_list("state", "attempts", "entries")) == [(State.RUNNING, 2, [])]


def test_a_run_that_keeps_killing_its_worker_is_given_up(fishery, counts):
    run = queue_run(fishery=fishery)
    for _attempt in range(running.MOST_ATTEMPTS):
        lease.claim(run.pk)
        lapse(run)
    start_runs()
    run.refresh_from_db()
    assert (run.state, counts.reads) == (State.FAILED, 0)


def test_a_fishery_has_one_run_going_at_a_time(fishery):
    assert lease.claim(queue_run(fishery=fishery).pk)
    assert lease.claim(queue_run(fishery=fishery).pk) is None


def test_results_prints_each_model_with_its_season(fishery, season, counts):
    counts.set(season, 8)
    call_command("nightly", fishery="lake", stdout=StringIO())
    call_command("results", fishery="lake", json=True, stdout=(as_json := StringIO()))
    call_command("results", fishery="lake", stdout=(as_text := StringIO()))
    [result] = json.loads(as_json.getvalue())
    assert (result["method"], result["year"], result["stage"], result["status"]) == ("hooking", 2024, 1, "ok")
    assert "mortality: 0.08" in as_text.getvalue()


def test_nightly_fails_aloud_when_a_model_does(fishery, season, counts):
    counts.set(season, 101)
    with pytest.raises(CommandError, match="Failures: 1"):
        call_command("nightly", stdout=StringIO(), stderr=StringIO())


def test_an_unknown_fishery_is_named(fishery):
    with pytest.raises(CommandError, match=r"no fishery 'pond'.*lake"):
        call_command("results", fishery="pond")
