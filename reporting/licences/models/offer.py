"""What a fishery sells, and when."""

from datetime import date, datetime, time, timedelta

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from reporting.fishery.models import Fishery, Record
from reporting.fishery.models.water import Listed

HIGHEST_PRICE = 10_000_000
HIGHEST_CAP = 1_000_000
LARGEST_PARTY = 50


class Kind(models.TextChoices):
    DAY = "day", _("Day licence")
    SEASON = "season", _("Season permit")


class Category(models.TextChoices):
    ADULT = "adult", _("Adult")
    CHILD = "child", _("Child")
    FREE = "free", pgettext_lazy("licence", "Free")
    PASSENGER = "passenger", _("Passenger, not fishing")


class Product(Listed):
    kind = models.CharField(_("lasts for"), max_length=6, choices=Kind, default=Kind.DAY)
    category = models.CharField(
        _("who it is for"),
        max_length=9,
        choices=Category,
        default=Category.ADULT,
        help_text=_("A passenger takes no place, owes no sheet and is not effort."),
    )
    price_minor = models.PositiveIntegerField(_("price"), validators=[MaxValueValidator(HIGHEST_PRICE)])
    surcharge_minor = models.PositiveIntegerField(
        _("surcharge on the water"),
        default=0,
        validators=[MaxValueValidator(HIGHEST_PRICE)],
        help_text=_("Added when staff take the money on the water."),
    )
    is_on_sale = models.BooleanField(_("on sale"), default=True)
    is_online = models.BooleanField(_("anglers may book it themselves"), default=True)

    class Meta(Listed.Meta):
        verbose_name = _("licence product")
        verbose_name_plural = _("licence products")

    def clean(self) -> None:
        super().clean()
        if self.category == Category.FREE and self.price_minor:
            raise ValidationError({"price_minor": _("A free licence has a price of 0.")})

    @property
    def fishes(self) -> bool:
        return self.category != Category.PASSENGER


class SellingRules(Record):
    daily_cap = models.PositiveIntegerField(
        _("daily cap"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(HIGHEST_CAP)],
        help_text=_("The most anglers on one day. Blank means no cap."),
    )
    opens_on = models.DateField(
        _("booking opens on"), null=True, blank=True, help_text=_("Staff may always sell at the desk.")
    )
    days_ahead = models.PositiveSmallIntegerField(
        _("days ahead that a day opens"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(366)],
        help_text=_("Blank opens the whole season at once."),
    )
    opens_at = models.TimeField(_("time at which booking opens"), default=time(0))
    most_unpaid = models.PositiveSmallIntegerField(
        _("unpaid places for one visitor"),
        default=6,
        validators=[MinValueValidator(1), MaxValueValidator(LARGEST_PARTY)],
        help_text=_("On one day, and never more than half of the cap."),
    )
    notice_days = models.PositiveSmallIntegerField(
        _("days of notice for a refund"),
        null=True,
        blank=True,
        default=1,
        validators=[MaxValueValidator(366)],
        help_text=_("Until then anglers may move or cancel a paid ticket. Blank leaves that to staff."),
    )
    reminder_at = models.TimeField(
        _("time of the evening reminder"),
        default=time(19),
        help_text=_("Anglers whose sheet is still missing get one mail."),
    )
    requires_last_sheet = models.BooleanField(
        _("require the last sheet before the next booking"), default=False
    )
    requires_card = models.BooleanField(
        _("bookings must be paid by card"),
        default=False,
        help_text=_("Applies once card payments are set up. Otherwise anglers may pay at the gate."),
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("selling rules")
        verbose_name_plural = _("selling rules")
        constraints = [models.UniqueConstraint(fields=["fishery"], name="selling_rules_once")]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @classmethod
    def of(cls, fishery: Fishery) -> "SellingRules":
        rules = cls.objects.filter(fishery=fishery).first() or cls()
        rules.fishery = fishery
        return rules

    def opening(self, day: date) -> datetime | None:
        """When anglers may first book `day`."""
        ahead = None if self.days_ahead is None else day - timedelta(days=self.days_ahead)
        first = max(filter(None, [self.opens_on, ahead]), default=None)
        return datetime.combine(first, self.opens_at, self.fishery.tz) if first else None

    def cap_on(self, day: "Day | None") -> int | None:
        return self.daily_cap if day is None or day.cap is None else day.cap


class Day(Record):
    """One day's exceptions to the rules. It is also the row that a sale locks."""

    date = models.DateField(_("date"))
    cap = models.PositiveIntegerField(_("cap for this day"), null=True, blank=True)
    is_closed = models.BooleanField(default=False)
    reason = models.CharField(_("reason"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("fishing day")
        constraints = [models.UniqueConstraint(fields=["fishery", "date"], name="selling_day_once")]

    def __str__(self) -> str:
        return date_format(self.date)
