"""The menu. It lives here because it is the one thing that knows every app's pages."""

from functools import partial
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import Fishery, Role, Season, Species
from reporting.landings.models import Stocking

STAFF, MANAGER = Role.STAFF, Role.MANAGER
# A label, a route (followed by its key, for a ledger), and the least role that sees it.
MENU = [
    (
        _("Stock"),
        [
            (_("Verdict"), "verdict:verdict", STAFF),
            (_("Season so far"), "dashboard:season", STAFF),
            (_("Tag estimate"), "tags:estimate", STAFF),
            (_("Catch-rate index"), "cpue:index", STAFF),
            (_("Effort and depletion"), "survey:dashboard", STAFF),
            (_("Stocking and wild fish"), "hatchery:dashboard", STAFF),
            (_("Planning"), "planning:index", STAFF),
            (_("Nightly runs"), "runs:list", STAFF),
        ],
    ),
    (
        _("Gate"),
        [
            (_("Sell a licence"), "licences:desk", STAFF),
            (_("Check a ticket"), "licences:check", STAFF),
            (_("Today's anglers"), "licences:day", STAFF),
            (_("Sales and takings"), "licences:sales", STAFF),
            (_("Licence products"), "fishery:ledger products", MANAGER),
        ],
    ),
    (
        _("Records"),
        [
            (_("Enter paper sheets"), "sheets:enter", STAFF),
            (_("Daily conditions"), "fishery:ledger conditions", STAFF),
            (_("Catch sheets"), "sheets:list", STAFF),
            (_("Review queue"), "fishery:review", STAFF),
            (_("Tagging"), "tagging:studies", STAFF),
            (_("Interviews"), "surveys:interviews", STAFF),
            (_("Other records"), "fishery:records", STAFF),
            (_("Import and export"), "imports:index", STAFF),
        ],
    ),
    (
        _("Manage"),
        [
            (_("Next steps"), "dashboard:next-steps", MANAGER),
            (_("Reports"), "reports:index", MANAGER),
            (_("Settings"), "fishery:settings", MANAGER),
            (_("Public page"), "anglers:water", STAFF),
        ],
    ),
]


def _address(route: str, fishery: Fishery) -> str:
    name, *args = route.split()
    return reverse(name, args=[fishery.slug, *args])


def _missing_basic(fishery: Fishery) -> str | None:
    """The ledger that set-up left empty, and without which little works."""
    if not Species.objects.filter(fishery=fishery).exists():
        return "species"
    # A hatchery that keeps only yearly records needs no season.
    if not any(model.objects.filter(fishery=fishery).exists() for model in (Season, Stocking)):
        return "seasons"
    return None


def _current(request: HttpRequest, fishery: Fishery, urls: list[str]) -> str | None:
    match = request.resolver_match
    ledger = LEDGERS.get(match.kwargs.get("key", "")) if match and match.app_name == "fishery" else None
    if ledger and ledger.role == MANAGER and _address(f"fishery:ledger {ledger.key}", fishery) not in urls:
        return reverse("fishery:settings", args=[fishery.slug])
    # The public page's address starts every other, so it counts only when it is the whole path.
    root = f"/f/{fishery.slug}/"
    above = [url for url in urls if request.path == url or (url != root and request.path.startswith(url))]
    return max(above, key=len, default=None)


def navigation(request: HttpRequest) -> dict[str, Any]:
    fishery, role = getattr(request, "fishery", None), getattr(request, "role", None)
    if fishery is None:
        return {}
    if role is None or not role.covers(STAFF):
        return {"fishery": fishery}
    groups: list[dict[str, Any]] = [
        {
            "heading": heading,
            "links": [
                {"label": label, "url": _address(name, fishery)}
                for label, name, least in entries
                if role.covers(least)
            ],
        }
        for heading, entries in MENU
    ]
    return {
        "fishery": fishery,
        "is_staff": True,
        "is_manager": role == MANAGER,
        "menu": groups,
        "missing_basic": partial(_missing_basic, fishery),
        "menu_current": _current(
            request, fishery, [link["url"] for group in groups for link in group["links"]]
        ),
    }
