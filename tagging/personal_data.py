from typing import Any

from django.db.models import Q, QuerySet

from reporting.accounts.models import User
from reporting.accounts.personal_data import PersonalData, register
from tagging.models import Follower


def _followed(user: User) -> QuerySet[Follower]:
    return Follower.objects.filter(Q(email=user.email) | Q(recapture__sheet__angler=user))


def download(user: User) -> list[dict[str, Any]]:
    return [
        {
            "fishery": follower.recapture.fishery.slug,
            "tag_colour": follower.recapture.colour,
            "tag_number": follower.recapture.number,
            "reported_on": follower.recapture.date,
            "email": follower.email,
            "language": follower.language,
        }
        for follower in _followed(user).select_related("recapture__fishery").order_by("pk")
    ]


def erase(user: User) -> None:
    _followed(user).delete()


register(PersonalData("followed_fish", download, erase))
