"""Stand-in analyses, so that a test of the run itself needs no fishery's worth of records."""

from dataclasses import dataclass, field

import pytest

from assessment.runs import jobs
from assessment.runs.jobs import Analysis, Job
from assessment.runs.results import Results
from assessment.runs.running import run_now
from reporting.fishery.audit import audit
from reporting.fishery.models import Verb


@dataclass
class Counts:
    """Hooking deaths among 100 fish, for each season. A test changes them as it would records."""

    died: dict = field(default_factory=dict)
    reads: int = 0

    def set(self, season, died):
        self.died[season.pk] = died
        audit(season.fishery, None, Verb.CORRECTED, season)

    def jobs(self, fishery, results):
        self.reads += 1
        for season in results.seasons:
            if isinstance(died := self.died.get(season.pk), Exception):
                raise died
            if died is not None:
                yield Job("hooking", {"main": [{"caught": 100, "died": died}]}, season=season)


def assessed(fishery):
    """The results of a run in which nothing failed."""
    run = run_now(fishery)
    assert run.problems == []
    return Results.of(run)


def use_analyses(monkeypatch, *added, keep=()):
    kept = [analysis for analysis in jobs.analyses() if analysis.name in keep]
    monkeypatch.setattr(jobs, "ANALYSES", {analysis.name: analysis for analysis in (*kept, *added)})


@pytest.fixture
def counts(monkeypatch):
    counts = Counts()
    use_analyses(
        monkeypatch, Analysis("counts", "Counts", 20, counts.jobs), keep=["season", "verdict", "alerts"]
    )
    return counts
