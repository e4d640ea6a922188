from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.core.text import half_width
from reporting.fishery.models import Record, Species, Zone
from reporting.sheets.tags import LONGEST_TAG_NUMBER, TagColour, tag_key

MOST_FISH = 100_000
FISH_COUNT = [MaxValueValidator(MOST_FISH)]
SOME_FISH = [MinValueValidator(1), MaxValueValidator(MOST_FISH)]


class DayRecord(Record):
    date = models.DateField(_("date"))

    class Meta:
        abstract = True
        ordering = ["-date", "-pk"]
        indexes = [models.Index(fields=["fishery", "date"], name="%(class)s_by_date")]

    def clean(self) -> None:
        if self.date and self.date > self.fishery.today():
            raise ValidationError({"date": _("This date is in the future.")})

    def check_within(self, part: str, whole: str) -> None:
        """Refuse a count that is more than the count it is part of."""
        some, most = getattr(self, part), getattr(self, whole)
        if some is not None and most is not None and some > most:
            raise ValidationError({part: _("This is more than the %(most)s fish in all.") % {"most": most}})


class OfSpecies(models.Model):
    species = models.ForeignKey(Species, models.RESTRICT, related_name="+", verbose_name=_("species"))

    class Meta:
        abstract = True


class TagRecord(DayRecord):
    """A tag on a fish, at a time and place."""

    zone = models.ForeignKey(
        Zone, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("zone")
    )
    colour = models.CharField(_("tag colour"), max_length=10, choices=TagColour, blank=True)
    number = models.CharField(_("tag number"), max_length=LONGEST_TAG_NUMBER, blank=True)
    # The number as it is compared: 0042, 42 and ００４２ share one key. Blank when it was not read.
    key = models.CharField(max_length=2 * LONGEST_TAG_NUMBER, blank=True, editable=False)
    length_mm = models.PositiveIntegerField(_("length"), null=True, blank=True)

    class Meta(DayRecord.Meta):
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.tidy()
        super().save(*args, **kwargs)

    def tidy(self) -> None:
        self.number = half_width(self.number)[:LONGEST_TAG_NUMBER]
        self.key = tag_key(self.number)

    @property
    def tag(self) -> str:
        number = self.number or _("(number not read)")
        return f"{self.get_colour_display()} {number}".strip()
