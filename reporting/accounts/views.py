from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from reporting.accounts.forms import ProfileForm, TokenForm
from reporting.accounts.models import User
from reporting.accounts.tokens import issue_token


class SignedInRequest(HttpRequest):
    """A request that has passed `login_required`."""

    user: User


@login_required
def account(request: SignedInRequest) -> HttpResponse:
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=request.user)
    if form.is_valid():
        form.save()
        messages.success(request, _("Your details are saved."))
        return redirect("accounts:account")
    return render(request, "reporting/accounts/account.html", {"form": form})


@login_required
@never_cache
def tokens(request: SignedInRequest) -> HttpResponse:
    form, new_token = TokenForm(request.POST if request.method == "POST" else None), None
    if form.is_valid():
        form, new_token = TokenForm(), issue_token(user=request.user, label=form.cleaned_data["label"])
    context = {"form": form, "new_token": new_token, "tokens": request.user.tokens.all()}
    return render(request, "reporting/accounts/tokens.html", context)


@login_required
@require_POST
def revoke_token(request: SignedInRequest, pk: int) -> HttpResponse:
    get_object_or_404(request.user.tokens, pk=pk).delete()
    messages.success(request, _("The token is revoked."))
    return redirect("accounts:tokens")
