"""Total effort, part by part, from licence sales or from questionnaires."""

import math
from dataclasses import dataclass, field
from typing import Any

from assessment.methods.result import Estimate, Notice, gettext_noop
from assessment.methods.survey.samples import Figure

NO_DAYS_FISHED = Notice(
    "no_days_fished",
    gettext_noop(
        "No season-licence holder has said how many days they fished. "
        "Their effort is missing, so effort and catch are minimums."
    ),
)
NO_LICENCE_RATE = Notice(
    "no_licence_rate",
    gettext_noop(
        "The interviews do not show how many anglers fish without a licence. "
        "Their effort is missing, so effort and catch are minimums."
    ),
)
NO_RETURN_RATE = Notice(
    "no_return_rate",
    gettext_noop(
        "No interviewed angler had completed a questionnaire, so the return rate is unknown. "
        "Only reported days are counted, and effort and catch are minimums."
    ),
)


@dataclass
class Effort:
    """Independent parts of the season's effort. `missing` names those known only as a minimum."""

    route: str
    parts: dict[str, Figure] = field(default_factory=dict)
    rows: list[dict[str, Any]] = field(default_factory=list)
    estimates: dict[str, Estimate] = field(default_factory=dict)
    missing: dict[str, Notice] = field(default_factory=dict)

    def add(self, part: str, count: float, rate: float | None, days: Figure, *, least: float = 0) -> None:
        estimate = bounded(days.estimate(), least=least, minimum=part in self.missing)
        self.parts[part] = days
        self.rows.append({"part": part, "count": count, "rate": rate, **estimate.as_json()})
        if part != "counted":
            self.estimates[f"{part}_effort"] = estimate

    def add_expanded(self, part: str, count: int, rate: Figure | None, *, unknown: Notice) -> None:
        """`count` is the share `rate` of this part's angler-days."""
        if rate is None or not rate.value:
            self.missing[part] = unknown
            self.add(part, count, None, Figure(count, 0.0))
            return
        days = count / rate.value
        se = None if rate.se is None else days * rate.se / rate.value
        self.add(part, count, rate.value, Figure(days, se), least=count)

    def total(self) -> Figure:
        errors = [part.se for part in self.parts.values() if part.se is not None]
        se = math.hypot(*errors) if len(errors) == len(self.parts) else None
        return Figure(sum(part.value for part in self.parts.values()), se)


def bounded(estimate: Estimate, *, least: float, minimum: bool) -> Estimate:
    """No lower limit below what was counted, and no upper limit on a minimum."""
    lower = estimate.lower
    if lower is not None and estimate.value is not None:
        lower = min(max(lower, least), estimate.value)
    return Estimate(estimate.value, estimate.se, lower, None if minimum else estimate.upper)


def from_licences(
    day_licences: int, season_licences: int, licence_rate: Figure | None, mean_days: Figure | None
) -> Effort:
    effort = Effort("licences")
    if day_licences:
        effort.add_expanded("day", day_licences, licence_rate, unknown=NO_LICENCE_RATE)
    elif licence_rate and licence_rate.value < 1:
        # Unlicensed anglers were met, but there are no day sales to scale them by.
        effort.missing["day"] = NO_LICENCE_RATE
    if licence_rate:
        effort.estimates["licence_rate"] = licence_rate.as_share()
    if season_licences and mean_days:
        se = None if mean_days.se is None else season_licences * mean_days.se
        effort.add("season", season_licences, mean_days.value, Figure(season_licences * mean_days.value, se))
        effort.estimates["mean_days"] = mean_days.estimate()
    elif season_licences:
        effort.missing["season"] = NO_DAYS_FISHED
        effort.rows.append(
            {"part": "season", "count": season_licences, "rate": None, **Estimate(None).as_json()}
        )
    return effort


def from_questionnaires(questionnaires: int, return_rate: Figure | None) -> Effort:
    effort = Effort("questionnaires")
    if questionnaires:
        effort.add_expanded("mail", questionnaires, return_rate, unknown=NO_RETURN_RATE)
    if return_rate:
        effort.estimates["return_rate"] = return_rate.as_share()
    return effort


def unlicensed(effort: Effort, day_licences: int) -> dict[str, Estimate]:
    """The day anglers' effort beyond the licences sold, and its share of all effort."""
    if "day" not in effort.parts or "day" in effort.missing:
        return {}
    day, total = effort.parts["day"], effort.total()
    days = Figure(max(day.value - day_licences, 0.0), day.se)
    share, se = days.value / total.value, None
    if day.se is not None and total.se is not None:
        other_se = math.sqrt(max(total.se**2 - day.se**2, 0))
        se = math.hypot((1 - share) * day.se, share * other_se) / total.value
    return {"unlicensed_effort": days.estimate(), "unlicensed_share": Figure(share, se).as_share()}
