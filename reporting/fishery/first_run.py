"""The link that makes the first account. It works only while there is none."""

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from reporting.accounts.models import User
from reporting.core.mail import absolute_url


def _secret() -> str:
    return salted_hmac("first account", "", algorithm="sha256").hexdigest()[:40]


def setup_link() -> str | None:
    return None if User.objects.exists() else absolute_url(reverse("fishery:first-account", args=[_secret()]))


def opens_setup(secret: str) -> bool:
    return constant_time_compare(secret, _secret()) and not User.objects.exists()
