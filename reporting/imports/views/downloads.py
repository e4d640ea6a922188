from django.http import Http404, HttpResponseBase, JsonResponse
from django.utils.http import content_disposition_header

from reporting.core.spreadsheet import csv_response
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role
from reporting.imports.export import header_of, rows_of
from reporting.imports.left_out import left_out_table
from reporting.imports.services import table_of
from reporting.imports.views.access import import_for, kind_for


@role_required(Role.STAFF)
def template(request: MemberRequest, fishery: Fishery, key: str) -> HttpResponseBase:
    return csv_response(f"{key}-template", header_of(kind_for(request, key), fishery), ())


@role_required(Role.MANAGER)
def export(request: MemberRequest, fishery: Fishery, key: str) -> HttpResponseBase:
    kind = kind_for(request, key)
    return csv_response(f"{fishery.slug}-{key}", header_of(kind, fishery), rows_of(kind, fishery))


@role_required(Role.STAFF)
def left_out(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponseBase:
    upload = import_for(request, pk)
    if not upload.faults.get("rows"):
        raise Http404
    return csv_response(f"{upload.kind}-left-out", *left_out_table(upload, table_of(upload)))


@role_required(Role.STAFF)
def mapping(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponseBase:
    upload = import_for(request, pk)
    response = JsonResponse(upload.mapping, json_dumps_params={"indent": 2, "ensure_ascii": False})
    response["Content-Disposition"] = content_disposition_header(True, f"{upload.kind}-mapping.json") or ""
    return response
