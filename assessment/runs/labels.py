"""Results and failures, named for people."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from assessment.display.numbers import notice_text
from assessment.runs.results import Results
from reporting.fishery.models import Season, Species

METHOD_NAMES = {
    "schnabel": _("Tag estimate"),
    "petersen": _("Tag estimate by Petersen's method"),
    "hooking": _("Hooking mortality"),
    "pens": _("Pen trials"),
    "deaths": _("Deaths from angling"),
    "cpue": _("Catch-rate index"),
    "survey": _("Effort and total catch"),
    "delury": _("Depletion estimate"),
    "vpa": _("Numbers at age"),
    "hatchery": _("Wild and released fish"),
    "stocking": _("Stocking against later catches"),
    "replay": _("Season under other rules"),
    "tags-needed": _("Tags needed"),
}
SETTING_NAMES = {
    "tag_loss": _("Tag loss"),
    "tagging_mortality": _("Tagging mortality"),
    "reporting_share": _("Share of tags reported"),
    "release_mortality": _("Release mortality"),
    "catch": _("Catch"),
    "population": _("Population"),
    "covariate": _("Standard conditions"),
    "day_licences": _("Day licences"),
    "season_licences": _("Season licences"),
    "questionnaires": _("Angler-days reported"),
    "counted_effort": _("Angler-days counted in full"),
    "total_catch": _("Total catch"),
    "natural_mortality": _("Natural mortality"),
    "oldest": _("Oldest age"),
    "lag": _("Years from release to catch"),
    "current_cap": _("Daily cap"),
    "commercial": _("Commercial landings"),
}
SETTING_PARTS = {
    "lower": _("%(setting)s, lower limit"),
    "upper": _("%(setting)s, upper limit"),
    "se": _("%(setting)s, standard error"),
}


def setting_name(option: str) -> str:
    """A method's option in words. One that records seldom change keeps its name in the bundle."""
    stem, _bar, part = option.rpartition("_")
    if stem in SETTING_NAMES and part in SETTING_PARTS:
        return SETTING_PARTS[part] % {"setting": SETTING_NAMES[stem]}
    return str(SETTING_NAMES.get(option, option))


def label(method: str, species: Species | None, season: Season | None, stage: int | None) -> str:
    when = season or (_("Stage %(stage)s") % {"stage": stage} if stage else None)
    return " · ".join(str(part) for part in (METHOD_NAMES.get(method, method), species, when) if part)


def problem_text(problem: Mapping[str, Any], results: Results) -> str:
    """One of `Run.problems`, as a sentence."""
    cause = notice_text(problem["notice"])
    if not problem.get("analysis"):
        return cause
    species = next((each for each in results.species if each.pk == problem["species"]), None)
    season = next((each for each in results.seasons if each.pk == problem["season"]), None)
    name = problem["method"] if problem["method"] in METHOD_NAMES else gettext(problem["title"])
    what = label(name, species, season, problem["stage"])
    return _("“%(what)s” could not be worked out. %(cause)s") % {"what": what, "cause": cause}
