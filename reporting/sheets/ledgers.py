from django.utils.translation import gettext_lazy as _

from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register
from reporting.sheets.models import DailyTotal


class DailyTotalForm(RecordForm):
    class Meta:
        model = DailyTotal
        fields = ["date", "anglers", "angler_hours", "species", "kept", "released"]


register(
    Ledger(
        "daily-totals",
        DailyTotalForm,
        Shelf.DAILY,
        _(
            "Anglers and catch by day, for years whose sheets are gone. A day that also has sheets"
            " is counted once, from whichever covers more anglers."
        ),
        ("date", "anglers", "angler_hours", "species", "kept", "released"),
        keep=("date", "anglers", "angler_hours"),
    )
)
