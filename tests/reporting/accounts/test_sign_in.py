import re
from datetime import timedelta

from allauth.mfa.totp.internal import auth as totp
from allauth.mfa.utils import is_mfa_enabled
from django.utils import timezone

from reporting.accounts.models import User
from reporting.accounts.people import forget_unclaimed_accounts
from reporting.core.models import OutgoingMail
from tests.support.people import PASSWORD


def signed_in(client):
    return client.get("/account/").status_code == 200


def ask_for_code(client, email):
    client.post("/accounts/login/code/", {"email": email})
    return re.search(r"^[A-Z0-9-]{6,}$", OutgoingMail.objects.filter(to=email).last().body, re.MULTILINE)[0]


def test_staff_sign_in_by_password_in_any_letter_case(client, staff):
    client.post("/accounts/login/", {"login": staff.email.upper(), "password": PASSWORD})
    assert signed_in(client)


def test_a_new_angler_signs_in_by_a_mailed_code_typed_in_full_width(client, manager):
    code = ask_for_code(client, "new@example.org")
    assert not signed_in(client)
    client.post("/accounts/login/code/confirm/", {"code": "".join(chr(ord(c) + 0xFEE0) for c in code)})
    assert signed_in(client)
    assert User.objects.get(email="new@example.org").emailaddress_set.get().verified


def test_an_address_whose_code_is_never_used_is_forgotten(client, manager):
    ask_for_code(client, "typo@example.org")
    User.objects.update(date_joined=timezone.now() - timedelta(days=2))
    forget_unclaimed_accounts()
    assert list(User.objects.all()) == [manager]


def test_guessing_passwords_is_stopped(client, staff):
    for _ in range(5):
        client.post("/accounts/login/", {"login": staff.email, "password": "wrong"})
    client.post("/accounts/login/", {"login": staff.email, "password": PASSWORD})
    assert not signed_in(client)


def test_nobody_can_sign_up_as_or_add_another_address(client, as_angler, angler):
    client.post("/accounts/signup/", {"email": "other@example.org", "password1": PASSWORD})
    as_angler.post("/accounts/email/", {"email": "other@example.org", "action_add": ""})
    assert User.objects.count() == angler.emailaddress_set.count() == 1


def test_a_fishery_can_require_an_authenticator_app_of_its_staff(client, as_staff, staff, fishery):
    fishery.requires_totp = True
    fishery.save()
    assert as_staff.get("/f/lake/review/").url == "/accounts/2fa/totp/activate/"

    secret = totp.generate_totp_secret()
    totp.TOTP.activate(staff, secret)
    client.post("/accounts/login/", {"login": staff.email, "password": PASSWORD})
    assert not signed_in(client)
    code = totp.format_hotp_value(totp.hotp_value(secret, int(timezone.now().timestamp()) // 30))
    client.post("/accounts/2fa/authenticate/", {"code": code})
    assert client.get("/f/lake/review/").status_code == 200


def test_an_app_on_the_same_phone_is_set_up_by_copying_the_key(as_staff, staff):
    as_staff.post("/accounts/reauthenticate/", {"password": PASSWORD})
    page = as_staff.get("/accounts/2fa/totp/activate/").text
    key = re.search(r'<code class="whole">(\w+)</code>', page)[1]
    code = totp.format_hotp_value(totp.hotp_value(key, int(timezone.now().timestamp()) // 30))
    as_staff.post("/accounts/2fa/totp/activate/", {"code": code})
    assert is_mfa_enabled(staff)
