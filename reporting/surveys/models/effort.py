"""What is known of a season's effort, apart from the reports themselves."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record, Season

MOST_ANGLER_DAYS = 10_000_000


class SeasonRecord(Record):
    season = models.ForeignKey(Season, models.RESTRICT, related_name="+", verbose_name=_("season"))

    class Meta:
        abstract = True


class LicenceCount(SeasonRecord):
    """Sales made outside Creelbook. They are added to its own."""

    day_licences = models.PositiveIntegerField(
        _("day licences sold"), validators=[MaxValueValidator(MOST_ANGLER_DAYS)]
    )
    season_licences = models.PositiveIntegerField(
        _("season licences sold"), default=0, validators=[MaxValueValidator(MOST_ANGLER_DAYS)]
    )
    seller = models.CharField(
        _("seller"),
        max_length=100,
        blank=True,
        help_text=_("Only needed to tell apart several sellers in one season."),
    )

    class Meta:
        ordering = ["-season__starts_on", "seller"]
        verbose_name = _("licence count")
        verbose_name_plural = _("licences sold elsewhere")
        constraints = [
            models.UniqueConstraint(
                fields=["season", "seller"],
                name="licence_count_once",
                violation_error_message=_(
                    "This season already has this count. Correct it in the list, or name the seller."
                ),
            )
        ]

    def __str__(self) -> str:
        return f"{self.seller}, {self.season}" if self.seller else str(self.season)


class DaysFished(SeasonRecord):
    """One season-licence holder's answer."""

    days = models.PositiveSmallIntegerField(
        _("days fished"), help_text=_("Enter 0 for a holder who never went.")
    )

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("season holder's days fished")
        verbose_name_plural = _("season holders' days fished")

    def __str__(self) -> str:
        return _("Days fished in %(season)s: %(days)s") % {"season": self.season, "days": self.days}

    def clean(self) -> None:
        if self.season_id is None or self.days is None:
            return
        length = (self.season.ends_on - self.season.starts_on).days + 1
        if self.days > length:
            raise ValidationError({"days": _("This season has only %(days)s days.") % {"days": length}})


class CountedGroup(SeasonRecord):
    name = models.CharField(_("group"), max_length=100)
    angler_days = models.PositiveIntegerField(
        _("angler-days"),
        validators=[MinValueValidator(1), MaxValueValidator(MOST_ANGLER_DAYS)],
        help_text=_("One angler fishing on one day is one angler-day."),
    )

    class Meta:
        ordering = ["-season__starts_on", "name"]
        verbose_name = _("fully counted group")
        verbose_name_plural = _("fully counted groups")
        constraints = [
            models.UniqueConstraint(
                fields=["season", "name"],
                name="counted_group_once",
                violation_error_message=_("This season already has this group. Correct it in the list."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.name}, {self.season}"
