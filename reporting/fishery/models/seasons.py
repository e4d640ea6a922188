from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models.base import Record, in_language
from reporting.fishery.models.fishery import Fishery
from reporting.fishery.models.water import Species

LONGEST_SEASON_DAYS = 366


class Coverage(models.TextChoices):
    FULL = "full", _("Every angler reports")
    SAMPLE = "sample", _("A sample of anglers reports")


class SeasonQuerySet(models.QuerySet["Season"]):
    def covering(self, fishery: Fishery, day: date) -> "Season | None":
        return self.filter(fishery=fishery, starts_on__lte=day, ends_on__gte=day).first()


class Season(Record):
    """Records belong to the season whose dates hold them, so seasons never overlap."""

    year = models.PositiveSmallIntegerField(
        _("year"),
        validators=[MinValueValidator(1900), MaxValueValidator(2200)],
        help_text=_("A season that runs over New Year takes the year in which it opens."),
    )
    stage = models.PositiveSmallIntegerField(
        _("stage"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(12)],
        help_text=_("1, unless the water opens more than once a year."),
    )
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    coverage = models.CharField(_("who reports"), max_length=6, choices=Coverage, default=Coverage.FULL)
    is_practice = models.BooleanField(
        _("practice season"),
        default=False,
        help_text=_("Its records are kept out of trends and the verdict."),
    )
    rules_en = models.TextField(_("rules, in English"), max_length=4000, blank=True)
    rules_ja = models.TextField(_("rules, in Japanese"), max_length=4000, blank=True)

    objects = SeasonQuerySet.as_manager()

    class Meta:
        ordering = ["-starts_on"]
        verbose_name = _("season")
        verbose_name_plural = _("seasons")
        constraints = [
            models.UniqueConstraint(
                fields=["fishery", "year", "stage"],
                name="season_once",
                violation_error_message=_("There is already a season with this year and stage."),
            ),
        ]

    def __str__(self) -> str:
        label = _("%(year)s practice") if self.is_practice else _("%(year)s, stage %(stage)s")
        return label % {"year": self.year, "stage": self.stage}

    def clean(self) -> None:
        if not (self.starts_on and self.ends_on):
            return
        if self.year and abs(self.starts_on.year - self.year) > 1:
            raise ValidationError({"starts_on": _("The first day is not in or near the season's year.")})
        if self.ends_on < self.starts_on:
            raise ValidationError({"ends_on": _("The last day is before the first.")})
        if (self.ends_on - self.starts_on).days >= LONGEST_SEASON_DAYS:
            raise ValidationError({"ends_on": _("A season lasts a year at most.")})
        others = Season.objects.filter(fishery=self.fishery).exclude(pk=self.pk)
        if other := others.filter(starts_on__lte=self.ends_on, ends_on__gte=self.starts_on).first():
            raise ValidationError(
                {"starts_on": _("These dates overlap the season %(other)s.") % {"other": other}}
            )

    @property
    def rules(self) -> str:
        return in_language(self.rules_en, self.rules_ja)

    @property
    def dates(self) -> tuple[date, date]:
        """For `date__range=`."""
        return self.starts_on, self.ends_on


class SpeciesRule(Record):
    season = models.ForeignKey(Season, models.CASCADE, related_name="species_rules", verbose_name=_("season"))
    species = models.ForeignKey(Species, models.CASCADE, related_name="+", verbose_name=_("species"))
    bag_limit = models.PositiveSmallIntegerField(
        _("bag limit"),
        null=True,
        blank=True,
        help_text=_(
            "Fish that one angler may keep in a day. 0 means catch and release; blank means no limit."
        ),
    )
    min_length_mm = models.PositiveIntegerField(_("minimum length to keep"), null=True, blank=True)

    class Meta:
        ordering = ["-season__starts_on", "species__position", "pk"]
        verbose_name = _("bag and size limit")
        verbose_name_plural = _("bag and size limits")
        constraints = [
            models.UniqueConstraint(
                fields=["season", "species"],
                name="species_rule_once",
                violation_error_message=_("This species already has limits in this season."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.species}, {self.season}"
