"""What hooking and tagging do to a fish."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record
from tagging.models.base import FISH_COUNT, SOME_FISH, DayRecord, OfSpecies

LONGEST_TRIAL_HOURS = 24 * 366


class Trial(OfSpecies, DayRecord):
    class Meta(DayRecord.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self.species}, {date_format(self.date)}"


class HookingCount(Trial):
    caught = models.PositiveIntegerField(_("fish hooked"), validators=SOME_FISH)
    died = models.PositiveIntegerField(_("died before release"), validators=FISH_COUNT)

    class Meta(Trial.Meta):
        verbose_name = _("hooking count")
        verbose_name_plural = _("hooking counts")

    def clean(self) -> None:
        super().clean()
        self.check_within("died", "caught")


class PenTrial(Trial):
    hours = models.PositiveIntegerField(
        _("hours held"), validators=[MinValueValidator(1), MaxValueValidator(LONGEST_TRIAL_HOURS)]
    )
    tagged_fish = models.PositiveIntegerField(_("tagged fish held"), default=0, validators=FISH_COUNT)
    tagged_died = models.PositiveIntegerField(_("tagged fish that died"), default=0, validators=FISH_COUNT)
    tags_lost = models.PositiveIntegerField(_("tags lost"), default=0, validators=FISH_COUNT)
    control_fish = models.PositiveIntegerField(_("untagged fish held"), default=0, validators=FISH_COUNT)
    control_died = models.PositiveIntegerField(_("untagged fish that died"), default=0, validators=FISH_COUNT)

    class Meta(Trial.Meta):
        verbose_name = _("pen trial")
        verbose_name_plural = _("pen trials")

    def clean(self) -> None:
        super().clean()
        if not (self.tagged_fish or self.control_fish):
            raise ValidationError({"tagged_fish": _("A trial needs some tagged or untagged fish.")})
        self.check_within("tagged_died", "tagged_fish")
        self.check_within("tags_lost", "tagged_fish")
        self.check_within("control_died", "control_fish")


class ReleaseMortality(OfSpecies, Record):
    """The manager's rate, for a species with no hooking counts."""

    percent = models.FloatField(
        _("released fish that die (%)"), validators=[MinValueValidator(0), MaxValueValidator(100)]
    )

    class Meta:
        ordering = ["species__position", "pk"]
        verbose_name = _("assumed hooking mortality")
        verbose_name_plural = _("assumed hooking mortality")
        constraints = [
            models.UniqueConstraint(
                fields=["fishery", "species"],
                name="release_mortality_once",
                violation_error_message=_("This species already has a rate. Correct it in the list."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.species}, {self.percent:g}%"
