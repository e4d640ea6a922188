from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.sheets.models.sheets import Sheet


class Photo(models.Model):
    """A small JPEG. It is in the database so that it is stored, backed up and erased with its sheet."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="photos", db_index=False)
    digest = models.CharField(max_length=64)
    jpeg = models.BinaryField()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("photo")
        constraints = [models.UniqueConstraint(fields=["sheet", "digest"], name="photo_once")]

    def __str__(self) -> str:
        return self.digest
