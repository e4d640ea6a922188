"""The phone sheet for anglers with no ticket: signed in, or from the poster."""

from uuid import UUID

from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from reporting.accounts.models import User
from reporting.fishery.access import FisheryRequest, public_page
from reporting.fishery.models import Fishery
from reporting.fishery.people import join_as_angler
from reporting.sheets.limits import may_send
from reporting.sheets.models import Channel, Sheet
from reporting.sheets.queue import answer, is_anothers, is_queued
from reporting.sheets.sending import Trip, sheet_page

SESSION_KEY = "voluntary_sheets"
REMEMBERED = 20


@public_page
def report(request: FisheryRequest, fishery: Fishery) -> HttpResponse:
    if isinstance(request.user, User):
        return _page(request, fishery, request.user, Channel.PHONE)
    if fishery.takes_voluntary_reports and request.method == "GET":
        return redirect("sheets:voluntary", fishery.slug)
    return redirect_to_login(request.path)


@public_page
def voluntary(request: FisheryRequest, fishery: Fishery) -> HttpResponse:
    if not fishery.takes_voluntary_reports:
        raise Http404
    # A report written with nobody signed in stays nobody's, whoever has signed in since.
    is_nobodys = request.method == "POST" and not request.POST.get("sender")
    user = request.user if isinstance(request.user, User) and not is_nobodys else None
    return _page(request, fishery, user, Channel.VOLUNTARY)


@public_page
def own_sheet(request: FisheryRequest, fishery: Fishery, uuid: UUID) -> HttpResponse:
    """A sheet that its sender has come back to."""
    sheet = get_object_or_404(Sheet, fishery=fishery, uuid=uuid)
    if sheet.angler_id is None and str(uuid) in request.session.get(SESSION_KEY, ()):
        return _page(request, fishery, None, sheet.channel, uuid)
    if not isinstance(request.user, User):
        return redirect_to_login(request.path)
    if sheet.angler_id != request.user.pk:
        raise Http404
    return _page(request, fishery, request.user, sheet.channel, uuid)


def _page(
    request: FisheryRequest, fishery: Fishery, user: User | None, channel: str, uuid: UUID | None = None
) -> HttpResponse:
    if is_anothers(request):
        return answer("sign_in", code=401) if is_queued(request) else redirect_to_login(request.path)

    def after(sheet: Sheet) -> str:
        if user is None:
            sent = dict.fromkeys([str(sheet.uuid), *request.session.get(SESSION_KEY, ())])
            request.session[SESSION_KEY] = list(sent)[:REMEMBERED]
        elif request.role is None:
            join_as_angler(fishery=fishery, user=user)
        return reverse("sheets:own", args=[fishery.slug, sheet.uuid])

    trip = Trip(
        uuid=uuid,
        name=user.name if user else "",
        angler_id=user.pk if user else None,
        actor=user,
        channel=channel,
        admit=lambda: may_send(request, fishery, user),
        after=after,
    )
    return sheet_page(request, fishery, trip)
