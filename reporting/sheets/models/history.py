from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from reporting.sheets.models.sheets import Sheet


class SheetVersion(models.Model):
    """A version that a later one replaced, whole."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="earlier_versions", db_index=False)
    version = models.UUIDField()
    digest = models.CharField(max_length=32)
    saved_at = models.DateTimeField()
    saved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    content = models.JSONField(encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["sheet", "version"], name="sheet_version_once")]

    def __str__(self) -> str:
        return str(self.version)
