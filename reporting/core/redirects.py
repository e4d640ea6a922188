from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme


def back_url(request: HttpRequest, otherwise: str) -> str:
    """The form's or the address's `next`, if that is a page of this site."""
    back = request.POST.get("next") or request.GET.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    return back if is_ours else otherwise


def redirect_back(request: HttpRequest, otherwise: str) -> HttpResponse:
    return HttpResponseRedirect(back_url(request, otherwise))
