from typing import Any

from reporting.accounts.models import User
from reporting.accounts.personal_data import PersonalData, register
from reporting.fishery.models import Invitation
from reporting.fishery.people import change_role


def download(user: User) -> list[dict[str, Any]]:
    return list(map(dict, user.memberships.values("fishery__slug", "role")))


def erase(user: User) -> None:
    """Raises ValidationError for a fishery's only manager."""
    for membership in user.memberships.select_related("fishery"):
        change_role(membership=membership, role=None, actor=user)
    Invitation.objects.filter(email=user.email).delete()


register(PersonalData("roles", download, erase))
