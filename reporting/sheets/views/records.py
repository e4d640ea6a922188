"""Staff's view of stored sheets."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reporting.core.paging import page_of
from reporting.core.spreadsheet import csv_response
from reporting.fishery.access import MemberRequest, require_role, role_required
from reporting.fishery.audit import history_of
from reporting.fishery.models import Fishery, Role
from reporting.sheets import export, settling
from reporting.sheets.filters import SheetFilter
from reporting.sheets.history import versions_of
from reporting.sheets.models import Photo, Sheet
from reporting.sheets.photos import photo_response, remove_photo


@role_required(Role.STAFF)
def sheet_list(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    found = SheetFilter(request.GET, Sheet.objects.filter(fishery=fishery))
    if request.GET.get("download") == "csv":
        require_role(request, Role.MANAGER)
        return csv_response(
            f"{fishery.slug}-sheets", export.headings(fishery), export.rows(fishery, found.qs)
        )
    page = page_of(request, found.qs.prefetch_related("lines__species"))
    return render(request, "reporting/sheets/list.html", {"form": found.form, "page": page})


@role_required(Role.STAFF)
def sheet_detail(request: MemberRequest, fishery: Fishery, uuid: UUID) -> HttpResponse:
    sheet = get_object_or_404(Sheet.objects.select_related("fishery", "match"), fishery=fishery, uuid=uuid)
    current, *earlier = versions_of(sheet)
    context = {
        "sheet": sheet,
        "current": current,
        "earlier": earlier,
        "matches": sheet.matches.prefetch_related("lines__species"),
        "photos": sheet.photos.values_list("pk", flat=True),
        "events": history_of(sheet),
    }
    return render(request, "reporting/sheets/sheet.html", context)


@role_required(Role.STAFF)
@require_POST
def settle(request: MemberRequest, fishery: Fishery, uuid: UUID) -> HttpResponse:
    sheet = get_object_or_404(Sheet, fishery=fishery, uuid=uuid)
    match decision := request.POST.get("decision"):
        case "void":
            settling.void_sheet(sheet=sheet, actor=request.user)
            messages.success(request, _("The sheet is voided, and no longer counts."))
        case "accept":
            settling.accept_sheets(
                fishery=fishery, sheets=Sheet.objects.filter(pk=sheet.pk), actor=request.user
            )
            messages.success(request, _("The sheet is accepted as it stands."))
        case "both":
            settling.count_both(sheet=sheet, actor=request.user)
            messages.success(request, _("Both sheets count."))
        case "match" | "this":
            settling.count_once(sheet=sheet, keep_match=decision == "match", actor=request.user)
            messages.success(request, _("The trip counts once."))
    return redirect("fishery:review", fishery.slug) if "from_queue" in request.POST else redirect(sheet)


@role_required(Role.STAFF)
@require_POST
def accept_found(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    """An import of old years can flag thousands. A possible duplicate still needs its own answer."""
    found = SheetFilter(request.GET, Sheet.objects.filter(match=None))
    count = 0
    if found.is_valid():
        count = settling.accept_sheets(fishery=fishery, sheets=found.qs, actor=request.user)
    messages.success(request, _("Sheets accepted as they stand: %(count)s.") % {"count": count})
    return redirect("sheets:list", fishery.slug)


@role_required(Role.STAFF)
def photo(request: MemberRequest, fishery: Fishery, uuid: UUID, pk: int) -> HttpResponse:
    found = get_object_or_404(Photo, sheet__fishery=fishery, sheet__uuid=uuid, pk=pk)
    if request.method != "POST":
        return photo_response(found)
    remove_photo(photo=found, actor=request.user)
    return redirect(found.sheet)
