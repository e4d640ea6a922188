"""Downloading and erasing everything held about one person."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.accounts.personal_data import HOLDINGS
from reporting.core.models import OutgoingMail
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Verb
from reporting.licences.logbook import claim_tickets


def everything_about(user: User) -> dict[str, Any]:
    claim_tickets(user=user)
    account = {
        name: getattr(user, name) for name in ("email", "name", "language", "date_joined", "last_login")
    }
    tokens = list(user.tokens.values("label", "created_at", "last_used_on"))
    return {"account": account, "tokens": tokens} | {
        key: held.download(user) for key, held in HOLDINGS.items()
    }


@transaction.atomic
def erase_person(*, user: User) -> None:
    """The catch stays, unnamed. Raises ValidationError for someone whom a water cannot do without."""
    if user.is_operator and not User.objects.filter(is_operator=True).exclude(pk=user.pk).exists():
        raise ValidationError(_("You are the only operator of this installation. Appoint another first."))
    claim_tickets(user=user)
    known_at = {
        *user.memberships.values_list("fishery", flat=True),
        *user.sheets.values_list("fishery", flat=True),
    }
    for holding in HOLDINGS.values():
        holding.erase(user)
    for fishery in Fishery.objects.filter(pk__in=known_at):
        audit(fishery, None, Verb.ERASED, user)
    OutgoingMail.objects.filter(to__iexact=user.email).delete()
    user.delete()
