from typing import Any

from reporting.accounts.models import User
from reporting.accounts.personal_data import PersonalData, register
from reporting.core.text import new_secret
from reporting.licences.logbook import tickets_of
from reporting.licences.models import Ticket
from reporting.sheets.models import Sheet
from reporting.sheets.personal_data import unname_sheets

SHOWN = [
    "kind",
    "starts_on",
    "ends_on",
    "state",
    "anglers",
    "passengers",
    "name",
    "email",
    "phone",
    "sold_at",
]


def download(user: User) -> list[dict[str, Any]]:
    return [
        {
            "fishery": ticket.fishery.slug,
            "number": ticket.pk,
            **{name: getattr(ticket, name) for name in SHOWN},
            "currency": ticket.fishery.currency,
            "price_minor": ticket.price_minor,
            "paid_minor": ticket.paid_minor,
            "days": [{"date": day.date, "state": day.state} for day in ticket.days.all()],
        }
        for ticket in tickets_of(user).prefetch_related("days")
    ]


def erase(user: User) -> None:
    """The sale stays, as effort and income. Its link stops working, since the link is the person's too."""
    tickets = list(tickets_of(user))
    unname_sheets(Sheet.objects.filter(ticket_day__ticket__in=tickets))
    blanks = dict.fromkeys(["name", "search_name", "email", "phone", "visitor", "request_digest"], "")
    for ticket in tickets:
        Ticket.objects.filter(pk=ticket.pk).update(user=None, secret=new_secret(), **blanks)


register(PersonalData("tickets", download, erase))
