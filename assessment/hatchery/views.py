from django.http import HttpResponseBase
from django.views.decorators.http import require_safe

from assessment.dashboard.frame import Frame
from assessment.hatchery.sections import METHODS, hatchery_sections
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import Fishery, Role

RECORDS = ("stocking", "yearly-landings", "catch-at-age", "fecundity")


@role_required(Role.STAFF)
@require_safe
def dashboard(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    frame = Frame(request, fishery, methods=METHODS, by=None)
    sections = hatchery_sections(frame.results, frame.species) if frame.species else []
    return frame.render(
        "assessment/hatchery/dashboard.html", sections, {"ledgers": [LEDGERS[key] for key in RECORDS]}
    )
