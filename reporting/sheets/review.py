from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Fishery
from reporting.fishery.review_queue import ReviewSource, register
from reporting.sheets.models import Sheet


def waiting(fishery: Fishery) -> QuerySet[Sheet]:
    sheets = Sheet.objects.filter(fishery=fishery, needs_review=True).select_related("match")
    return sheets.prefetch_related("lines__species", "lines__zone", "match__lines__species")


register(ReviewSource("sheets", _("Catch sheets"), waiting, "reporting/sheets/review_item.html"))
