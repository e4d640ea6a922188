from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Fishery
from reporting.fishery.review_queue import ReviewSource, register
from reporting.surveys.models import Interview


def waiting(fishery: Fishery) -> QuerySet[Interview]:
    matched = Interview.objects.waiting(fishery).select_related("fishery", "sheet__fishery")
    return matched.prefetch_related("catches__species", "sheet__lines__species")


register(
    ReviewSource(
        "interviews", _("Interviews that match a catch sheet"), waiting, "reporting/surveys/review_match.html"
    )
)
