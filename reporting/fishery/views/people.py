from typing import Any

from allauth.account.utils import perform_login
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reporting.accounts.forms import NewAccountForm
from reporting.accounts.models import User
from reporting.accounts.people import open_account, unclaimed
from reporting.core.text import digest
from reporting.fishery import people
from reporting.fishery.access import FisheryRequest, MemberRequest, role_required, secret_link
from reporting.fishery.forms.details import InvitationForm
from reporting.fishery.models import Fishery, Invitation, Role


def people_page(request: MemberRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    fishery, link = request.fishery, None
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        link = people.invite(fishery=fishery, actor=request.user, **form.cleaned_data)
        if link is None:
            messages.success(request, _("An invitation is on its way to %(email)s.") % form.cleaned_data)
            return redirect(request.path)
        context, form = context | {"link": link, "invited": form.cleaned_data["email"]}, InvitationForm()
    context |= {
        "form": form,
        "roles": Role.choices,
        "members": fishery.memberships.exclude(role=Role.ANGLER)
        .select_related("user")
        .order_by("user__email"),
        "anglers": fishery.memberships.filter(role=Role.ANGLER).count(),
        "invitations": Invitation.objects.filter(fishery=fishery, expires_at__gt=timezone.now()),
    }
    return render(request, template, context)


@role_required(Role.MANAGER)
def members(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    return people_page(request, "reporting/fishery/people.html", {})


@role_required(Role.MANAGER)
@require_POST
def change_role(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponse:
    membership = get_object_or_404(fishery.memberships, pk=pk)
    role = request.POST.get("role")
    if role not in ("none", *Role.values):
        return HttpResponseBadRequest()
    try:
        people.change_role(
            membership=membership, role=None if role == "none" else Role(role), actor=request.user
        )
    except ValidationError as error:
        messages.error(request, error.messages[0])
    else:
        messages.success(request, _("The role is changed."))
        if membership.user == request.user and role != Role.MANAGER:
            return redirect("/")
    return redirect("fishery:people", fishery.slug)


@role_required(Role.MANAGER)
@require_POST
def withdraw_invitation(request: MemberRequest, fishery: Fishery, pk: int) -> HttpResponse:
    people.withdraw_invitation(
        invitation=get_object_or_404(Invitation, fishery=fishery, pk=pk), actor=request.user
    )
    messages.success(request, _("The invitation is withdrawn."))
    return redirect("fishery:people", fishery.slug)


@secret_link
def invitation(request: FisheryRequest, fishery: Fishery, secret: str) -> HttpResponse:
    found = get_object_or_404(
        Invitation, fishery=fishery, digest=digest(secret), expires_at__gt=timezone.now()
    )
    user = User.objects.filter(email=found.email).exclude(pk__in=unclaimed()).first()
    if user and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    form = (
        None
        if user
        else NewAccountForm(request.POST if request.method == "POST" else None, email=found.email)
    )
    if user and user == request.user and request.method == "POST":
        people.accept_invitation(invitation=found, user=user)
        return redirect("/")
    if form and form.is_valid():
        with transaction.atomic():
            user = open_account(**form.cleaned_data, verified=settings.MAIL_IS_SET_UP)
            people.accept_invitation(invitation=found, user=user)
        return perform_login(request, user, redirect_url="/")
    context = {"invitation": found, "form": form, "is_theirs": user == request.user}
    return render(request, "reporting/fishery/invitation.html", context)
