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
    "petersen": _("Later check on the tag estimate"),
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
