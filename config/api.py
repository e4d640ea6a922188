"""The API's routes: each app's `api` module, under one fishery, and the schema."""

from importlib.util import find_spec

from django.conf import settings
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView

app_name = "api"
urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *(
        path("v1/fisheries/<slug:slug>/", include(f"{app}.api"))
        for app in settings.PROJECT_APPS
        if app != "config" and find_spec(f"{app}.api")
    ),
]
