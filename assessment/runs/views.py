from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from assessment.display.pages import render_sections
from assessment.runs.labels import problem_text
from assessment.runs.models import Run, State
from assessment.runs.publishing import publish_run, published_run_id, withdraw_run
from assessment.runs.results import Results
from assessment.runs.sections import run_sections
from assessment.runs.status import status_of
from assessment.runs.tasks import NIGHT_HOUR, request_run
from reporting.core.paging import page_of
from reporting.core.redirects import redirect_back
from reporting.core.spreadsheet import csv_response
from reporting.fishery.access import MemberRequest, require_role, role_required
from reporting.fishery.models import Fishery, Role


@role_required(Role.STAFF)
@require_POST
def start(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    request_run(fishery=fishery, actor=request.user)
    return redirect_back(request, reverse("runs:list", args=[fishery.slug]))


@role_required(Role.STAFF)
@require_safe
def progress(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.light(), fishery=fishery, pk=pk)
    running = _("Running. Models done: %(count)s") % {"count": run.models_done}
    text = running if run.state == State.RUNNING else run.get_state_display()
    return JsonResponse(
        {
            "finished": run.is_finished,
            "waiting": run.state == State.QUEUED,
            "percent": run.percent,
            "text": text,
        }
    )


@role_required(Role.STAFF)
@require_safe
def run_list(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    runs = Run.objects.filter(fishery=fishery).light()
    listed = runs.exclude(state=State.UNCHANGED)
    if request.GET.get("download") == "csv":
        require_role(request, Role.MANAGER)
        header = [_("Run"), _("Finished"), _("Outcome"), _("Models"), _("Failures"), _("Software")]
        rows = (
            (
                run.pk,
                run.finished_at,
                run.get_state_display(),
                run.models_done,
                len(run.problems),
                run.software,
            )
            for run in listed.iterator()
        )
        return csv_response(f"{fishery.slug}-runs", header, rows)
    latest = runs.done().first()
    context = {
        "page": page_of(request, listed.select_related("requested_by")),
        "run": latest,
        "status": status_of(fishery.pk, latest),
        "published": published_run_id(fishery),
        "night_hour": f"{NIGHT_HOUR:02}:00",
    }
    return render(request, "assessment/runs/list.html", context)


@role_required(Role.STAFF)
@require_safe
def run_page(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponseBase:
    run = get_object_or_404(Run, fishery=fishery, pk=pk)
    results = Results(fishery, run)
    context = {
        "run": run,
        "problems": [problem_text(problem, results) for problem in run.problems],
        "is_published": published_run_id(fishery) == run.pk,
    }
    sections = run_sections(results) if run.state == State.DONE else []
    return render_sections(request, "assessment/runs/run.html", sections, context)


@role_required(Role.MANAGER)
@require_POST
def publish(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.done().light(), fishery=fishery, pk=pk)
    publish_run(run=run, actor=request.user)
    messages.success(request, _("The public page now shows this run."))
    return redirect(run)


@role_required(Role.MANAGER)
@require_POST
def withdraw(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.light(), fishery=fishery, pk=pk)
    withdraw_run(run=run, actor=request.user)
    messages.success(request, _("This run is no longer on the public page."))
    return redirect(run)
