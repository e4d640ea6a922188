"""What the planning pages need to know about each season, gathered from the night's other results."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from assessment.runs.jobs import Analysis, Facts, register
from assessment.runs.results import Results, Stored
from reporting.fishery.models import Fishery


def jobs(fishery: Fishery, results: Results) -> Iterator[Facts]:
    for deaths in results.all("deaths"):
        if deaths.ok and deaths.season and deaths.season.pk not in results.settled:
            facts = _season(results, deaths) | {"finished": deaths.season.ends_on < fishery.today()}
            yield Facts("planning", facts, species=deaths.species, season=deaths.season)


def _season(results: Results, deaths: Stored) -> dict[str, Any]:
    """`options` are those of `replay`. They follow the season's `deaths`, so that the two pages agree."""
    about, caught = {"species": deaths.species, "season": deaths.season}, deaths.details["caught"]
    options = {name: value for name, value in deaths.options.items() if name.startswith("population")}
    options["total_catch"] = caught
    facts = {"reported": caught, "is_minimum": deaths.context["basis"] == "sample", "options": options}
    if deaths.details["rate_source"] != "none":
        rate = deaths.estimates["release_mortality"]
        options["release_mortality"] = rate["value"]
        options |= {f"release_mortality_{side}": rate[side] for side in ("lower", "upper")}
    if (survey := results.get("survey", **about)) and survey.ok:
        options["total_catch_se"] = survey.estimates["total_catch"]["se"]
        facts |= {"reported": survey.details["reported_catch"], "effort": survey.estimates["effort"]["value"]}
        facts["is_minimum"] = survey.details["minimum"]
    if depletion := results.get("delury", **about):
        options["commercial"] = depletion.details.get("commercial_removed")
    return facts


register(Analysis("planning", _("Planning"), 70, jobs, daily="open seasons"))
