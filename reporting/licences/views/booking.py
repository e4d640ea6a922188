"""The calendar and the booking form, for anyone."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.crypto import salted_hmac
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.core.ratelimit import allow, client_address
from reporting.fishery.access import FisheryRequest, public_page
from reporting.fishery.models import Fishery, Season
from reporting.licences import mails, visitors
from reporting.licences.cards.checkout import checkout_url
from reporting.licences.cards.keys import takes_cards
from reporting.licences.forms import BookingForm
from reporting.licences.models import Kind, Method, Outlet, Product, SellingRules, Ticket, TicketState
from reporting.licences.months import months_from
from reporting.licences.places import places_by_day
from reporting.licences.refusals import RefusedError
from reporting.licences.selling import sell
from reporting.licences.views.asking import day_or_404, refusals_shown
from reporting.licences.views.shared import prices_context, rules_context

HOUR = timedelta(hours=1)
# A mobile network puts many anglers behind one address.
HOURLY_BY_ADDRESS, HOURLY_BY_MAIL = 30, 10


def _offered(fishery: Fishery) -> QuerySet[Product]:
    return Product.objects.filter(fishery=fishery, is_on_sale=True, is_online=True)


@public_page
def calendar(request: FisheryRequest, fishery: Fishery) -> HttpResponse:
    products = list(_offered(fishery))
    months = months_from(fishery, request.GET.get("month", ""))
    season = Season.objects.covering(fishery, months.days[0].date) if months.days else None
    context = {
        "months": months,
        "day_products": [product for product in products if product.kind == Kind.DAY],
        "permits": [product for product in products if product.kind == Kind.SEASON],
        "is_capped": any(day.cap is not None for day in months.days),
    }
    return render(request, "reporting/licences/calendar.html", context | rules_context(season))


@public_page
def book(request: FisheryRequest, fishery: Fishery, day: str) -> HttpResponse:
    when = day_or_404(day)
    products, places = list(_offered(fishery).filter(kind=Kind.DAY)), places_by_day(fishery, when, when)
    if not (products and places):
        raise Http404
    return _booking_page(request, when, products, {"places": places[0]})


@public_page
def buy_permit(request: FisheryRequest, fishery: Fishery, pk: int) -> HttpResponse:
    season = get_object_or_404(Season, fishery=fishery, pk=pk, ends_on__gte=fishery.today())
    if not (products := list(_offered(fishery).filter(kind=Kind.SEASON))):
        raise Http404
    return _booking_page(request, season.starts_on, products, {})


def _booking_page(
    request: FisheryRequest, day: date, products: Sequence[Product], context: dict[str, Any]
) -> HttpResponse:
    fishery, user = request.fishery, request.user
    initial = {"name": user.name, "email": user.email} if isinstance(user, User) else {}
    form = BookingForm(request.POST or None, fishery=fishery, products=products, initial=initial)
    rules, by_card = SellingRules.of(fishery), takes_cards(fishery)
    at_gate, status = not (by_card and rules.requires_card), 200
    if form.is_valid():
        try:
            ticket = _book(request, form, day, pays_now=by_card and ("card" in request.POST or not at_gate))
        except ValidationError as refusal:
            form.add_error(None, refusal)
            status = 429 if refusal.code == "too_often" else 409 if isinstance(refusal, RefusedError) else 200
            if refusal.code == "sheet_missing":
                _resend_sheet_link(rules, form.cleaned_data["email"])
        else:
            return _to_ticket(request, ticket)
    context |= {
        "form": form,
        "by_card": by_card,
        "at_gate": at_gate,
        "rules": rules,
        **prices_context(fishery),
    }
    context |= rules_context(Season.objects.covering(fishery, day))
    return render(request, "reporting/licences/book.html", context, status=status)


def _book(request: FisheryRequest, form: BookingForm, day: date, *, pays_now: bool) -> Ticket:
    address, email, user = client_address(request), form.cleaned_data["email"].lower(), request.user
    if not (
        allow("book", address, limit=HOURLY_BY_ADDRESS, per=HOUR)
        and allow("book", email, limit=HOURLY_BY_MAIL, per=HOUR)
    ):
        raise RefusedError(
            _("There have been too many bookings from you. Try again in an hour."), code="too_often"
        )
    order, key = form.order(
        date=day,
        phone=form.cleaned_data["phone"],
        language=(get_language() or "")[:2],
        outlet=Outlet.ONLINE,
        paid_by=Method.STRIPE if pays_now else None,
        user=user if isinstance(user, User) and user.email == email else None,
        visitor=salted_hmac("visitor", address, algorithm="sha256").hexdigest(),
    )
    return sell(fishery=request.fishery, order=order, actor=None, key=key)


def _resend_sheet_link(rules: SellingRules, email: str) -> None:
    missing = visitors.missing_last_sheet(rules, email, None)
    if missing and allow("sheet link", email.lower(), limit=1, per=HOUR):
        mails.send_reminder(missing)


def _to_ticket(request: FisheryRequest, ticket: Ticket) -> HttpResponse:
    if ticket.state == TicketState.HELD:
        with refusals_shown(request):
            return redirect(checkout_url(ticket=ticket))
    elif ticket.is_issued:
        messages.success(request, _("You are booked. Keep this page: it is your ticket."))
    return redirect(ticket)
