"""What is taken from the water and put into it, other than by anglers."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record, Species

# Japan releases two billion chum salmon a year.
MOST_FISH = 10**11
MOST_KG = 10**10
OLDEST_AGE = 100
YEARS = [MinValueValidator(1800), MaxValueValidator(2200)]


def between(least: float, most: float) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def once(name: str, *fields: str, message: Any) -> models.UniqueConstraint:
    return models.UniqueConstraint(
        fields=["fishery", *fields], name=f"{name}_once", violation_error_message=message
    )


class SpeciesRecord(Record):
    species = models.ForeignKey(Species, models.RESTRICT, related_name="+", verbose_name=_("species"))

    class Meta:
        abstract = True


class Landing(SpeciesRecord):
    number = models.PositiveBigIntegerField(
        _("number of fish"), null=True, blank=True, validators=[MaxValueValidator(MOST_FISH)]
    )
    weight_kg = models.FloatField(
        _("weight (kg)"),
        null=True,
        blank=True,
        validators=between(0, MOST_KG),
        help_text=_("Give the number, the weight or both."),
    )

    class Meta:
        abstract = True

    def clean(self) -> None:
        if self.number is None and self.weight_kg is None:
            raise ValidationError(_("A landing needs a number of fish or a weight."), code="no_amount")


class DailyLanding(Landing):
    date = models.DateField(_("date"))
    source = models.CharField(
        _("boat or net"),
        max_length=60,
        blank=True,
        help_text=_("Only needed to tell apart several landings on one day."),
    )

    class Meta:
        ordering = ["-date", "species_id", "source"]
        verbose_name = _("commercial landing")
        verbose_name_plural = _("commercial landings by day")
        constraints = [
            once(
                "daily_landing",
                *("date", "species", "source"),
                message=_(
                    "This day already has this landing. Correct it in the list, or name the boat or net."
                ),
            )
        ]

    def __str__(self) -> str:
        return f"{self.species}, {date_format(self.date)}"


class YearlyLanding(Landing):
    """A whole year's total. It includes any landings that were also recorded by day."""

    year = models.PositiveSmallIntegerField(_("year"), validators=YEARS)

    class Meta:
        ordering = ["-year", "species_id"]
        verbose_name = _("year's commercial landings")
        verbose_name_plural = _("commercial landings by year")
        constraints = [
            once(
                "yearly_landing", "year", "species", message=_("This species already has this year's total.")
            )
        ]

    def __str__(self) -> str:
        return f"{self.species}, {self.year}"


class Stocking(SpeciesRecord):
    year = models.PositiveSmallIntegerField(_("year of release"), validators=YEARS)
    released = models.PositiveBigIntegerField(
        _("fish stocked"),
        validators=[MaxValueValidator(MOST_FISH)],
        help_text=_("Enter 0 for a year with no stocking. A year left out counts as unknown."),
    )
    age = models.PositiveSmallIntegerField(
        _("age at release"),
        default=0,
        blank=True,
        validators=[MaxValueValidator(OLDEST_AGE)],
        help_text=_("0 for fry, 1 for yearlings. Count age as you do in the catch at age."),
    )
    batch = models.CharField(
        _("batch or site"),
        max_length=60,
        blank=True,
        help_text=_("Only needed to tell apart several releases in one year."),
    )

    class Meta:
        ordering = ["-year", "species_id", "age", "batch"]
        verbose_name = _("stocking record")
        verbose_name_plural = _("stocking")
        constraints = [
            once(
                "stocking",
                *("year", "species", "age", "batch"),
                message=_("This year already has this release. Correct it in the list, or name the batch."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.species}, {self.year}"

    @property
    def year_class(self) -> int:
        return self.year - self.age


class CatchAtAge(SpeciesRecord):
    year = models.PositiveSmallIntegerField(_("year"), validators=YEARS)
    age = models.PositiveSmallIntegerField(_("age"), validators=[MaxValueValidator(OLDEST_AGE)])
    # Catches are split into ages from a sample of scales, so they need not be whole.
    catch = models.FloatField(
        _("fish caught"),
        validators=between(0, MOST_FISH),
        help_text=_("By everyone, in single fish, not thousands. Enter 0 where none were caught."),
    )

    class Meta:
        ordering = ["-year", "species_id", "age"]
        verbose_name = _("catch at age")
        verbose_name_plural = _("catches at age")
        constraints = [
            once(
                "catch_at_age",
                "year",
                "species",
                "age",
                message=_("This age already has a catch in this year."),
            )
        ]

    def __str__(self) -> str:
        return _("%(species)s, %(year)s, age %(age)s") % {
            "species": self.species,
            "year": self.year,
            "age": self.age,
        }


class FecundityAtAge(SpeciesRecord):
    age = models.PositiveSmallIntegerField(_("age"), validators=[MaxValueValidator(OLDEST_AGE)])
    fertility = models.FloatField(_("eggs for each female"), validators=between(0, 10**8))
    maturation = models.FloatField(_("mature at this age (%)"), validators=between(0, 100))

    class Meta:
        ordering = ["species_id", "age"]
        verbose_name = _("fecundity at age")
        verbose_name_plural = _("fecundities at age")
        constraints = [once("fecundity", "species", "age", message=_("This age already has its fecundity."))]

    def __str__(self) -> str:
        return _("%(species)s, age %(age)s") % {"species": self.species, "age": self.age}
