"""The fishery's own details as a run kept them, so that a new name or unit changes no old report."""

from datetime import datetime

from assessment.runs.models import Run
from assessment.runs.results import Results
from reporting.fishery.models import Fishery

LETTERHEAD = ("slug", "name_en", "name_ja", "time_zone", "currency", "length_unit", "is_simulated")


def results_as_issued(run: Run) -> Results:
    kept = Results.of(run).data("letterhead")
    return Results(Fishery(pk=run.fishery_id, **kept) if kept else run.fishery, run)


def finished_at(results: Results) -> datetime:
    """When the run ended, by the fishery's clock."""
    if results.run is None or results.run.finished_at is None:
        raise ValueError("Only a finished run has a report.")
    return results.run.finished_at.astimezone(results.fishery.tz)
