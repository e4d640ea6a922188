from django.utils.translation import gettext_lazy as _

from assessment.hatchery.models import HatcherySettings
from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register


class HatcherySettingsForm(RecordForm):
    class Meta:
        model = HatcherySettings
        fields = ["species", "lag", "natural_mortality", "oldest"]


register(
    Ledger(
        "hatchery-settings",
        HatcherySettingsForm,
        Shelf.ASSESSMENT,
        _("How stocking is set against later catches. A species not listed takes the values first shown."),
        tuple(HatcherySettingsForm.Meta.fields),
    )
)
