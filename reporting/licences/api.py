from typing import Any

import django_filters
from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from reporting.core.rest import Conflict
from reporting.fishery.rest import FisheryAPIView
from reporting.licences.models import Outlet, Ticket
from reporting.licences.refusals import RefusedError
from reporting.licences.selling import sell
from reporting.licences.serializers import SaleSerializer, SoldTicketSerializer, TicketSerializer

KEY = OpenApiParameter(
    "Idempotency-Key",
    str,
    OpenApiParameter.HEADER,
    description="Requests with the same key sell once, and each is answered with that ticket.",
)
REFUSAL = OpenApiResponse(
    inline_serializer("SaleRefusal", {"code": serializers.CharField(), "message": serializers.CharField()}),
    "The code is day_full, day_closed, out_of_season or key_reused.",
)


class TicketFilter(django_filters.FilterSet):
    date = django_filters.DateFilter("days__date", help_text="Tickets with a place on this day.")
    date_from = django_filters.DateFilter("ends_on", "gte")
    date_to = django_filters.DateFilter("starts_on", "lte")
    product = django_filters.CharFilter("lines__product__slug")

    class Meta:
        model = Ticket
        fields = ["kind", "state", "outlet"]


class TicketView(FisheryAPIView):
    serializer_class = TicketSerializer
    queryset = Ticket.objects.prefetch_related("lines__product", "days__sheet")

    def filter_queryset(self, queryset: QuerySet[Any, Any]) -> QuerySet[Any, Any]:
        return super().filter_queryset(queryset.filter(fishery=self.fishery))


class Licences(mixins.ListModelMixin, TicketView):
    filterset_class = TicketFilter

    def get(self, request: Request, **kwargs: Any) -> Response:
        """Tickets, oldest first."""
        return self.list(request)

    @extend_schema(
        request=SaleSerializer, parameters=[KEY], responses={201: SoldTicketSerializer, 409: REFUSAL}
    )
    def post(self, request: Request, **kwargs: Any) -> Response:
        """Sell a licence. It is to be paid at the gate unless `paid_by` says how it was paid."""
        sale = SaleSerializer(data=request.data, context=self.get_serializer_context())
        sale.is_valid(raise_exception=True)
        key = request.headers.get("Idempotency-Key", "")
        try:
            ticket = sell(
                fishery=self.fishery, order=sale.order(Outlet.API), actor=self.user, key=key and f"api {key}"
            )
        except RefusedError as refusal:
            raise Conflict(refusal.messages[0], refusal.code or "conflict") from None
        return Response(SoldTicketSerializer(ticket).data, status=201)


class Licence(mixins.RetrieveModelMixin, TicketView):
    lookup_url_kwarg = "number"

    def get(self, request: Request, **kwargs: Any) -> Response:
        """One ticket."""
        return self.retrieve(request)


urlpatterns = [
    path("licences/", Licences.as_view(), name="licences"),
    path("licences/<int:number>/", Licence.as_view(), name="licence"),
]
