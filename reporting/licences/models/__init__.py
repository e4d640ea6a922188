from reporting.licences.models.money import CardKeys, Method, OutsideSale, Payment, PaymentState
from reporting.licences.models.offer import Category, Day, Kind, Product, SellingRules
from reporting.licences.models.tickets import DayState, Outlet, Ticket, TicketDay, TicketLine, TicketState

__all__ = [
    "CardKeys",
    "Category",
    "Day",
    "DayState",
    "Kind",
    "Method",
    "Outlet",
    "OutsideSale",
    "Payment",
    "PaymentState",
    "Product",
    "SellingRules",
    "Ticket",
    "TicketDay",
    "TicketLine",
    "TicketState",
]
