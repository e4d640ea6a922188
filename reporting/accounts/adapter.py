"""Where sign-in differs from django-allauth's defaults."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.forms import ConfirmLoginCodeForm, RequestLoginCodeForm
from django.contrib.sites.requests import RequestSite
from django.db import IntegrityError
from django.http import HttpRequest

from reporting.accounts.models import User
from reporting.accounts.people import open_account
from reporting.core.forms import HalfWidthInput
from reporting.core.mail import queue_mail
from reporting.core.ratelimit import client_address


class Adapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_client_ip(self, request: HttpRequest) -> str:
        return client_address(request).partition("/")[0]

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth adds the Host header, so each port that a guesser names would bring a new allowance."""
        return str(credentials.get("email", "")).lower()

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = RequestSite(self.request)
        site.name = "Creelbook"
        mail = self.render_mail(template_prefix, email, {"email": email, "current_site": site, **context})
        queue_mail(to=email, subject=mail.subject, body=mail.body)


class RequestCodeForm(RequestLoginCodeForm):
    """Anglers never sign up: asking for a code makes the account, and typing it in claims it."""

    _user: User | None

    def clean_email(self) -> str:
        email: str = super().clean_email()
        # Before set-up there is nothing to sign in to, and the first account must be the operator's.
        if self._user is None and User.objects.exists():
            try:
                self._user = open_account(email=email)
            except IntegrityError:
                self._user = User.objects.filter(email=email.lower(), is_active=True).first()
        return email


class ConfirmCodeForm(ConfirmLoginCodeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].widget = HalfWidthInput({"autocomplete": "one-time-code", "autofocus": True})
