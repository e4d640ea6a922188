from django.utils.translation import gettext_lazy as _

from assessment.dashboard.models import EarlierEstimate
from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register


class EarlierEstimateForm(RecordForm):
    class Meta:
        model = EarlierEstimate
        fields = ["species", "year", "stage", "quantity", "value", "se", "lower", "upper", "source"]


register(
    Ledger(
        "earlier-estimates",
        EarlierEstimateForm,
        Shelf.ASSESSMENT,
        _("Figures from papers and earlier surveys. They stand beside Creelbook's own, and change no model."),
        ("year", "stage", "species", "quantity", "value", "se", "lower", "upper", "source"),
        keep=("species", "quantity", "source"),
    )
)
