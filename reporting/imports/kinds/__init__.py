"""The kinds of the `reporting` apps that need more than a ledger's columns."""

from reporting.fishery.ledger import LEDGERS
from reporting.imports.kind import register
from reporting.imports.kinds.daily_totals import DailyTotals
from reporting.imports.kinds.interviews import Interviews
from reporting.imports.kinds.sheets import Sheets
from reporting.imports.kinds.tickets import TicketSales


def register_own_kinds() -> None:
    register(Sheets())
    register(Interviews())
    register(DailyTotals(LEDGERS["daily-totals"]))
    register(TicketSales(LEDGERS["outside-sales"]))
