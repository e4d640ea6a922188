from django.utils.translation import gettext_lazy as _

from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register
from reporting.surveys.models import CountedGroup, DaysFished, LicenceCount


class LicenceCountForm(RecordForm):
    class Meta:
        model = LicenceCount
        fields = ["season", "day_licences", "season_licences", "seller"]


class DaysFishedForm(RecordForm):
    class Meta:
        model = DaysFished
        fields = ["season", "days"]


class CountedGroupForm(RecordForm):
    class Meta:
        model = CountedGroup
        fields = ["season", "name", "angler_days"]


register(
    Ledger(
        "licence-counts",
        LicenceCountForm,
        Shelf.SURVEYS,
        _("Licences sold by shops or on paper. Leave out those sold in Creelbook: they are counted already."),
        ("season", "day_licences", "season_licences", "seller"),
        keep=("season",),
    )
)
register(
    Ledger(
        "days-fished",
        DaysFishedForm,
        Shelf.SURVEYS,
        _("Ask season-licence holders how many days they fished, and enter one answer for each holder."),
        ("season", "days"),
        keep=("season",),
    )
)
register(
    Ledger(
        "counted-groups",
        CountedGroupForm,
        Shelf.SURVEYS,
        _(
            "Anglers whose every day is known, such as a club with a logbook. They are added to the effort, "
            "so leave them out of the licence counts and the questionnaires."
        ),
        ("season", "name", "angler_days"),
        keep=("season",),
    )
)
