"""The base of every API route under a fishery."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework.exceptions import NotAuthenticated, PermissionDenied
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from reporting.accounts.models import User
from reporting.fishery.access import lacks_totp, role_of
from reporting.fishery.models import Fishery, Role


class FisheryAPIView(GenericAPIView[Any]):
    """Sets `fishery`, `user` and `role`, and refuses a caller below `read_role` or `write_role`."""

    read_role = Role.STAFF
    write_role = Role.STAFF

    fishery: Fishery
    user: User
    role: Role

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.user, User):
            raise NotAuthenticated
        fishery = get_object_or_404(Fishery, slug=self.kwargs["slug"])
        role = role_of(request.user, fishery)
        least = self.read_role if request.method in SAFE_METHODS else self.write_role
        if role is None or not role.covers(least) or lacks_totp(request.user, fishery, role):
            raise PermissionDenied
        self.fishery, self.user, self.role = fishery, request.user, role

    def get_serializer_context(self) -> dict[str, Any]:
        # The schema generator makes views without a request.
        return {**super().get_serializer_context(), "fishery": getattr(self, "fishery", None)}
