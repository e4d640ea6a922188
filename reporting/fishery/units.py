"""Lengths are stored in whole millimetres and money in whole minor units; people see their own."""

from decimal import Decimal

from babel.numbers import format_currency, get_currency_precision
from django.utils.translation import get_language

MM_IN = {"mm": 1.0, "cm": 10.0, "in": 25.4}
LONGEST_FISH_MM = 6000


def to_mm(length: float, unit: str) -> int:
    return round(length * MM_IN[unit])


def from_mm(length_mm: float, unit: str) -> float:
    length = round(length_mm / MM_IN[unit], 0 if unit == "mm" else 1)
    return int(length) if length == int(length) else length


def length_text(length_mm: float, unit: str) -> str:
    return f"{from_mm(length_mm, unit)} {unit}"


def to_celsius(fahrenheit: float) -> float:
    return round((fahrenheit - 32) / 1.8, 1)


def temperature_text(celsius: float, length_unit: str) -> str:
    """A water that measures in inches reads Fahrenheit."""
    return f"{celsius * 1.8 + 32:.0f} °F" if length_unit == "in" else f"{celsius:.1f} °C"


def to_minor(amount: Decimal, currency: str) -> int:
    return int(amount.scaleb(get_currency_precision(currency)))


def from_minor(minor: int, currency: str) -> Decimal:
    return Decimal(minor).scaleb(-get_currency_precision(currency))


def money_text(minor: int, currency: str) -> str:
    return format_currency(from_minor(minor, currency), currency, locale=(get_language() or "en")[:2])


def is_within(length_mm: float, least: int | None, most: int | None) -> bool:
    return (least or 0) <= length_mm <= (most or length_mm)
