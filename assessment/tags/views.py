from django.http import HttpRequest, HttpResponseBase
from django.views.decorators.http import require_safe

from assessment.dashboard.frame import Frame, season_code
from assessment.tags.estimates import StudyResults, studies_in
from assessment.tags.sections import death_sections, study_sections
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role


@role_required(Role.STAFF)
@require_safe
def estimate(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    frame = Frame(request, fishery, methods=("schnabel", "petersen", "hooking", "pens"))
    studies = studies_in(frame.results)
    study = max(studies, key=lambda each: _likeness(request, each), default=None)
    sections = []
    frame.species, frame.season = (study.about.species, study.about.season) if study else (None, None)
    if study and frame.species:
        sections = study_sections(study) + death_sections(frame.results, frame.species, frame.season)
    return frame.render("assessment/tags/estimate.html", sections, {"studies": studies, "study": study})


def _likeness(request: HttpRequest, study: StudyResults) -> tuple[bool, ...]:
    """How well a study answers the address. With nothing asked for, the latest real study wins."""
    species, season = study.about.species, study.about.season
    return (
        request.GET.get("study") == str(study.facts["id"]),
        species is not None and request.GET.get("species") == species.slug,
        season is not None and request.GET.get("season") == season_code(season),
        not (season and season.is_practice),
    )


@role_required(Role.STAFF)
@require_safe
def deaths(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    frame = Frame(request, fishery, methods=("deaths", "hooking", "pens"))
    sections = death_sections(frame.results, frame.species, frame.season) if frame.species else []
    return frame.render("assessment/tags/deaths.html", sections)
