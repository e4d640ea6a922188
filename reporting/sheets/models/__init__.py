from reporting.sheets.models.choices import Channel, Flag, Gear, Platform
from reporting.sheets.models.history import SheetVersion
from reporting.sheets.models.lines import CatchLine
from reporting.sheets.models.photos import Photo
from reporting.sheets.models.sheets import Sheet
from reporting.sheets.models.totals import DailyTotal

__all__ = [
    "CatchLine",
    "Channel",
    "DailyTotal",
    "Flag",
    "Gear",
    "Photo",
    "Platform",
    "Sheet",
    "SheetVersion",
]
