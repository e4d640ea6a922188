"""Figures about other anglers are shown only where they blend at least three."""

from collections.abc import Iterable

from reporting.sheets.models import Sheet

FEWEST_ANGLERS = 3
# What `is_crowd` reads.
WHO = ("angler_id", "name", "reference")


def is_crowd(sheets: Iterable[Sheet]) -> bool:
    """One angler's many trips count once, and so does one party: its spot is one secret."""
    anglers = {
        ("account", sheet.angler_id)
        if sheet.angler_id
        else sheet.name.casefold() or sheet.reference or sheet.pk
        for sheet in sheets
    }
    return len(anglers) >= FEWEST_ANGLERS
