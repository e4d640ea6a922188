from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Fishery
from reporting.fishery.review_queue import ReviewSource, register
from tagging.models import Recapture
from tagging.models.recaptures import WAITING


def with_origins(fishery: Fishery) -> QuerySet[Recapture]:
    """The fishery's recaptures, joined to all that staff's pages show of them."""
    recaptures = Recapture.objects.filter(fishery=fishery)
    return recaptures.select_related(
        "fishery", "species", "zone", "sheet", "study", "release__study__species"
    )


def waiting(fishery: Fishery) -> QuerySet[Recapture]:
    return with_origins(fishery).filter(WAITING).order_by("date", "key", "pk")


register(ReviewSource("recaptures", _("Doubtful tags"), waiting, "tagging/review_item.html"))
