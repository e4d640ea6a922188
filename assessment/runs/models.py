from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models import Fishery, Record


class State(models.TextChoices):
    QUEUED = "queued", _("Waiting to start")
    RUNNING = "running", _("Running")
    DONE = "done", _("Finished")
    UNCHANGED = "unchanged", _("Nothing had changed")
    FAILED = "failed", _("Failed")


UNFINISHED = (State.QUEUED, State.RUNNING)


class RunQuerySet(models.QuerySet["Run"]):
    def done(self) -> "RunQuerySet":
        return self.filter(state=State.DONE)

    def light(self) -> "RunQuerySet":
        return self.defer("entries", "setup")


class Run(Record):
    """One assessment of a fishery. Its results appear in one write as it finishes, and never change."""

    state = models.CharField(max_length=9, choices=State, default=State.QUEUED)
    # The local date of the night that it serves; none for a run that somebody asked for.
    night = models.DateField(null=True)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # Read the records even if the audit log shows no change.
    reread = models.BooleanField(default=False)
    queued_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    # A worker holds the run until this time. Each claim raises `attempts`, which shuts out the last holder.
    lease_until = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    announced_at = models.DateTimeField(null=True)
    percent = models.PositiveSmallIntegerField(default=0)
    models_done = models.PositiveIntegerField(default=0)
    refitted = models.PositiveIntegerField(default=0)

    software = models.CharField(max_length=200, blank=True)
    # Where the audit log and the calendar stood when the records were read.
    last_event = models.BigIntegerField(default=0)
    stamp = models.CharField(max_length=80, blank=True)
    problems = models.JSONField(default=list)
    # The species, zones and seasons as they then were.
    setup = models.JSONField(default=dict)
    # For each result: what it is about, and its fit. See `results.Entry`.
    entries = models.JSONField(default=list)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("run")
        verbose_name_plural = _("runs")
        indexes = [
            models.Index(fields=["fishery", "state", "-id"], name="runs_by_fishery"),
            models.Index(fields=["state"], name="runs_by_state"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["night", "fishery"], name="one_run_a_night"),
            models.UniqueConstraint(
                fields=["fishery", "state"],
                condition=models.Q(state__in=["queued", "running"]),
                name="one_run_waiting_and_one_running",
            ),
        ]

    def __str__(self) -> str:
        return _("Run %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("runs:run", args=[self.fishery.slug, self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED


class Fit(Record):
    """A result with all that made it. Runs whose inputs and software are the same share one."""

    digest = models.CharField(max_length=64)
    method = models.CharField(max_length=40)
    software = models.CharField(max_length=200)
    fitted_at = models.DateTimeField(default=timezone.now)
    options = models.JSONField(default=dict)
    context = models.JSONField(default=dict)
    result = models.JSONField()
    tables = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fishery", "digest"], name="fit_once")]

    def __str__(self) -> str:
        return f"{self.method} {self.digest[:8]}"


class Publication(models.Model):
    """The run that the public page shows. The audit log holds those before it."""

    fishery = models.OneToOneField(Fishery, models.CASCADE, related_name="+")
    run = models.ForeignKey(Run, models.RESTRICT, related_name="+")
    published_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.run)
