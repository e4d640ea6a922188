from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.core.text import new_secret
from tagging.models.sightings import Examination, Sighting, Source, TagReturn
from tagging.models.studies import Release, Study


class Problem(models.TextChoices):
    UNKNOWN_TAG = "unknown_tag", _("No release of this tag is recorded.")
    UNKNOWN_COLOUR = "unknown_colour", _("No fish of this species had been given such a tag by that date.")
    BEFORE_RELEASE = "before_release", _("It is dated before the fish was tagged.")
    AFTER_DEATH = "after_death", _("This fish had already been kept or found dead.")
    OTHER_SPECIES = "other_species", _("This tag was put on a fish of another species.")
    # The only problem that leaves a recapture in the estimate while it waits.
    SAME_DAY = "same_day", _("This tag was reported more than once on this day.")


class Decision(models.TextChoices):
    COUNT = "count", _("Counted by staff")
    DUPLICATE = "duplicate", _("Marked as a duplicate")
    LEAVE_OUT = "leave_out", _("Left out by staff")


WAITING = models.Q(decision="") & ~models.Q(problem="")


class Recapture(Sighting):
    """A tagged fish seen again. It follows the sheet, examination or tag return that it was made from."""

    sheet = models.ForeignKey("sheets.Sheet", models.CASCADE, null=True, related_name="recaptures")
    examination = models.ForeignKey(Examination, models.CASCADE, null=True, related_name="recaptures")
    tag_return = models.ForeignKey(TagReturn, models.CASCADE, null=True, related_name="recaptures")
    source = models.CharField(max_length=8, choices=Source)
    # Opens the fish's story for its finder.
    secret = models.CharField(max_length=32, default=new_secret, unique=True)
    decision = models.CharField(_("decision"), max_length=9, choices=Decision, blank=True)

    # Worked out by `tagging.matching`. `study` is set only while the recapture counts.
    release = models.ForeignKey(Release, models.SET_NULL, null=True, related_name="recaptures")
    study = models.ForeignKey(Study, models.SET_NULL, null=True, related_name="recaptures")
    problem = models.CharField(max_length=14, choices=Problem, blank=True)

    class Meta(Sighting.Meta):
        verbose_name = _("recapture")
        verbose_name_plural = _("recaptures")
        indexes = [
            *Sighting.Meta.indexes,
            models.Index(fields=["fishery", "key"], name="recapture_by_tag"),
            models.Index(fields=["fishery"], condition=WAITING, name="recapture_waiting"),
        ]

    def __str__(self) -> str:
        return self.tag

    @property
    def counts(self) -> bool:
        return self.study_id is not None

    @property
    def is_waiting(self) -> bool:
        return bool(self.problem) and not self.decision

    @property
    def status(self) -> str:
        if self.decision:
            return self.get_decision_display()
        if not self.counts:
            return str(_("Held for review"))
        return str(_("Counted, and waiting for review") if self.problem else _("Counted"))


class Follower(models.Model):
    """A finder who asked to hear when their fish is caught again."""

    recapture = models.OneToOneField(Recapture, models.CASCADE, related_name="follower")
    email = models.EmailField(db_index=True)
    language = models.CharField(max_length=5, choices=settings.LANGUAGES)
    # The fish's latest catch that they already know of.
    told_until = models.DateField()
    # For the link that stops the mail. It does not open the finder's own report.
    secret = models.CharField(max_length=32, default=new_secret, unique=True)

    def __str__(self) -> str:
        return str(self.recapture)
