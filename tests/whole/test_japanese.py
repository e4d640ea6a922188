"""No English is left in Japanese, whether from our templates or a library's."""

from reporting.core.models import OutgoingMail
from tests.support.people import PASSWORD
from tests.whole.reading import english_in
from tests.whole.routes import PAGES


def test_no_english_is_left_on_a_page(world):
    left = {}
    for route in PAGES:
        for text in english_in(world.ask(route.viewer, "GET", world.url(route), "ja").text):
            left.setdefault(text, route.path)
    assert not left, "\n".join(f"{path} {text}" for text, path in left.items())


def test_nor_in_the_mails_and_messages_of_signing_in(staff, client):
    client.cookies.load({"django_language": "ja"})
    steps = [
        ("login", {"login": staff.email, "password": "wrong"}),
        ("password/reset", {"email": staff.email}),
        ("login/code", {"email": staff.email}),
        ("login/code/confirm", {"code": "WRONG"}),
        ("login", {"login": staff.email, "password": PASSWORD}),
        ("reauthenticate", {"password": "wrong"}),
        ("reauthenticate", {"password": PASSWORD}),
        ("2fa/totp/activate", {"code": "x"}),
        ("password/change", {"oldpassword": "wrong", "password1": "short", "password2": "other"}),
        ("logout", {}),
    ]
    texts = [client.post(f"/accounts/{path}/", data, follow=True).text for path, data in steps]
    mails = OutgoingMail.objects.all()
    assert len(mails) == 2
    texts += [line for mail in mails for line in [mail.subject, *mail.body.splitlines()]]
    assert not [english for text in texts for english in english_in(f"<p>{text}</p>")]
