"""What makes the site an installable app that works with no signal."""

from pathlib import Path

from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme, urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from reporting.sheets.queue import sender_of


@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, because a worker sees only the addresses below its own."""
    source = Path(str(finders.find("js/offline/worker.js")))
    return HttpResponse(source.read_bytes(), content_type="text/javascript")


@require_safe
@never_cache
def session(request: HttpRequest) -> HttpResponse:
    """A page that has been kept for days knows neither who is signed in now nor the CSRF token."""
    return JsonResponse({"sender": sender_of(request), "csrf": get_token(request)})


def _installed_from(request: HttpRequest) -> str:
    path = request.GET.get("from", "")
    return path if path.startswith("/f/") and url_has_allowed_host_and_scheme(path, None) else ""


@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    # An iPhone gives an installed app empty storage, so it must be told where it was installed from.
    query = urlencode({"from": path}) if (path := _installed_from(request)) else ""
    icons = [
        {"src": static(f"img/app-{side}.png"), "sizes": f"{side}x{side}", "purpose": purpose}
        for side in (192, 512)
        for purpose in ("any", "maskable")
    ]
    app = {
        "id": "/",
        "name": "Creelbook",
        "description": _("Your ticket and catch sheet, with or without a signal."),
        "start_url": f"{reverse('sheets:kept')}?{query}".rstrip("?"),
        "scope": "/",
        "display": "standalone",
        "theme_color": "#0b5d6b",
        "background_color": "#f5f6f3",
        "icons": icons,
    }
    return JsonResponse(app, content_type="application/manifest+json")


@require_safe
def kept(request: HttpRequest) -> HttpResponse:
    """The app's first page, and what any page that was not kept becomes with no signal."""
    return render(request, "reporting/sheets/kept.html", {"installed_from": _installed_from(request)})
