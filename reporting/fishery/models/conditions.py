from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from reporting.fishery.models.base import Record


class Weather(models.TextChoices):
    SUNNY = "sunny", _("Sunny")
    CLOUDY = "cloudy", _("Cloudy")
    RAINY = "rainy", _("Rainy")


class Wind(models.TextChoices):
    WEAK = "weak", pgettext_lazy("wind", "Weak")
    LITTLE = "little", pgettext_lazy("wind", "A little")
    STRONG = "strong", pgettext_lazy("wind", "Strong")


class DailyConditions(Record):
    date = models.DateField(_("date"))
    water_temp = models.FloatField(
        _("water temperature (°C)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(-3), MaxValueValidator(45)],
    )
    weather = models.CharField(_("weather"), max_length=6, choices=Weather, blank=True)
    wind = models.CharField(_("wind"), max_length=6, choices=Wind, blank=True)

    class Meta:
        ordering = ["-date"]
        verbose_name = _("day's conditions")
        verbose_name_plural = _("daily conditions")
        constraints = [
            models.UniqueConstraint(
                fields=["fishery", "date"],
                name="conditions_once_a_day",
                violation_error_message=_("This date already has its conditions. Correct them in the list."),
            )
        ]

    def __str__(self) -> str:
        return date_format(self.date)
