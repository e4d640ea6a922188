"""What several pages show: a season's rules, prices, and a ticket."""

from typing import Any

from babel.numbers import get_currency_precision
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from reporting.fishery.models import Fishery, Season, Species, Zone
from reporting.licences.drawing import qr_svg, zone_map
from reporting.licences.models import Ticket

PAPER_LINES = 12


def rules_context(season: Season | None) -> dict[str, Any]:
    if season is None:
        return {}
    zones = list(Zone.objects.filter(fishery=season.fishery_id))
    limits = list(season.species_rules.select_related("species"))
    return {"season": season, "limits": limits, "zones": zones, "map": zone_map(zones)}


def prices_context(fishery: Fishery) -> dict[str, Any]:
    return {"decimals": get_currency_precision(fishery.currency)}


def ticket_context(ticket: Ticket) -> dict[str, Any]:
    return {
        "ticket": ticket,
        "lines": ticket.lines.select_related("product"),
        "code": qr_svg(ticket.check_code),
        **rules_context(Season.objects.covering(ticket.fishery, ticket.starts_on)),
    }


def printout(request: HttpRequest, ticket: Ticket, back_url: str) -> HttpResponse:
    context = {
        "back_url": back_url,
        "rows": range(PAPER_LINES),
        "species": Species.objects.filter(fishery=ticket.fishery),
    }
    return render(request, "reporting/licences/printout.html", ticket_context(ticket) | context)
