"""Writes a workbook's cells by their own type, so that no text is ever taken for a formula or a number."""

import math
import re
from datetime import date
from decimal import Decimal
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from assessment.display.blocks import Column

NUMBER = re.compile(r"-?(0|[1-9]\d{0,2}(,\d{3})*)(\.\d+)?%?")
ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14, "font_color": "#0B5D6B"},
    "strong": {"bold": True},
    "muted": {"font_color": "#4C5D65"},
    "warning": {"font_color": "#744A00"},
    "link": {"font_color": "#0B5D6B", "underline": 1},
    "heading": {"bold": True, "bg_color": "#DFEFF1", "text_wrap": True, "valign": "bottom", "bottom": 1},
}


class Cells:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._formats: dict[str, Any] = {}

    def format(self, style: str, **more: Any) -> Any:
        key = f"{style} {more}"
        if key not in self._formats:
            self._formats[key] = self.book.add_format({"valign": "top", **STYLES[style], **more})
        return self._formats[key]

    def text(
        self, sheet: Worksheet, at: tuple[int, int], text: object, style: str = "plain", **more: Any
    ) -> None:
        # Without the prefix, Excel reads the text afresh once somebody edits the cell.
        sheet.write_string(*at, str(text), self.format(style, quote_prefix=True, **more))

    def figure(self, sheet: Worksheet, at: tuple[int, int], written: str) -> None:
        """A headline figure, which arrives already rounded."""
        if not NUMBER.fullmatch(written):
            self.text(sheet, at, written, "strong", align="right", text_wrap=True)
            return
        number = Decimal(written.replace(",", "").rstrip("%")) / (100 if written.endswith("%") else 1)
        sheet.write_number(*at, float(number), self.format("strong", num_format=_like(written)))

    def value(self, sheet: Worksheet, at: tuple[int, int], column: Column, value: Any, style: str) -> None:
        """The whole value is stored, and shown as the page rounds it."""
        if isinstance(value, str) and (day := _date(value)):
            value = day
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return
        if isinstance(value, date):
            sheet.write_datetime(*at, value, self.format(style, num_format="yyyy-mm-dd", align="left"))
        elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
            look = {"num_format": _like(column.written(value))} if column.is_number else {"align": "left"}
            sheet.write_number(*at, float(value), self.format(style, **look))
        else:
            side = "right" if column.is_number else "left"
            self.text(sheet, at, column.written(value), style, align=side, text_wrap=True)


def _like(written: str) -> str:
    """Excel's number format for a number written so."""
    places = re.search(r"\.(\d+)", written)
    return "#,##0" + ("." + "0" * len(places[1]) if places else "") + ("%" if written.endswith("%") else "")


def _date(text: str) -> date | None:
    """A run stores its dates as ISO text."""
    try:
        return date.fromisoformat(text) if ISO_DATE.fullmatch(text) else None
    except ValueError:
        return None
