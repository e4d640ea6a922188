"""Tickets, and their sheets, join the logbook of whoever shows that they read the ticket's mail."""

from typing import Any

from allauth.account.models import EmailAddress
from allauth.account.signals import user_logged_in
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver

from reporting.accounts.models import User
from reporting.licences.models import Ticket
from reporting.sheets.models import Sheet


def tickets_of(user: User) -> QuerySet[Ticket]:
    """The angler's tickets, after claiming any that were booked since they signed in."""
    claim_tickets(user=user)
    return Ticket.objects.filter(user=user).select_related("fishery")


@receiver(user_logged_in)
def claim_tickets(*, user: User, **kwargs: Any) -> None:
    addresses = EmailAddress.objects.filter(user=user, verified=True).values_list("email", flat=True)
    unclaimed = Ticket.objects.filter(user=None, email__in=[address.lower() for address in addresses])
    if unclaimed.exists():
        with transaction.atomic():
            Sheet.objects.filter(ticket_day__ticket__in=unclaimed, angler=None).update(angler=user)
            unclaimed.update(user=user)
