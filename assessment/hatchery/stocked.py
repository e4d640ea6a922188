"""Stocking against later landings or catch rates, from one stored `stocking` result."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Figure, Section, Table
from assessment.display.limits import probably
from assessment.display.numbers import notice_text, p_value, significant, two_places, warning_texts
from assessment.hatchery.charts import BARS, LINE, amount_axis, layer, yearly

# A result, or a part of one, as `creelbook assess --json` gives it.
Json = Mapping[str, Any]


def stocked_section(result: Json, *, key: str, title: str, measure: str) -> Section:
    """`measure` names what is set against stocking, with its unit. `key` starts the downloads' names."""
    blocks = [_over_the_years(result["series"]["years"], key, measure)]
    if result["status"] != "ok":
        return Section(title, notice_text(result["reason_detail"]), blocks=blocks)
    details, correlation = result["details"], result["estimates"]["correlation"]
    if correlation["lower"] > 0:
        sentence = _("More stocking was followed by better catches.")
    elif correlation["upper"] < 0:
        sentence = _("More stocking was followed by poorer catches.")
    else:
        sentence = _("These years show no clear link between stocking and later catches.")
    limits = {name: two_places(correlation[name]) for name in ("lower", "upper")}
    figures = [
        Figure(_("Correlation"), two_places(correlation["value"]), probably(**limits)),
        Figure(_("Years compared"), str(details["pairs"]), f"P: {p_value(details['p'])}"),
        Figure(_("Years from release to catch"), str(details["lag"])),
    ]
    method = _(
        "Each year's figure is paired with the stocking that could have supplied it. The correlation "
        "runs from -1 to 1, and 0 means no link. Its limits allow for good and bad years coming in "
        "runs. A link does not prove that stocking was the cause."
    )
    return Section(
        title,
        sentence,
        warning_texts(result),
        figures,
        [*blocks, _pairs(result["series"]["pairs"], key, measure)],
        [method],
    )


def _over_the_years(rows: list[Json], key: str, measure: str) -> Chart:
    known = {row["year"]: row for row in rows}
    first = min(row["year"] for row in rows if row["released"] is not None)
    # An empty row breaks the line, so that a year with no figure shows as a gap.
    rows = [known.get(year, {"year": year}) for year in range(first, max(known) + 1)]
    stocked = _("Fish stocked")
    columns = [
        Column.text("year", _("Year")),
        Column("released", stocked),
        Column("value", measure, significant),
    ]
    layers = [
        layer(BARS, "released", stocked, amount_axis(stocked, [row.get("released") for row in rows])),
        layer(LINE, "value", measure, amount_axis(measure, [row.get("value") for row in rows])),
    ]
    return yearly(Table(f"{key}-years", _("Year by year"), columns, rows), layers, two_scales=True)


def _pairs(rows: list[Json], key: str, measure: str) -> Chart:
    stocked = _("Fish stocked earlier")
    columns = [
        Column.text("year", _("Year")),
        Column("released", stocked),
        Column("value", measure, significant),
    ]
    x_axis = amount_axis(stocked, [row["released"] for row in rows]) | {"tickCount": 4}
    encoding = {
        "x": {
            "field": "released",
            "type": "quantitative",
            "axis": x_axis,
            "scale": {"zero": False, "padding": 20},
        },
        "y": {
            "field": "value",
            "type": "quantitative",
            "axis": amount_axis(measure, [r["value"] for r in rows]),
        },
        "tooltip": [{"field": column.key, "title": column.label} for column in columns],
    }
    table = Table(f"{key}-pairs", _("Each year against earlier stocking"), columns, rows)
    return Chart(table, {"mark": {"type": "circle", "size": 80, "opacity": 0.9}, "encoding": encoding})
