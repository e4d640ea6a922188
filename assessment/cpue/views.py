from django.http import HttpResponseBase
from django.views.decorators.http import require_safe

from assessment.cpue.sections import index_sections
from assessment.dashboard.frame import Frame
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role


@role_required(Role.STAFF)
@require_safe
def index(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    frame = Frame(request, fishery, methods=("cpue",), by="stage")
    sections = (
        index_sections(frame.results, frame.species, frame.stage) if frame.species and frame.stage else []
    )
    return frame.render("assessment/cpue/index.html", sections)
