from django.utils.translation import gettext_lazy as _

from assessment.cpue.models import COVARIATES, IndexSettings
from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register

FIELDS = tuple(field for name in COVARIATES for field in (f"use_{name}", name))


class IndexSettingsForm(RecordForm):
    class Meta:
        model = IndexSettings
        fields = FIELDS


register(
    Ledger(
        "index-settings",
        IndexSettingsForm,
        Shelf.ASSESSMENT,
        _(
            "The index shows what an angler would catch if every day had the same conditions. "
            "Choose those to allow for, and an ordinary day as the standard."
        ),
        FIELDS,
        single=True,
    )
)
