from django.utils.translation import gettext_lazy as _

from reporting.fishery.review_queue import ReviewSource, register
from reporting.licences.money import refunds_for_staff

register(
    ReviewSource(
        "refunds", _("Refunds to hand back"), refunds_for_staff, "reporting/licences/refund_due.html"
    )
)
