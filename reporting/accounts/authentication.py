from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from reporting.accounts.models import User
from reporting.accounts.tokens import token_holder


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, None] | None:
        scheme, _space, token = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        user = token_holder(token.strip())
        if user is None:
            raise AuthenticationFailed(_("This token is unknown or has been revoked."))
        return user, None

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"
