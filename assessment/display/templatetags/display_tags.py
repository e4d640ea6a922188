from html import escape

from django import template
from django.utils.safestring import SafeString

from assessment.display.blocks import Column, Table
from assessment.display.vega import whole_spec

register = template.Library()
register.filter(whole_spec)

LONG_TEXT = 40


def _cell(column: Column, value: object) -> str:
    text = column.written(value)
    kind = "number" if column.is_number else "prose" if len(text) > LONG_TEXT else "nowrap"
    return f'<td class="{kind}">{escape(text)}</td>'


@register.filter
def html_rows(table: Table) -> SafeString:
    """Built here because a template loop over thousands of cells would be most of a page's time."""
    rows = (
        ('<tr class="strong">' if row.get("strong") else "<tr>")
        + "".join(_cell(column, row.get(column.key)) for column in table.columns)
        + "</tr>"
        for row in table.rows
    )
    return SafeString("".join(rows))
