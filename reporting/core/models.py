from django.db import models
from django.utils import timezone


class OutgoingMail(models.Model):
    """A mail waiting to be sent. It is deleted once sent, since its text may hold a secret link."""

    to = models.EmailField()
    subject = models.CharField(max_length=250)
    body = models.TextField()
    html = models.TextField(blank=True)
    # PNG files in base64, by the content id under which the HTML shows them.
    images = models.JSONField(default=dict)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.subject


class RateCount(models.Model):
    """How often one caller has done one thing in one window of time."""

    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
