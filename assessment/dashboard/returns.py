"""The return rate, which stands beside every estimate."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Figure
from assessment.display.numbers import count, percent
from assessment.runs.results import Results
from reporting.fishery.models import Season


def return_figure(summary: Mapping[str, Any]) -> Figure:
    """From a season's summary."""
    returns = summary.get("returns")
    if not returns:
        return Figure(
            _("Return rate"), _("Unknown"), _("No tickets or licence counts to compare sheets with")
        )
    notes = {
        "tickets": _("Sheets came back for %(returned)s of %(owed)s angler-days"),
        "licences": _("%(returned)s angler-days reported, of %(owed)s licensed"),
    }
    figures = {"returned": count(returns["returned"]), "owed": count(returns["owed"])}
    if returns.get("is_maximum"):
        note = _(
            "%(returned)s angler-days reported, of at least %(owed)s licensed. "
            "The days fished on season licences are not known"
        )
        return Figure(_("Return rate"), _("At most %s") % percent(returns["rate"]), note % figures)
    return Figure(_("Return rate"), percent(returns["rate"]), notes[returns["source"]] % figures)


def _from_interviews(results: Results, season: Season) -> float | None:
    survey = results.get("survey", season=season)
    return survey.estimates.get("return_rate", {}).get("value") if survey else None


def known_return_rate(results: Results, season: Season) -> float | None:
    """From licences, or else from interviews. A mere maximum is not a known rate."""
    returns = results.data("season", season=season).get("returns")
    if not returns:
        return _from_interviews(results, season)
    return None if returns.get("is_maximum") else returns["rate"]


def return_rate(results: Results, season: Season) -> Figure:
    summary = results.data("season", season=season)
    if not summary.get("returns") and (rate := _from_interviews(results, season)) is not None:
        return Figure(_("Return rate"), percent(rate), _("Of the anglers interviewed"))
    return return_figure(summary)
