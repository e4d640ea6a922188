from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import Fishery, Role, Zone
from tagging.maps import moves_among, zone_map
from tagging.models import Recapture, Release, Study
from tagging.review import waiting

OTHER_RECORDS = ("tag-returns", "examined", "pen-trials", "hooking")


def _tally(
    model: type[Release] | type[Recapture], fishery: Fishery, by: str, **only: object
) -> dict[int, int]:
    records = model.objects.filter(fishery=fishery, **only)
    return dict(records.values_list(by).annotate(fish=Count("pk")).order_by())


@role_required(Role.STAFF)
def studies(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    tagged, recaptured = _tally(Release, fishery, "study"), _tally(Recapture, fishery, "study")
    rows = [
        {"study": study, "tagged": tagged.get(study.pk, 0), "recaptured": recaptured.get(study.pk, 0)}
        for study in Study.objects.filter(fishery=fishery).select_related("species")
    ]
    context = {
        "rows": rows,
        "waiting": waiting(fishery).count(),
        "ledgers": [LEDGERS[key] for key in OTHER_RECORDS],
    }
    return render(request, "tagging/studies.html", context)


@role_required(Role.STAFF)
def movements(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    choices = list(Study.objects.filter(fishery=fishery))
    study = next((each for each in choices if str(each.pk) == request.GET.get("study")), None)
    only = {"study": study} if study else {}
    zones = list(Zone.objects.filter(fishery=fishery))
    moves = moves_among(Recapture.objects.filter(fishery=fishery, **only), zones)
    tagged = _tally(Release, fishery, "zone", **only)
    notes = {zone: _("%(fish)s tagged") % {"fish": fish} for zone, fish in tagged.items()}
    context = {"studies": choices, "study": study, "moves": moves}
    return render(request, "tagging/map.html", context | {"map": zone_map(zones, moves=moves, notes=notes)})
