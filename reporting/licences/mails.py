"""Mail to a ticket's holder, in their language. Call inside the transaction that causes it."""

from io import BytesIO

import segno
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext_noop

from reporting.core.mail import absolute_url, queue_mail
from reporting.licences.models import Ticket, TicketDay

SUBJECTS = {
    "ticket": gettext_noop("Your ticket for %(fishery)s"),
    "reminder": gettext_noop("How was your day at %(fishery)s?"),
    "closed": gettext_noop("%(fishery)s is closed on your day"),
    "reopened": gettext_noop("%(fishery)s is open again on your day"),
    "cancelled": gettext_noop("Your ticket for %(fishery)s is cancelled"),
    "too_late": gettext_noop("Your payment to %(fishery)s will be refunded"),
}


def tell(ticket: Ticket, news: str, *, with_code: bool = False, **context: object) -> None:
    if not ticket.email:
        return
    fishery, html, images = ticket.fishery, "", {}
    context = {
        "ticket": ticket,
        "fishery": fishery,
        "link": absolute_url(ticket.get_absolute_url()),
    } | context
    with translation.override(ticket.language or fishery.language):
        subject = translation.gettext(SUBJECTS[news]) % {"fishery": fishery.name}
        body = render_to_string(f"reporting/licences/mail/{news}.txt", context).strip()
        if with_code:
            html = render_to_string(f"reporting/licences/mail/{news}.html", context)
            images = {"code": _code_png(ticket)}
    queue_mail(to=ticket.email, subject=subject, body=body, html=html, images=images)


def _code_png(ticket: Ticket) -> bytes:
    png = BytesIO()
    segno.make_qr(ticket.check_code, error="q").save(png, kind="png", scale=8)
    return png.getvalue()


def send_ticket(ticket: Ticket) -> None:
    tell(ticket, "ticket", with_code=True, lines=ticket.lines.select_related("product"))


def send_reminder(day: TicketDay) -> None:
    path = reverse("licences:sheet", args=[day.ticket.fishery.slug, day.ticket.secret, day.date])
    tell(day.ticket, "reminder", day=day, link=absolute_url(path))
