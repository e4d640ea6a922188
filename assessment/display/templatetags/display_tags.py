from html import escape

from django import template
from django.utils.safestring import SafeString

from assessment.display.blocks import Column, Table
from assessment.display.vega import whole_spec

register = template.Library()
register.filter(whole_spec)

LONG_TEXT = 40
# A longer name may wrap, so that a phone still shows the figures beside it.
LONG_NAME = 13


def _kind(column: Column, text: str, *, is_first: bool) -> str:
    if column.is_number:
        return "number"
    if len(text) > LONG_TEXT:
        return "prose"
    return "row-name" if is_first and len(text) > LONG_NAME else "nowrap"


def _cell(column: Column, value: object, *, is_first: bool) -> str:
    text = column.written(value)
    return f'<td class="{_kind(column, text, is_first=is_first)}">{escape(text)}</td>'


@register.filter
def html_rows(table: Table) -> SafeString:
    """Built here because a template loop over thousands of cells would be most of a page's time."""
    rows = (
        ('<tr class="strong">' if row.get("strong") else "<tr>")
        + "".join(
            _cell(column, row.get(column.key), is_first=column is table.columns[0])
            for column in table.columns
        )
        + "</tr>"
        for row in table.rows
    )
    return SafeString("".join(rows))
