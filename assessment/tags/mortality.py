"""The share of released fish that die: from trials, or else the manager's rate, or else 0."""

from typing import Any, NamedTuple

from assessment.runs.results import Results
from reporting.fishery.models import Fishery, Species
from tagging.models import HookingCount, PenTrial, ReleaseMortality

Rows = list[dict[str, Any]]


class Rate(NamedTuple):
    value: float = 0.0
    lower: float | None = None
    upper: float | None = None
    # "trials", "entered" or "none".
    source: str = "none"


def release_mortality(results: Results, species: Species) -> Rate:
    """For any analysis after this app's, and for pages."""
    return Rate(**results.data("release-mortality", species=species))


def mortality_inputs(fishery: Fishery, species: Species) -> tuple[dict[str, Rows], dict[str, float]]:
    """The extra tables and the options of the `deaths` method. The trials of all years are pooled."""
    mine = {"fishery": fishery, "species": species.pk}
    counts = HookingCount.objects.filter(**mine).order_by("date", "pk").values("caught", "died")
    tables = {
        "hooking": [dict(row) for row in counts],
        "pens": [
            row for trial in PenTrial.objects.filter(**mine).order_by("date", "pk") for row in _groups(trial)
        ],
    }
    entered = ReleaseMortality.objects.filter(**mine).first()
    options = {"release_mortality": entered.percent / 100} if entered else {}
    return {name: rows for name, rows in tables.items() if rows}, options


def _groups(trial: PenTrial) -> Rows:
    groups = [
        ("tagged", trial.tagged_fish, trial.tagged_died, trial.tags_lost),
        ("control", trial.control_fish, trial.control_died, 0),
    ]
    return [
        {"group": group, "fish": fish, "died": died, "tags_lost": lost, "hours": trial.hours}
        for group, fish, died, lost in groups
        if fish
    ]
