"""Pieces of Vega-Lite specs. A year with no figure is a gap: never a zero, and never joined across."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Table
from assessment.display.vega import TEAL

Rows = Sequence[Mapping[str, Any]]
Spec = dict[str, Any]

BARS = {"type": "bar", "opacity": 0.7}
LINE = {"type": "line", "point": True}
DOT = {"type": "circle", "size": 80, "opacity": 1}
BAND = {"type": "area", "opacity": 0.2, "color": TEAL}
WHISKER = {"type": "rule", "strokeWidth": 2, "color": TEAL}
# A longer axis marks only the years with a figure, or else every fifth.
MOST_YEARS_MARKED = 14


def with_gaps(rows: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """In order, with a bare row for each missing year."""
    filled = [dict(row) for row in rows]
    years = {row["year"] for row in filled}
    if years:
        filled += [{"year": year, "gap": True} for year in range(min(years), max(years)) if year not in years]
    return sorted(filled, key=lambda row: row["year"])


def year_axis(rows: Rows) -> Spec:
    years = sorted({row["year"] for row in rows})
    domain = list(range(years[0], years[-1] + 1))
    fifths = [year for year in domain if year % 5 == 0]
    marked = next((each for each in (domain, years) if len(each) <= MOST_YEARS_MARKED), fifths)
    return {
        "field": "year",
        "type": "ordinal",
        "title": None,
        # Without room at the sides, a lone bar would fill the chart.
        "scale": {"domain": domain, "paddingOuter": 1 if len(domain) < 5 else 0.2},
        "axis": {"values": marked},
    }


def amount(field: str, title: str, **more: Any) -> Spec:
    return {"field": field, "type": "quantitative", "title": title, **more}


def large_amount(field: str, title: str, rows: Rows, **more: Any) -> Spec:
    """In thousands or millions where the rows call for it, since long numbers crowd out a phone's chart."""
    largest = max((row.get(field) or 0 for row in rows), default=0)
    for unit, titled in ((1e6, _("%(amount)s (millions)")), (1e3, _("%(amount)s (thousands)"))):
        if largest >= 5 * unit:
            axis = {"labelExpr": f"format(datum.value / {unit}, ',')"}
            return amount(field, titled % {"amount": title}, axis=axis, **more)
    return amount(field, title, **more)


def named(label: str) -> Spec:
    """Puts a layer in the legend."""
    return {"color": {"datum": label}}


def layer(mark: Mapping[str, Any], y: Spec, label: str = "", *, field: str = "") -> Spec:
    """With `field`, it draws that field on the axis of `y`."""
    encoding = {"y": y | {"field": field or y["field"]}}
    return {"mark": mark, "encoding": encoding | (named(label) if label else {})}


def between(mark: Mapping[str, Any], y: Spec, lower: str = "lower", upper: str = "upper") -> Spec:
    """A layer for the limits of `y`."""
    return {"mark": mark, "encoding": {"y": y | {"field": lower}, "y2": {"field": upper}}}


def yearly(table: Table, layers: Sequence[Spec], *, two_scales: bool = False) -> Chart:
    spec: Spec = {"encoding": {"x": year_axis(table.rows)}, "layer": list(layers)}
    if two_scales:
        spec["resolve"] = {"scale": {"y": "independent"}}
    return Chart(table, spec)


def ranges(table: Table, title: str, mark: Mapping[str, Any] = DOT) -> Chart:
    """Each row's `value` with its limits, one under another, named by the table's first column."""
    names = {"field": table.columns[0].key, "sort": None, "title": None, "axis": {"labelLimit": 140}}
    x = amount("value", title, axis={"tickCount": 4})
    limits = {"x": x | {"field": "lower"}, "x2": {"field": "upper"}}
    layers = [{"mark": mark, "encoding": {"x": x}}, {"mark": WHISKER, "encoding": limits}]
    return Chart(table, {"encoding": {"y": names}, "layer": layers, "height": 36 * len(table.rows)})
