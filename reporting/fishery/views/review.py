from django.http import HttpResponse
from django.shortcuts import render

from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role
from reporting.fishery.review_queue import SOURCES

SHOWN = 25


@role_required(Role.STAFF)
def review(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    groups = []
    for source in reversed(SOURCES.values()):
        waiting = source.waiting(fishery)
        if items := list(waiting[:SHOWN]):
            count = waiting.count()
            groups.append({"source": source, "items": items, "count": count, "more": count - len(items)})
    return render(request, "reporting/fishery/review.html", {"groups": groups})
