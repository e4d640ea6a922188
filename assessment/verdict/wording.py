"""A stored verdict in plain words, for its page, the report and the public page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from assessment.dashboard.frame import query_of
from assessment.display.numbers import about, percent, whole_percent
from assessment.runs.results import Results
from assessment.verdict.models import Answer, Standing
from reporting.fishery.models import Fishery, Species

Figures = Mapping[str, Any]

# An upper limit this many times the estimate comes from a handful of recaptures.
ROUGH_RATIO = 5
CONDITIONS = {
    "impact": gettext_lazy("Is angling's impact small?"),
    "effort": gettext_lazy("Is effort known and controlled?"),
    "trend": gettext_lazy("Is the stock watched, and holding?"),
}
# The stylesheet's badge for each answer and standing.
TONES: dict[str, str] = {
    Answer.YES: "success",
    Answer.NO: "error",
    Answer.UNKNOWN: "quiet",
    Standing.SOUND: "success",
    Standing.NEEDS_ACTION: "error",
    Standing.UNCERTAIN: "warning",
}


@dataclass(frozen=True)
class Condition:
    question: str
    answer: Answer
    reason: str
    # The dashboard behind it, and the season or stage there that bears most on the answer.
    page: str
    season: str | None = None
    stage: int | None = None

    @property
    def tone(self) -> str:
        return TONES[self.answer]


@dataclass(frozen=True)
class Verdict:
    species: Species
    standing: Standing
    sentence: str
    conditions: list[Condition]
    # The latest population and the earlier estimates, or nothing.
    abundance: str
    figures: Figures

    @property
    def tone(self) -> str:
        return TONES[self.standing]


def verdicts(results: Results) -> list[Verdict]:
    """One for each species, in the fishery's order."""
    return [_verdict(stored.species, stored.result) for stored in results.all("verdict") if stored.species]


def dashboard_url(page: str, fishery: Fishery, **query: object) -> str:
    return reverse(page, args=[fishery.slug]) + query_of(query)


def share_page(method: str | None) -> str:
    return {"delury": "survey:dashboard", "deaths": "tags:deaths"}.get(method or "", "tags:estimate")


def _verdict(species: Species, figures: Figures) -> Verdict:
    rules, standing = figures["rules"], Standing(figures["standing"])
    impact, effort, trend = (figures[name] for name in CONDITIONS)

    def condition(name: str, reason: str, page: str, **where: Any) -> Condition:
        return Condition(str(CONDITIONS[name]), Answer(figures[name]["answer"]), reason, page, **where)

    conditions = [
        condition(
            "impact",
            _impact(impact, figures["seasons"], rules),
            share_page(impact["method"]),
            season=_latest(figures, "share"),
        ),
        condition(
            "effort",
            _effort(effort, rules),
            "dashboard:season" if effort["effort_error"] is None else "survey:dashboard",
            season=_latest(figures, "effort_error") or _latest(figures, "return_rate"),
        ),
        condition("trend", _trend(trend), "cpue:index", stage=_worst_stage(trend)),
    ]
    return Verdict(species, standing, _sentence(figures), conditions, _abundance(figures), figures)


def _latest(figures: Figures, name: str) -> str | None:
    seasons = (row for row in reversed(figures["seasons"]) if row[name] is not None)
    return next((f"{row['year']}-{row['stage']}" for row in seasons), None)


def _worst_stage(trend: Figures) -> int | None:
    worst = min(trend["changes"], key=lambda each: (not each["beyond_chance"], each["change"]), default=None)
    return worst["stage"] if worst else None


def _sentence(figures: Figures) -> str:
    if figures["standing"] == Standing.SOUND:
        return _(
            "Deaths are within the limit, effort is known, and the catch rate shows no fall beyond chance."
        )
    is_deep_fall = figures["trend"]["answer"] == Answer.UNKNOWN and figures["trend"]["changes"]
    warning = [_("The catch rate may have halved or worse.")] if is_deep_fall else []
    if figures["standing"] == Standing.UNCERTAIN:
        return " ".join([_("No condition fails, but the records cannot yet answer all three."), *warning])
    failures = {
        "impact": _("Fishing takes more of the stock than the limit."),
        "effort": _("Effort is not known well enough."),
        "trend": _("The catch rate has fallen beyond chance."),
    }
    failed = [text for name, text in failures.items() if figures[name]["answer"] == Answer.NO]
    return " ".join([*failed, *warning])


def _impact(impact: Figures, seasons: Sequence[Figures], rules: Figures) -> str:
    if impact["share"] is None:
        return _(
            "There is no recent estimate of the stock. A tag study or a depletion estimate would give one."
        )
    words = {
        "share": percent(impact["share"]),
        "limit": percent(rules["impact_limit"]),
        "count": impact["seasons"],
    }
    if impact["seasons"] == 1:
        text = _(
            "Harvest and hooking killed %(share)s of the stock (one season measured). The limit is %(limit)s."
        )
    else:
        text = _(
            "Harvest and hooking killed %(share)s of the stock a season (the median of %(count)s). "
            "The limit is %(limit)s."
        )
    said = [text % words]
    if _straddles([season["share"] for season in seasons if season["share"]], rules["impact_limit"]):
        said.append(rough_share_text())
    if any(season["share"] and season.get("is_open") for season in seasons):
        said.append(_("The latest season is still open, so its share covers only the fishing so far."))
    if impact["method"] == "delury":
        said.append(_("Any commercial catch is included."))
    if impact.get("is_raised"):
        said.append(_("Missing sheets are taken to be like the rest."))
    return " ".join(said)


def _straddles(shares: Sequence[Figures], limit: float) -> bool:
    """Whether the median could fall on either side of the limit. A share with no limits is taken as exact."""
    lower, upper = (
        median(share["value"] if share[side] is None else share[side] for share in shares)
        for side in ("lower", "upper")
    )
    return bool(lower <= limit < upper)


def rough_share_text() -> str:
    return _("The estimate is rough, so the true share may lie on either side of the limit.")


def _effort(effort: Figures, rules: Figures) -> str:
    limits = {"return_rate": rules["least_return_rate"], "effort_error": rules["most_effort_error"]}
    sentences = {
        "return_rate": _("The return rate is %(value)s; the rule asks for %(limit)s."),
        "effort_error": _(
            "Surveys give effort with a standard error of %(value)s; the rule allows %(limit)s."
        ),
        "cap_use": _("%(value)s of the places under the daily cap were taken."),
        "unlicensed_share": _("%(value)s of the effort was unlicensed."),
    }
    said = [
        text % {"value": _rounded(effort[name], limits.get(name)), "limit": percent(limits.get(name, 0))}
        for name, text in sentences.items()
        if effort[name] is not None
    ]
    if effort["return_rate"] is not None and effort["effort_error"] is not None:
        said.insert(2, _("Either is enough."))
    if effort["answer"] == Answer.UNKNOWN:
        said.append(_("Record licence sales or interview anglers, to learn how many did not report."))
    elif effort["unlicensed_share"] is None:
        said.append(_("The unlicensed share is not known; interviews would give it."))
    return " ".join(said)


def _rounded(share: float, limit: float | None) -> str:
    """To a whole percent, unless that would hide which side of the limit it is on."""
    return f"{share:.1%}" if round(share, 2) == limit and share != limit else whole_percent(share)


def _trend(trend: Figures) -> str:
    changes = trend["changes"]
    if not changes:
        return _("A trend needs a catch-rate index for four finished seasons.")
    form = _("Stage %(stage)s: %(change)s") if len(changes) > 1 else "%(change)s"
    said = [form % {"stage": change["stage"], "change": change_text(change)} for change in changes]
    if trend["answer"] == Answer.UNKNOWN:
        said.append(
            _(
                "It swings too much from year to year to be sure, but that does not show a steady stock. "
                "Treat a fall this deep as a warning."
            )
        )
    return " ".join(said)


def change_text(change: Figures) -> str:
    words = {**change, "size": f"{100 * abs(change['change']):,.0f}%"}
    if change["kind"] == "step":
        text = _(
            "The index in %(last_year)s was %(size)s below the seasons before it: more than chance explains."
        )
    elif change["beyond_chance"]:
        text = _(
            "The index fell by %(size)s from %(first_year)s to %(last_year)s: more than chance explains."
        )
    elif change["change"] < 0:
        text = _(
            "The index fell by %(size)s from %(first_year)s to %(last_year)s, which chance could explain."
        )
    elif change["lower"] <= 0:
        text = _(
            "The index rose by %(size)s from %(first_year)s to %(last_year)s, which chance could explain."
        )
    else:
        text = _("The index rose by %(size)s from %(first_year)s to %(last_year)s.")
    return text % words


def _abundance(figures: Figures) -> str:
    said = []
    for latest in figures["abundance"][-1:]:
        words = {"year": latest["year"]} | {
            name: about(latest[name]) for name in ("value", "lower", "upper") if latest[name] is not None
        }
        bounded = _("About %(value)s fish in %(year)s; probably between %(lower)s and %(upper)s.")
        said.append(
            (bounded if {"lower", "upper"} <= words.keys() else _("About %(value)s fish in %(year)s."))
            % words
        )
        if latest.get("is_minimum"):
            said.append(_("Part of that season's catch is unknown, so there may well have been more."))
        if latest["upper"] is not None and latest["upper"] > ROUGH_RATIO * latest["value"]:
            said.append(_("With a range so wide, the true number may be many times this."))
    if earlier := figures["earlier"][-3:]:
        listed = ", ".join(f"{about(row['value'])} ({row['year']})" for row in earlier)
        said.append(ngettext("Published estimate: %s.", "Published estimates: %s.", len(earlier)) % listed)
    return " ".join(said)
