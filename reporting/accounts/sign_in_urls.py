from django.urls import include, path
from django.views.generic import RedirectView
from django.views.i18n import set_language

urlpatterns = [
    path("language/", set_language, name="set_language"),
    # These two hide django-allauth's own pages: a mailed code is the only sign-up,
    # and an account keeps its one address, since tickets are matched to it.
    path("signup/", RedirectView.as_view(pattern_name="account_request_login_code", query_string=True)),
    path("email/", RedirectView.as_view(pattern_name="accounts:account")),
    path("", include("allauth.urls")),
]
