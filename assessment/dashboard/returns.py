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
    return Figure(_("Return rate"), percent(returns["rate"]), notes[returns["source"]] % figures)


def return_rate(results: Results, season: Season) -> Figure:
    return return_figure(results.data("season", season=season))
