from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from assessment.runs.models import Run
from reporting.fishery.models import Record


class Kind(models.TextChoices):
    PDF = "pdf", _("PDF")
    XLSX = "xlsx", _("Excel workbook")


class IssuedReport(Record):
    """The file itself is kept, so that it opens as it was issued even after the software has changed."""

    run = models.ForeignKey(Run, models.RESTRICT, related_name="+")
    # The season, such as 2014-1. Blank for a fishery that has none.
    season = models.CharField(max_length=8, blank=True)
    language = models.CharField(max_length=5)
    kind = models.CharField(max_length=4, choices=Kind)
    title = models.CharField(max_length=200)
    filename = models.CharField(max_length=120)
    issued_at = models.DateTimeField(default=timezone.now)
    content = models.BinaryField()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("issued report")
        verbose_name_plural = _("issued reports")
        constraints = [
            models.UniqueConstraint(fields=["run", "season", "language", "kind"], name="report_issued_once")
        ]

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("reports:issued", args=[self.fishery.slug, self.pk])
