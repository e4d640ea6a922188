import pytest

from assessment.runs.results import Results
from assessment.runs.running import run_now
from tests.support.runs import use_analyses


@pytest.fixture
def assess(fishery, monkeypatch):
    """Run this app's analyses and what they read, and return the results."""
    use_analyses(monkeypatch, keep=["published", "season", "tags", "deaths"])

    def run():
        finished = run_now(fishery)
        assert finished.problems == []
        return Results.of(finished)

    return run
