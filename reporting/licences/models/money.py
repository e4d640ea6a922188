import uuid

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Fishery, Record
from reporting.licences.models.offer import HIGHEST_CAP, Product
from reporting.licences.models.tickets import Ticket


class Method(models.TextChoices):
    CASH = "cash", _("Cash")
    TERMINAL = "terminal", _("Card at the desk")
    OTHER = "other", _("Other means")
    STRIPE = "stripe", _("Card online")


# The ways in which staff take and return money themselves.
BY_HAND = [(method.value, method.label) for method in Method if method != Method.STRIPE]


class PaymentState(models.TextChoices):
    PENDING = "pending", _("Pending")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


class Payment(Record):
    """Money in, or a refund going out. A pending row is work that the sweep or staff will finish."""

    ticket = models.ForeignKey(Ticket, models.CASCADE, related_name="payments")
    refund_of = models.ForeignKey("self", models.CASCADE, null=True, related_name="refunds")
    method = models.CharField(max_length=8, choices=Method)
    # Below zero for a refund.
    amount_minor = models.IntegerField()
    state = models.CharField(max_length=7, choices=PaymentState, default=PaymentState.PENDING)
    created_at = models.DateTimeField(default=timezone.now)
    # The fishery's date when the money moved.
    settled_on = models.DateField(null=True)

    # Our name for it at Stripe, and Stripe's for its Checkout session or refund.
    reference = models.UUIDField(default=uuid.uuid4, unique=True)
    stripe_id = models.CharField(max_length=255, blank=True)
    stripe_intent = models.CharField(max_length=255, blank=True)
    checkout_url = models.TextField(blank=True)
    attempts = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("payment")
        indexes = [
            models.Index(fields=["fishery", "settled_on"], name="payment_by_day"),
            models.Index(fields=["retry_at"], condition=Q(state="pending"), name="payments_pending"),
        ]

    def __str__(self) -> str:
        return str(self.reference)

    @property
    def size_minor(self) -> int:
        return abs(self.amount_minor)


class CardKeys(models.Model):
    """A fishery's Stripe keys. They are in no ledger, so no page, history, file or route shows them."""

    fishery = models.OneToOneField(Fishery, models.CASCADE, related_name="+")
    secret_key = models.CharField(max_length=255)
    webhook_secret = models.CharField(max_length=255)

    class Meta:
        verbose_name = _("card payments")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @property
    def is_test(self) -> bool:
        return self.secret_key[2:].startswith("_test_")


class OutsideSale(Record):
    """Licences that a shop or another web site sold. They are effort and take places, but have no ticket."""

    date = models.DateField(_("date"), help_text=_("The day fished, or any day of a permit's season."))
    product = models.ForeignKey(Product, models.RESTRICT, related_name="+", verbose_name=_("licence product"))
    quantity = models.PositiveIntegerField(
        _("number sold"), default=1, validators=[MinValueValidator(1), MaxValueValidator(HIGHEST_CAP)]
    )
    amount_minor = models.PositiveIntegerField(
        _("total paid"), null=True, blank=True, help_text=_("Blank means the product's price for each.")
    )
    seller = models.CharField(_("seller"), max_length=100, blank=True)

    class Meta:
        ordering = ["-date", "-pk"]
        verbose_name = _("sale by another seller")
        verbose_name_plural = _("sales by other sellers")
        indexes = [models.Index(fields=["fishery", "date"], name="outside_sale_by_date")]

    def __str__(self) -> str:
        return f"{date_format(self.date)}: {self.product} × {self.quantity}"
