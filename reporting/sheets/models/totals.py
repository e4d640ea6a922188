from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record, Species

AT_MOST_A_MILLION = [MaxValueValidator(1_000_000)]


class DailyTotal(Record):
    """One species on one day, where only the sums survive. A day's rows repeat its anglers and hours."""

    date = models.DateField(_("date"))
    anglers = models.PositiveIntegerField(
        _("anglers"),
        validators=[MinValueValidator(1), *AT_MOST_A_MILLION],
        help_text=_("All who reported that day, whatever they caught."),
    )
    angler_hours = models.FloatField(
        _("angler-hours"), null=True, blank=True, validators=[MinValueValidator(0.1), *AT_MOST_A_MILLION]
    )
    species = models.ForeignKey(Species, models.RESTRICT, related_name="+", verbose_name=_("species"))
    kept = models.PositiveIntegerField(_("kept"), default=0, validators=AT_MOST_A_MILLION)
    released = models.PositiveIntegerField(_("released"), default=0, validators=AT_MOST_A_MILLION)

    class Meta:
        ordering = ["-date", "species_id"]
        verbose_name = _("daily total")
        verbose_name_plural = _("daily totals")
        constraints = [
            models.UniqueConstraint(
                fields=["fishery", "date", "species"],
                name="daily_total_once",
                violation_error_message=_("This species already has a total on this date."),
            )
        ]

    def __str__(self) -> str:
        return f"{date_format(self.date)}, {self.species}"
