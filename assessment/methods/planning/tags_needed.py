"""How many tags give an estimate of a chosen precision, at a fishery's usual catch."""

import math
from bisect import bisect_left
from statistics import median
from typing import Any

from scipy.special import gammaincinv

from assessment.methods.catalogue.decisions import PRECISIONS
from assessment.methods.result import Estimate, InputError, Notice, Result, Table, gettext_noop

FINEST_PRECISION = 0.02
MOST_RECAPTURES = 12_000


def tags_needed(
    rows: Table,
    *,
    population: float,
    population_lower: float | None = None,
    population_upper: float | None = None,
    precision: float = 0.5,
    assurance: float = 0.8,
    tag_loss: float = 0.0,
    reporting_share: float = 1.0,
) -> Result:
    """Tags to put out before the season, so that both 95% limits lie within `precision` of the estimate.

    Recaptures are Poisson with mean tags x catch / population, and `assurance` is the chance of enough.
    """
    if precision < FINEST_PRECISION or not 0 < assurance < 1:
        template = gettext_noop("Precision must be 0.02 or more, and assurance between 0 and 1.")
        raise InputError(Notice("bad_precision", template))
    catch = median(row["caught"] for row in rows) if rows else 0
    seen = catch * reporting_share * (1 - tag_loss)
    if not seen or not population:
        template = gettext_noop("Planning needs a usual catch in which tags can be seen, and a stock size.")
        return Result("tags-needed", reason=Notice("nothing_to_plan_from", template))

    def plan(wanted: float, stock: float) -> dict[str, Any]:
        recaptures = recaptures_needed(wanted)
        expected = float(gammaincinv(recaptures, assurance))
        tags = math.ceil(expected * stock / seen)
        return {"precision": wanted, "recaptures": recaptures, "expected_recaptures": expected, "tags": tags}

    chosen = plan(precision, population)
    choices = [plan(wanted, population) for wanted in sorted({*PRECISIONS, precision}, reverse=True)]
    series = {"choices": [choice for choice in choices if choice["tags"] <= population]}
    details = {"usual_catch": catch, "population": population, "assurance": assurance, **chosen}
    if chosen["tags"] > population:
        template = gettext_noop(
            "At a catch of %(catch)s, tagging every fish would not reach this precision. "
            "Choose a wider one, or examine more fish."
        )
        reason = Notice("out_of_reach", template, {"catch": round(catch)})
        return Result("tags-needed", series=series, details=details, reason=reason)
    lower = plan(precision, min(population_lower or population, population))["tags"]
    upper = plan(precision, max(population_upper or population, population))["tags"]
    return Result("tags-needed", {"tags": Estimate(chosen["tags"], None, lower, upper)}, series, details)


def recaptures_needed(precision: float) -> int:
    """The fewest recaptures r whose exact upper limit, the wider side, is within `precision` of A/(r+1)."""

    def enough(recaptures: int) -> bool:
        return (recaptures + 1) / gammaincinv(recaptures, 0.025) <= 1 + precision

    return bisect_left(range(MOST_RECAPTURES), True, lo=1, key=enough)
