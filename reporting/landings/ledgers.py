from django.utils.translation import gettext_lazy as _

from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register
from reporting.landings.models import CatchAtAge, DailyLanding, FecundityAtAge, Stocking, YearlyLanding


class DailyLandingForm(RecordForm):
    class Meta:
        model = DailyLanding
        fields = ["date", "species", "number", "weight_kg", "source"]


class YearlyLandingForm(RecordForm):
    class Meta:
        model = YearlyLanding
        fields = ["year", "species", "number", "weight_kg"]


class StockingForm(RecordForm):
    class Meta:
        model = Stocking
        fields = ["year", "species", "released", "age", "batch"]


class CatchAtAgeForm(RecordForm):
    class Meta:
        model = CatchAtAge
        fields = ["year", "species", "age", "catch"]


class FecundityForm(RecordForm):
    class Meta:
        model = FecundityAtAge
        fields = ["species", "age", "fertility", "maturation"]


register(
    Ledger(
        "landings",
        DailyLandingForm,
        Shelf.LANDINGS,
        _("What the nets took each day. The depletion estimate counts these fish as removed."),
        tuple(DailyLandingForm.Meta.fields),
        keep=("date", "species"),
    )
)
register(
    Ledger(
        "yearly-landings",
        YearlyLandingForm,
        Shelf.LANDINGS,
        _("The nets' total for a whole year, including any days that are also recorded one by one."),
        tuple(YearlyLandingForm.Meta.fields),
        keep=("species",),
    )
)
register(
    Ledger(
        "stocking",
        StockingForm,
        Shelf.LANDINGS,
        _("Hatchery fish put into the water, to set against later catches."),
        tuple(StockingForm.Meta.fields),
        keep=("species", "age"),
    )
)
register(
    Ledger(
        "catch-at-age",
        CatchAtAgeForm,
        Shelf.LANDINGS,
        _("Each year's whole catch by age. With stocking and fecundity it gives the share of wild fish."),
        tuple(CatchAtAgeForm.Meta.fields),
        keep=("year", "species"),
    )
)
register(
    Ledger(
        "fecundity",
        FecundityForm,
        Shelf.LANDINGS,
        _("How much each age adds to spawning. Ages above the last one entered take its figures."),
        tuple(FecundityForm.Meta.fields),
        keep=("species",),
    )
)
