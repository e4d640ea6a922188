import segno
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from reporting.core.mail import absolute_url
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role


@role_required(Role.STAFF)
def poster(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    link = absolute_url(reverse("sheets:voluntary", args=[fishery.slug]))
    # A poster lives outdoors, so its code can lose a quarter of itself and still be read.
    code = segno.make(link, error="q", micro=False).svg_data_uri(light="#fff", omitsize=True)
    languages = sorted(["en", "ja"], key=lambda language: language != fishery.language)
    context = {"link": link, "qr_code": code, "languages": languages}
    return render(request, "reporting/sheets/poster.html", context)
