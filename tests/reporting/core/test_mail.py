from unittest.mock import patch

from django.utils import timezone

from reporting.core.mail import queue_mail
from reporting.core.models import OutgoingMail
from reporting.core.tasks import send_mail


def test_mail_waits_while_the_server_is_down_and_is_then_sent_once(db, mailoutbox):
    queue_mail(to="angler@example.org", subject="Ticket", body="Link")
    with patch("django.core.mail.EmailMultiAlternatives.send", side_effect=ConnectionRefusedError):
        send_mail()
    assert OutgoingMail.objects.get().due_at > timezone.now()
    OutgoingMail.objects.update(due_at=timezone.now())
    send_mail()
    send_mail()
    assert [mail.subject for mail in mailoutbox] == ["Ticket"]
    assert not OutgoingMail.objects.exists()


def test_a_line_break_in_a_subject_cannot_add_a_header(db, mailoutbox):
    queue_mail(to="angler@example.org", subject="Lake\r\nBcc: x@example.org", body="")
    send_mail()
    assert mailoutbox[0].message()["Subject"] == "Lake Bcc: x@example.org"
    assert mailoutbox[0].recipients() == ["angler@example.org"]


def test_with_no_server_the_console_gets_the_readable_text_alone(db, settings, capsys):
    settings.EMAIL_BACKEND = "config.console_mail.EmailBackend"
    OutgoingMail.objects.create(to="angler@example.org", subject="遊漁券", body="Link", html="<p>Link</p>")
    send_mail()
    assert capsys.readouterr().out.rstrip("-\n") == "To: angler@example.org\nSubject: 遊漁券\n\nLink"
