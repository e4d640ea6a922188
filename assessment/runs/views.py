from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from assessment.runs.models import Run, State
from assessment.runs.tasks import request_run
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.models import Fishery, Role


@role_required(Role.STAFF)
@require_POST
def start(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    request_run(fishery=fishery, actor=request.user)
    back = request.POST.get("next", "")
    if back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None):
        return redirect(back)
    return redirect("runs:list", fishery.slug)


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
