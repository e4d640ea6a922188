"""Hands queued mail to the mail server, and tries again while it is down."""

import logging
from base64 import b64decode
from datetime import timedelta
from email.mime.image import MIMEImage

from django.core.mail import EmailMultiAlternatives
from django.utils import timezone

from reporting.core.models import OutgoingMail

log = logging.getLogger(__name__)

BATCH = 200
MOST_ATTEMPTS = 80  # about three days


def deliver_due_mail() -> None:
    for mail in OutgoingMail.objects.filter(due_at__lte=timezone.now()).order_by("due_at")[:BATCH]:
        # Moving the due time claims the mail, so two workers never both send it.
        retry_at = timezone.now() + timedelta(minutes=min(2**mail.attempts, 60))
        unclaimed = OutgoingMail.objects.filter(pk=mail.pk, attempts=mail.attempts)
        if not unclaimed.update(attempts=mail.attempts + 1, due_at=retry_at):
            continue
        try:
            _message(mail).send()
        except (OSError, ValueError) as error:
            log.warning("Mail %s was not sent: %s", mail.pk, type(error).__name__)
            if mail.attempts < MOST_ATTEMPTS:
                continue
        mail.delete()


def _message(mail: OutgoingMail) -> EmailMultiAlternatives:
    message = EmailMultiAlternatives(mail.subject, mail.body, to=[mail.to])
    if mail.html:
        message.attach_alternative(mail.html, "text/html")
    for content_id, png in mail.images.items():
        image = MIMEImage(b64decode(png), "png")
        image["Content-ID"] = f"<{content_id}>"
        image.add_header("Content-Disposition", "inline", filename=f"{content_id}.png")
        message.attach(image)
        message.mixed_subtype = "related"
    return message
