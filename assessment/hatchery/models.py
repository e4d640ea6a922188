from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record, Species


class OldestAge(models.TextChoices):
    ALL_RETURN = "all-return", _("All are caught, as with salmon")
    PLUS_GROUP = "plus-group", _("It includes all older fish")


class HatcherySettings(Record):
    """A species with no row of its own takes the defaults."""

    species = models.ForeignKey(Species, models.CASCADE, related_name="+", verbose_name=_("species"))
    lag = models.PositiveSmallIntegerField(
        _("years from release to catch"),
        default=3,
        validators=[MaxValueValidator(30)],
        help_text=_("The usual age of the fish caught, less their age at release."),
    )
    natural_mortality = models.FloatField(
        _("natural mortality (M)"),
        default=0.2,
        validators=[MinValueValidator(0), MaxValueValidator(3)],
        help_text=_("For catch at age. A yearly rate: at 0.2, about 18 in 100 fish die of natural causes."),
    )
    oldest = models.CharField(
        _("the oldest age"),
        max_length=10,
        choices=OldestAge,
        default=OldestAge.ALL_RETURN,
        help_text=_("For catch at age. What becomes of the oldest fish in the table."),
    )

    class Meta:
        ordering = ["species_id"]
        verbose_name = _("hatchery model's settings")
        verbose_name_plural = _("stocking and hatchery settings")
        constraints = [
            models.UniqueConstraint(
                fields=["fishery", "species"],
                name="hatchery_settings_once",
                violation_error_message=_("This species already has its settings. Correct them in the list."),
            )
        ]

    def __str__(self) -> str:
        return str(self.species)
