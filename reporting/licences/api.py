from typing import Any

import django_filters
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, mixins
from rest_framework.request import Request
from rest_framework.response import Response

from reporting.core.filters import WholeFilter
from reporting.core.rest import Conflict, validated
from reporting.core.schema import conflicts
from reporting.fishery.models import Role
from reporting.fishery.rest import FisheryAPIView
from reporting.licences.changes import cancel
from reporting.licences.models import Outlet, Payment, Ticket
from reporting.licences.places import places_by_day
from reporting.licences.refusals import RefusedError
from reporting.licences.selling import sell
from reporting.licences.serializers import (
    CalendarSerializer,
    CancellationSerializer,
    PaymentSerializer,
    PeriodSerializer,
    SaleSerializer,
    SoldTicketSerializer,
    TicketSerializer,
)

KEY = OpenApiParameter(
    "Idempotency-Key",
    str,
    OpenApiParameter.HEADER,
    description="Requests with the same key sell once, and each is answered with that ticket.",
)
REFUSAL = conflicts("day_full", "day_closed", "out_of_season", "key_reused")


class TicketFilter(django_filters.FilterSet):
    date = django_filters.DateFilter("days__date", help_text="Tickets with a place on this day.")
    date_from = django_filters.DateFilter("ends_on", "gte")
    date_to = django_filters.DateFilter("starts_on", "lte")
    product = django_filters.CharFilter("lines__product__slug", help_text="Its code.")

    class Meta:
        model = Ticket
        fields = ["kind", "state", "outlet"]


class TicketView(FisheryAPIView):
    serializer_class = TicketSerializer
    queryset = Ticket.objects.prefetch_related("lines__product", "days__sheet")
    lookup_url_kwarg = "number"

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, RefusedError):
            exc = Conflict(exc.messages[0], exc.code or "conflict")
        return super().handle_exception(exc)


class Licences(mixins.ListModelMixin, TicketView):
    filterset_class = TicketFilter

    def get(self, request: Request, **kwargs: Any) -> Response:
        """Tickets, oldest first."""
        return self.list(request)

    @extend_schema(
        request=SaleSerializer, parameters=[KEY], responses={201: SoldTicketSerializer, 409: REFUSAL}
    )
    def post(self, request: Request, **kwargs: Any) -> Response:
        """Sell a licence.

        It is to be paid at the gate unless `paid_by` says how it was paid.
        """
        sale = SaleSerializer(data=request.data, context=self.get_serializer_context())
        sale.is_valid(raise_exception=True)
        key = request.headers.get("Idempotency-Key", "")
        ticket = sell(
            fishery=self.fishery, order=sale.order(Outlet.API), actor=self.user, key=key and f"api {key}"
        )
        return Response(SoldTicketSerializer(ticket, context={"ignored": sale.ignored()}).data, status=201)


class Licence(mixins.RetrieveModelMixin, TicketView):
    def get(self, request: Request, **kwargs: Any) -> Response:
        """One ticket."""
        return self.retrieve(request)


class Cancelling(TicketView):
    @extend_schema(
        operation_id="licences_cancel",
        request=CancellationSerializer,
        responses={200: TicketSerializer, 409: conflicts("cancelled")},
    )
    def post(self, request: Request, **kwargs: Any) -> Response:
        """Cancel a ticket, which frees its places and tells its holder."""
        asked = validated(CancellationSerializer(data=request.data))
        cancel(ticket=self.get_object(), refund=asked["refund"], actor=self.user)
        return Response(self.get_serializer(self.get_object()).data)


class PaymentFilter(django_filters.FilterSet):
    ticket = WholeFilter(help_text="The ticket's number.")
    date_from = django_filters.DateFilter("settled_on", "gte", help_text="Settled on or after this day.")
    date_to = django_filters.DateFilter("settled_on", "lte", help_text="Settled on or before this day.")

    class Meta:
        model = Payment
        fields = ["method", "state"]


class Payments(FisheryAPIView, generics.ListAPIView[Any]):
    """Payments and refunds, oldest first."""

    queryset = Payment.objects.all()
    serializer_class = PaymentSerializer
    filterset_class = PaymentFilter


class Places(FisheryAPIView):
    read_role = Role.ANGLER

    @extend_schema(parameters=[PeriodSerializer], responses=CalendarSerializer)
    def get(self, request: Request, **kwargs: Any) -> Response:
        """Places taken and left, for each day of a season in the period."""
        period = validated(PeriodSerializer(data=request.query_params, context=self.get_serializer_context()))
        days = places_by_day(self.fishery, period["date_from"], period["date_to"])
        return Response(CalendarSerializer({"results": days}).data)


urlpatterns = [
    path("licences/", Licences.as_view(), name="licences"),
    path("licences/<int:number>/", Licence.as_view(), name="licence"),
    path("licences/<int:number>/cancel/", Cancelling.as_view(), name="licence-cancel"),
    path("payments/", Payments.as_view(), name="payments"),
    path("places/", Places.as_view(), name="places"),
]
