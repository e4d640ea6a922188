"""The API's routes: each app's `api` module under one fishery, the schema and its pages."""

from importlib.util import find_spec
from typing import Any, NoReturn

from django.conf import settings
from django.urls import include, path, re_path
from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from config import api_reference
from reporting.fishery.api.fisheries import Fisheries
from reporting.fishery.rest import ApiView


class OpenView(ApiView):
    authentication_classes = permission_classes = ()
    schema = None


class SchemaView(OpenView):
    def get(self, request: Request) -> Response:
        return Response(api_reference.openapi())


class NoRoute(OpenView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> NoReturn:
        raise NotFound(_("There is no such route. Routes end with a slash, and /api/docs/ lists them."))


app_name = "api"
urlpatterns = [
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", api_reference.overview, name="docs"),
    path("docs/<slug:tag>/", api_reference.topic, name="topic"),
    path("v1/fisheries/", Fisheries.as_view(), name="fisheries"),
    *(
        path("v1/fisheries/<slug:slug>/", include(f"{app}.api"))
        # Routes are tried in turn, and most requests are sheets.
        for app in sorted(settings.PROJECT_APPS, key=lambda app: app != "reporting.sheets")
        if app != "config" and find_spec(f"{app}.api")
    ),
    # People type these two without the slash, and Django then redirects them.
    re_path(r"^(?!(?:docs|schema)\Z)", NoRoute.as_view(), name="no-route"),
]
