from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.fishery.models.base import Record
from reporting.fishery.models.fishery import Fishery


class Role(models.TextChoices):
    """In rising order: each role may do all that those before it may."""

    ANGLER = "angler", _("Angler")
    STAFF = "staff", _("Staff")
    MANAGER = "manager", _("Manager")

    def covers(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)


class Membership(models.Model):
    fishery = models.ForeignKey(Fishery, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(_("role"), max_length=7, choices=Role)

    class Meta:
        verbose_name = _("role")
        constraints = [models.UniqueConstraint(fields=["user", "fishery"], name="one_role_in_a_fishery")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"


class Invitation(Record):
    email = models.EmailField(_("email"))
    role = models.CharField(_("role"), max_length=7, choices=Role, default=Role.STAFF)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["email"]
        verbose_name = _("invitation")

    def __str__(self) -> str:
        return self.email
