"""One day's anglers: who is expected, who is still out, and whose sheet is missing."""

from datetime import date, timedelta

from django.conf import settings
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reporting.core.paging import page_of
from reporting.core.spreadsheet import csv_response
from reporting.fishery.access import MemberRequest, require_role, role_required
from reporting.fishery.models import Fishery, Role
from reporting.licences import closing
from reporting.licences.forms import CapForm, ClosingForm, DateForm, date_in
from reporting.licences.models import Day, DayState, TicketDay
from reporting.licences.places import places_by_day
from reporting.licences.views.asking import day_or_404, refusals_shown, valid

ONE_DAY = timedelta(days=1)


def _days(fishery: Fishery) -> QuerySet[TicketDay]:
    return TicketDay.objects.filter(fishery=fishery).taking_places().select_related("ticket", "sheet")


def _csv(request: MemberRequest, name: str, days: QuerySet[TicketDay]) -> HttpResponseBase:
    require_role(request, Role.MANAGER)
    header = [
        _("Date"),
        _("Ticket"),
        _("Name"),
        _("Phone number"),
        _("Anglers"),
        _("Checked"),
        _("Catch sheet"),
    ]
    rows = (
        (
            day.date,
            day.ticket_id,
            day.ticket.name,
            day.ticket.phone,
            day.anglers,
            day.checked_at,
            day.get_state_display(),
        )
        for day in days.iterator()
    )
    return csv_response(f"{request.fishery.slug}-{name}", header, rows)


def _group(day: TicketDay, today: date) -> str:
    if day.state != DayState.OWED or not day.anglers:
        return "settled"
    return "missing" if day.date < today else "out" if day.checked_at else "expected"


@role_required(Role.STAFF)
def day_page(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    today = fishery.today()
    day = date_in(request.GET) or today
    days = _days(fishery).filter(date=day).order_by("ticket__search_name", "pk")
    if request.GET.get("download") == "csv":
        return _csv(request, f"anglers-{day}", days)
    titles = {
        "out": _("Still out"),
        "missing": _("Sheet missing"),
        "expected": _("Not checked in yet"),
        "settled": _("Accounted for"),
    }
    groups: dict[str, list[TicketDay]] = {key: [] for key in titles}
    for each in days:
        groups[_group(each, today)].append(each)
    row = Day.objects.filter(fishery=fishery, date=day).first() or Day()
    context = {
        "day": day,
        "today": today,
        "before": day - ONE_DAY,
        "after": day + ONE_DAY,
        "row": row,
        "places": next(iter(places_by_day(fishery, day, day)), None),
        "groups": [
            (titles[key], rows, sum(each.anglers for each in rows)) for key, rows in groups.items() if rows
        ],
        "date_form": DateForm(initial={"date": day}),
        "closing_form": ClosingForm(),
        "cap_form": CapForm(initial={"cap": row.cap}),
    }
    return render(request, "reporting/licences/day.html", context)


@role_required(Role.STAFF)
def missing(request: MemberRequest, fishery: Fishery) -> HttpResponseBase:
    days = (
        _days(fishery)
        .filter(state=DayState.OWED, anglers__gt=0, date__lt=fishery.today())
        .order_by("-date", "pk")
    )
    if request.GET.get("download") == "csv":
        return _csv(request, "missing-sheets", days)
    return render(
        request, "reporting/licences/missing.html", {"page": page_of(request, days), "today": fishery.today()}
    )


@role_required(Role.MANAGER)
@require_POST
def change_day(request: MemberRequest, fishery: Fishery, day: str) -> HttpResponse:
    when = day_or_404(day)
    with refusals_shown(request):
        match request.POST.get("do"):
            case "close":
                told = closing.close_day(
                    fishery=fishery, day=when, actor=request.user, **valid(ClosingForm(request.POST))
                )
                _report_closing(request, told)
            case "reopen":
                closing.reopen_day(fishery=fishery, day=when, actor=request.user)
                messages.success(request, _("The day is open again."))
            case "cap":
                closing.set_cap(fishery=fishery, day=when, actor=request.user, **valid(CapForm(request.POST)))
                messages.success(request, _("The day's cap is saved."))
    return redirect(f"{reverse('licences:day', args=[fishery.slug])}?date={when}")


def _report_closing(request: MemberRequest, told: list[TicketDay]) -> None:
    has_mail = settings.MAIL_IS_SET_UP
    unmailed = [f"#{day.ticket_id}" for day in told if not (has_mail and day.ticket.email)]
    text = _("The day is closed. Ticket holders being told by mail: %(count)s.")
    messages.success(request, text % {"count": len(told) - len(unmailed)})
    if unmailed:
        text = (
            _("These tickets have no mail address, so tell their holders yourself: %(numbers)s.")
            if has_mail
            else _("No mail server is set up, so tell the holders of these tickets yourself: %(numbers)s.")
        )
        messages.warning(request, text % {"numbers": ", ".join(unmailed)})
