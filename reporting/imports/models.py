from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Record


class State(models.TextChoices):
    MAPPING = "mapping", _("Choosing columns")
    CHECKING = "checking", _("Checking")
    CHECKED = "checked", _("Waiting for you")
    STORING = "storing", _("Importing")
    DONE = "done", _("Imported")
    UNDOING = "undoing", _("Undoing")
    UNDONE = "undone", _("Undone")


BUSY = (State.CHECKING, State.STORING, State.UNDOING)
STORED = (State.DONE, State.UNDOING)
OPEN = (State.MAPPING, State.CHECKED)


class ImportManager(models.Manager["Import"]):
    def get_queryset(self) -> models.QuerySet["Import"]:
        return super().get_queryset().defer("content", "faults", "stored")


class Import(Record):
    """One file on its way in, and afterwards what it stored."""

    kind = models.CharField(max_length=50)
    file_name = models.CharField(max_length=200)
    # Emptied after a month, since a file may hold names.
    content = models.BinaryField()
    digest = models.CharField(max_length=64)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    language = models.CharField(max_length=5)
    created_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=8, choices=State, default=State.MAPPING, db_index=True)
    mapping = models.JSONField(default=dict)
    # The file's headings, first rows and length.
    outline = models.JSONField(default=dict)
    preview = models.JSONField(default=dict)
    # Every problem, and the rows left out for them.
    faults = models.JSONField(default=dict)
    # The ids, keys and row numbers of what was stored.
    stored = models.JSONField(default=dict)
    percent = models.PositiveSmallIntegerField(default=0)
    claimed_at = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)

    objects = ImportManager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("import")

    def __str__(self) -> str:
        return self.file_name


class SavedMapping(Record):
    """The mapping last used for files of one kind with these headings."""

    kind = models.CharField(max_length=50)
    headings_digest = models.CharField(max_length=64)
    mapping = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["fishery", "kind", "headings_digest"], name="saved_mapping_once")
        ]

    def __str__(self) -> str:
        return self.kind
