"""What the sales brought in: a period's income and a day's takings. Dates are inclusive."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from django.db.models import BigIntegerField, Count, F, Q, Sum
from django.db.models.functions import Cast, Coalesce

from reporting.fishery.models import Fishery
from reporting.licences.models import (
    Method,
    OutsideSale,
    Payment,
    PaymentState,
    Product,
    Ticket,
    TicketLine,
    TicketState,
)


@dataclass(frozen=True)
class ProductSales:
    product: Product
    sold: int
    value_minor: int


@dataclass(frozen=True)
class Income:
    # Issued tickets at their prices, with other sellers' sales.
    products: list[ProductSales]
    # Money received less refunds, and what other sellers took.
    received_minor: int


def income(fishery: Fishery, first: date, last: date) -> Income:
    """For licences whose last valid day falls in the period, whenever they were paid for."""
    sold: Counter[int] = Counter()
    value: Counter[int] = Counter()
    tickets = Ticket.objects.filter(fishery=fishery, ends_on__range=(first, last))
    lines = TicketLine.objects.filter(ticket__in=tickets.filter(state=TicketState.ISSUED)).order_by()
    ours = lines.values_list("product").annotate(
        n=Sum("quantity"), value=Sum(F("quantity") * F("price_minor"))
    )
    sales = OutsideSale.objects.filter(fishery=fishery, date__range=(first, last)).order_by()
    paid = Coalesce(
        "amount_minor",
        F("quantity") * Cast("product__price_minor", BigIntegerField()),
        output_field=BigIntegerField(),
    )
    theirs = list(sales.values_list("product").annotate(n=Sum("quantity"), value=Sum(paid)))
    for product, quantity, amount in [*ours, *theirs]:
        sold[product] += quantity
        value[product] += amount
    payments = Payment.objects.filter(ticket__in=tickets, state=PaymentState.DONE)
    received = payments.aggregate(total=Sum("amount_minor", default=0))["total"]
    return Income(
        [ProductSales(item, sold[item.pk], value[item.pk]) for item in Product.objects.filter(pk__in=sold)],
        received + sum(amount for _product, _quantity, amount in theirs),
    )


@dataclass(frozen=True)
class Takings:
    method: Method
    payments: int
    received_minor: int
    refunded_minor: int

    @property
    def net_minor(self) -> int:
        return self.received_minor - self.refunded_minor


def takings(fishery: Fishery, day: date) -> list[Takings]:
    """The money that moved on one day, whichever days the tickets are for."""
    moved = Payment.objects.filter(fishery=fishery, settled_on=day, state=PaymentState.DONE).order_by()
    rows = moved.values_list("method").annotate(
        payments=Count("pk", filter=Q(refund_of=None)),
        received=Sum("amount_minor", filter=Q(refund_of=None), default=0),
        refunded=Sum("amount_minor", filter=~Q(refund_of=None), default=0),
    )
    found = {
        method: Takings(Method(method), count, received, -refunded)
        for method, count, received, refunded in rows
    }
    return [found[method] for method in Method if method in found]
