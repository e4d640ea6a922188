"""Pen trials: tagged and control fish, all caught by angling, held side by side."""

import math

from assessment.methods.bounds import check_within
from assessment.methods.intervals import proportion, span
from assessment.methods.mortality.hooking import NO_FISH
from assessment.methods.result import Estimate, InputError, Notice, Result, Table, gettext_noop

# No pen holds so many, and Fisher's test slows as the counts grow.
MOST_FISH = 1_000_000

NO_CONTROLS = Notice(
    "no_controls",
    gettext_noop(
        "No untagged fish were held, so deaths from tagging cannot be told from deaths from hooking."
    ),
)
TAGGING_KILLS = gettext_noop(
    "More tagged fish than controls died (P = %(p)s). Set the study's tagging mortality to allow for it."
)
CONTROL_LOST_TAG = Notice(
    "control_lost_tag", gettext_noop("Control fish carry no tags, so tags_lost must be 0.")
)
TOO_MANY_FISH = gettext_noop("Pen trials may hold %(most)s fish in all.")


def pens(rows: Table, *, table: str = "main") -> Result:
    _check(rows, table)
    controls, control_died = _total(rows, "control", "fish"), _total(rows, "control", "died")
    tagged, tagged_died = _total(rows, "tagged", "fish"), _total(rows, "tagged", "died")
    tags_lost = _total(rows, "tagged", "tags_lost")

    estimates, warnings, p = {}, [], None
    if controls:
        estimates["short_term_mortality"] = proportion(control_died, controls)
    if tagged:
        estimates["tagged_mortality"] = proportion(tagged_died, tagged)
        estimates["tag_loss"] = proportion(tags_lost, tagged)
    if tagged and controls:
        excess = _excess(estimates["tagged_mortality"], estimates["short_term_mortality"])
        estimates["tagging_mortality"] = excess
        p = _fisher_p([[tagged_died, tagged - tagged_died], [control_died, controls - control_died]])
        if excess.value and p < 0.05:
            warnings.append(Notice("tagging_kills", TAGGING_KILLS, {"p": f"{p:.2g}"}))
    elif tagged:
        warnings.append(NO_CONTROLS)

    hours = [row["hours"] for row in rows if row["hours"] is not None]
    details = {
        "control_fish": controls,
        "control_died": control_died,
        "tagged_fish": tagged,
        "tagged_died": tagged_died,
        "tags_lost": tags_lost,
        "fisher_p": p,
        "shortest_hours": min(hours, default=None),
        "longest_hours": max(hours, default=None),
    }
    return Result(
        "pens", estimates, details=details, warnings=warnings, reason=None if estimates else NO_FISH
    )


def _check(rows: Table, table: str) -> None:
    check_within(rows, "died", "fish", table=table)
    check_within(rows, "tags_lost", "fish", table=table)
    for index, row in enumerate(rows):
        if row["group"] == "control" and row["tags_lost"]:
            raise InputError(CONTROL_LOST_TAG, row=index, table=table)
    if sum(row["fish"] for row in rows) > MOST_FISH:
        raise InputError(Notice("too_many_fish", TOO_MANY_FISH, {"most": MOST_FISH}), table=table)


def _total(rows: Table, group: str, column: str) -> int:
    return sum(row[column] for row in rows if row["group"] == group)


def _excess(tagged: Estimate, control: Estimate) -> Estimate:
    """The difference of two rates, not below zero, with their exact limits squared and added."""
    (high, high_lower, high_upper), (low, low_lower, low_upper) = span(tagged), span(control)
    lower = high - low - math.hypot(high - high_lower, low_upper - low)
    value = max(high - low, 0.0)
    upper = value + math.hypot(high_upper - high, low - low_lower)
    return Estimate(value, None, max(lower, 0.0), min(upper, 1.0))


def _fisher_p(counts: list[list[int]]) -> float:
    from scipy.stats import fisher_exact  # slow to import, and only needed with both groups

    return float(fisher_exact(counts).pvalue)
