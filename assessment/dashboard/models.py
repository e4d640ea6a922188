from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record, Species

FIGURE = [MinValueValidator(0), MaxValueValidator(1e13)]


class Quantity(models.TextChoices):
    POPULATION = "population", _("Population")
    POPULATION_CHECK = "population_check", _("Population, by a later check")
    HOOKING_MORTALITY = "hooking_mortality", _("Hooking mortality (0 to 1)")
    DEATHS = "deaths", _("Deaths from angling")
    INDEX = "index", _("Catch-rate index")
    EFFORT = "effort", _("Effort in angler-days")
    CATCH_RATE = "catch_rate", _("Catch per angler-day")
    TOTAL_CATCH = "total_catch", _("Anglers' total catch")
    CATCHABILITY = "catchability", _("Catchability")
    ESCAPEMENT = "escapement", _("Escapement")
    EXPLOITATION = "exploitation", _("Exploitation rate (0 to 1)")
    WILD_SHARE = "wild_share", _("Wild share (0 to 1)")
    JUVENILE_SURVIVAL = "juvenile_survival", _("Juvenile survival (0 to 1)")
    FECUNDITY = "fecundity", _("Wild juveniles for each spawner")


class EarlierEstimate(Record):
    """A figure from a paper or an earlier survey, shown beside Creelbook's own."""

    species = models.ForeignKey(Species, models.RESTRICT, related_name="+", verbose_name=_("species"))
    year = models.PositiveSmallIntegerField(
        _("year"), validators=[MinValueValidator(1800), MaxValueValidator(2200)]
    )
    stage = models.PositiveSmallIntegerField(
        _("stage"), default=1, validators=[MinValueValidator(1), MaxValueValidator(12)]
    )
    quantity = models.CharField(
        _("what was estimated"), max_length=20, choices=Quantity, default=Quantity.POPULATION
    )
    value = models.FloatField(_("estimate"), validators=FIGURE)
    se = models.FloatField(_("standard error"), null=True, blank=True, validators=FIGURE)
    # xgettext:no-python-format
    lower = models.FloatField(_("lower 95% limit"), null=True, blank=True, validators=FIGURE)
    # xgettext:no-python-format
    upper = models.FloatField(_("upper 95% limit"), null=True, blank=True, validators=FIGURE)
    source = models.CharField(_("source"), max_length=200, blank=True)

    class Meta:
        ordering = ["-year", "stage", "species__position", "quantity"]
        verbose_name = _("earlier or published estimate")
        verbose_name_plural = _("earlier and published estimates")
        constraints = [
            models.UniqueConstraint(
                fields=["fishery", "species", "year", "stage", "quantity"],
                name="earlier_estimate_once",
                violation_error_message=_("This figure is already in the list. Correct it there."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_quantity_display()}, {self.species}, {self.year}"

    def clean(self) -> None:
        if self.value is None:
            return
        if self.lower is not None and self.lower > self.value:
            raise ValidationError({"lower": _("The lower limit is above the estimate.")})
        if self.upper is not None and self.upper < self.value:
            raise ValidationError({"upper": _("The upper limit is below the estimate.")})
