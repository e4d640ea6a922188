"""Giving and taking roles."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Membership, Role, Verb


@transaction.atomic
def join_as_angler(*, fishery: Fishery, user: User) -> Role:
    """Anyone signed in may become an angler of a public water. A member keeps their role."""
    if not fishery.is_public and not fishery.memberships.filter(user=user).exists():
        raise PermissionDenied
    membership, is_new = Membership.objects.get_or_create(
        fishery=fishery, user=user, defaults={"role": Role.ANGLER}
    )
    if is_new:
        audit(fishery, user, Verb.ADDED, membership, after={"role": membership.role})
    return Role(membership.role)
