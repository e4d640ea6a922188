from collections.abc import Callable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from reporting.fishery.ledger import Ledger
from reporting.fishery.models import Fishery
from reporting.imports.kind import AlreadyStoredError, Entry
from reporting.imports.kinds.ledgers import BATCH, LedgerKind
from reporting.licences.models import TicketLine, TicketState

SALE = ("date", "product", "quantity", "amount")


class TicketSales(LedgerKind):
    """The fishery's own sales, in the columns of other sellers' sales, which they become elsewhere."""

    def __init__(self, outside_sales: Ledger) -> None:
        super().__init__(outside_sales)
        self.key, self.title = "ticket-sales", _("Tickets sold in Creelbook")
        self.intro = _(
            "Sales with no names. Imported into another fishery, they become sales by other sellers."
        )

    def builder(self, fishery: Fishery) -> Callable[[Entry], Any]:
        build = super().builder(fishery)
        own = {tuple(sale[name] for name in SALE) for sale in self.export(fishery)}

        def build_unless_own(entry: Entry) -> Any:
            sale = build(entry)
            if (sale.date, sale.product_id, sale.quantity, sale.amount_minor) in own:
                raise AlreadyStoredError
            return sale

        return build_unless_own

    def export(self, fishery: Fishery) -> Iterator[Mapping[str, Any]]:
        lines = TicketLine.objects.filter(ticket__fishery=fishery, ticket__state=TicketState.ISSUED)
        rows = lines.order_by("pk").values_list("ticket__starts_on", "product", "quantity", "price_minor")
        for day, product, quantity, price in rows.iterator(BATCH):
            yield dict(zip(SALE, (day, product, quantity, quantity * price), strict=True), seller="Creelbook")
