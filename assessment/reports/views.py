import io
from collections.abc import Iterator

from django.http import FileResponse, Http404, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_safe

from assessment.dashboard.frame import results_asked_for
from assessment.reports.bundle import bundle_chunks
from assessment.reports.darwin_core.archive import archive_chunks
from assessment.reports.forms import ArchiveForm, ReportForm
from assessment.reports.issuing import issue_report
from assessment.reports.models import IssuedReport, Kind
from assessment.runs.models import Run
from assessment.runs.status import status_of
from reporting.core.paging import page_of
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role, Species

TYPES = {
    Kind.PDF.value: "application/pdf",
    Kind.XLSX.value: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@role_required(Role.MANAGER)
@require_http_methods(["GET", "HEAD", "POST"])
def index(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    results = results_asked_for(request, fishery)
    run, latest = results.run, Run.objects.filter(fishery=fishery).done().light().first()
    reports = IssuedReport.objects.filter(fishery=fishery).defer("content")
    number = request.GET.get("ready", "")
    ready = reports.filter(pk=number).first() if number.isdecimal() and len(number) < 18 else None
    # The next report is often the same one in another language or format.
    last = ready and {"season": ready.season, "language": ready.language, "kind": ready.kind}
    form = ReportForm(request.POST if request.method == "POST" else None, results=results, initial=last)
    if run and form.is_valid():
        report = issue_report(run=run, **form.chosen())
        earlier = "" if run == latest else f"&run={run.pk}"
        return redirect(f"{request.path}?ready={report.pk}{earlier}")
    context = {
        "form": form,
        "run": run,
        "status": status_of(fishery.pk, run) if run == latest else None,
        "ready": ready,
        "page": page_of(request, reports),
    }
    return render(request, "assessment/reports/index.html", context)


@role_required(Role.MANAGER)
@require_safe
def issued(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponseBase:
    report = get_object_or_404(IssuedReport, fishery=fishery, pk=pk)
    file = io.BytesIO(report.content)
    return FileResponse(file, as_attachment=True, filename=report.filename, content_type=TYPES[report.kind])


@role_required(Role.MANAGER)
@require_safe
def bundle(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    run = results_asked_for(request, fishery).run
    if run is None:
        raise Http404
    return _zip_response(f"{fishery.slug}-run{run.pk}-bundle", bundle_chunks(run))


@role_required(Role.MANAGER)
@require_http_methods(["GET", "HEAD", "POST"])
def darwin_core(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    form = ArchiveForm(request.POST if request.method == "POST" else None, fishery=fishery)
    if form.is_valid():
        return _zip_response(f"{fishery.slug}-dwca", archive_chunks(form.dataset()))
    unnamed = Species.objects.filter(fishery=fishery, scientific_name="")
    return render(request, "assessment/reports/darwin_core.html", {"form": form, "unnamed": unnamed})


def _zip_response(name: str, chunks: Iterator[bytes]) -> StreamingHttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.zip")}
    return StreamingHttpResponse(chunks, content_type="application/zip", headers=headers)
