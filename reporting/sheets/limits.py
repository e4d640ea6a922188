"""How often people who are not staff may send sheets with no ticket."""

from datetime import timedelta

from django.http import HttpRequest

from reporting.accounts.models import User
from reporting.core.ratelimit import allow, client_address
from reporting.fishery.models import Fishery

HOUR = timedelta(hours=1)
# Phones on one mobile network can share an address, so this is more than one party needs.
SENDINGS_AN_HOUR = 30
ANONYMOUS_SENDINGS_AN_HOUR = 600


def may_send(request: HttpRequest, fishery: Fishery, user: User | None) -> bool:
    caller = f"user {user.pk}" if user else client_address(request)
    if not allow("sheet", f"{fishery.pk} {caller}", limit=SENDINGS_AN_HOUR, per=HOUR):
        return False
    return bool(user) or allow("voluntary", str(fishery.pk), limit=ANONYMOUS_SENDINGS_AN_HOUR, per=HOUR)
