from django.utils.translation import gettext_lazy as _

from reporting.fishery.forms.base import RecordForm
from reporting.fishery.ledger import Ledger, Shelf, register
from reporting.licences.models import OutsideSale, Product, SellingRules


class ProductForm(RecordForm):
    class Meta:
        model = Product
        fields = [
            "name_en",
            "name_ja",
            "kind",
            "category",
            "price_minor",
            "surcharge_minor",
            "slug",
            "position",
            "is_on_sale",
            "is_online",
        ]


class SellingRulesForm(RecordForm):
    class Meta:
        model = SellingRules
        fields = [
            "daily_cap",
            "opens_on",
            "days_ahead",
            "opens_at",
            "most_unpaid",
            "notice_days",
            "reminder_at",
            "requires_last_sheet",
            "requires_card",
        ]


class OutsideSaleForm(RecordForm):
    class Meta:
        model = OutsideSale
        fields = ["date", "product", "quantity", "amount_minor", "seller"]


register(
    Ledger(
        "products",
        ProductForm,
        Shelf.LICENCES,
        _("The licences that you sell, and their prices. Put the usual one first."),
        ("name", "kind", "category", "price_minor", "surcharge_minor", "is_on_sale", "slug"),
    )
)
register(
    Ledger(
        "selling",
        SellingRulesForm,
        Shelf.LICENCES,
        _("The daily cap, when booking opens, refunds and the evening reminder."),
        ("daily_cap", "opens_on", "days_ahead", "requires_last_sheet"),
        single=True,
    )
)
register(
    Ledger(
        "outside-sales",
        OutsideSaleForm,
        Shelf.DAILY,
        _("Licences sold by shops or other web sites. They count as effort, as income and against the cap."),
        ("date", "product", "quantity", "amount_minor", "seller"),
        keep=("date", "seller"),
    )
)
