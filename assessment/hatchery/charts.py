"""Vega-Lite layers over rows by year."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Table

Spec = dict[str, Any]
YEAR = {
    "field": "year",
    "type": "quantitative",
    "title": None,
    "scale": {"zero": False, "nice": False, "padding": 14},
}
YEAR_AXIS = {"format": "d", "tickMinStep": 1}
BARS = {"type": "bar", "opacity": 0.7, "size": {"expr": "min(0.75 * (scale('x', 1) - scale('x', 0)), 24)"}}
LINE = {"type": "line", "point": {"size": 18}}


def yearly(table: Table, layers: Sequence[Spec], *, two_scales: bool = False) -> Chart:
    """Layers share the years, and a tooltip that shows the table's whole row."""
    tooltip = [
        {"field": column.key, "title": column.label, "format": _format(column), "type": "quantitative"}
        for column in table.columns
    ]
    spec: Spec = {"encoding": {"x": YEAR | {"axis": YEAR_AXIS}, "tooltip": tooltip}, "layer": list(layers)}
    if two_scales:
        spec["resolve"] = {"scale": {"y": "independent"}}
    return Chart(table, spec)


def layer(mark: Mapping[str, Any], field: str, label: str, axis: Mapping[str, Any]) -> Spec:
    encoding = {"y": {"field": field, "type": "quantitative", "axis": axis}, "color": {"datum": label}}
    return {"mark": mark, "encoding": encoding}


def amount_axis(title: str, values: Sequence[float | None]) -> Spec:
    """Long numbers would crowd out the chart on a phone, so they are shown in thousands or millions."""
    largest = max((value or 0 for value in values), default=0)
    for unit, titled in ((1e6, _("%(amount)s (millions)")), (1e3, _("%(amount)s (thousands)"))):
        if largest >= 5 * unit:
            return {"title": titled % {"amount": title}, "labelExpr": f"format(datum.value / {unit}, ',')"}
    return {"title": title}


def _format(column: Column) -> str:
    if not column.is_number:
        return "d"
    return ".0%" if column.written(1).endswith("%") else ",.3~r"
