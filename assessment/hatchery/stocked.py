"""Stocking against later landings or catch rates, from one stored `stocking` result."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Figure, Section, Table
from assessment.display.charts import BARS, DOT, LINE, large_amount, layer, with_gaps, yearly
from assessment.display.limits import figure
from assessment.display.numbers import notice_text, p_value, significant, two_places, warning_texts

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
    figures = [
        figure(_("Correlation"), correlation, two_places),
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


def _columns(stocked: str, measure: str) -> list[Column]:
    return [
        Column.text("year", _("Year")),
        Column("released", stocked),
        Column("value", measure, significant),
    ]


def _over_the_years(years: list[Json], key: str, measure: str) -> Chart:
    first = min(row["year"] for row in years if row["released"] is not None)
    rows, stocked = with_gaps(row for row in years if row["year"] >= first), _("Fish stocked")
    layers = [layer(BARS, large_amount("released", stocked, rows), stocked)]
    if any(row.get("value") for row in rows):
        layers.append(layer(LINE, large_amount("value", measure, rows), measure))
    table = Table(f"{key}-years", _("Year by year"), _columns(stocked, measure), rows)
    return yearly(table, layers, two_scales=True)


def _pairs(rows: list[Json], key: str, measure: str) -> Chart:
    stocked = _("Fish stocked earlier")
    encoding = {
        "x": large_amount("released", stocked, rows, scale={"zero": False, "padding": 20}),
        "y": large_amount("value", measure, rows),
    }
    table = Table(f"{key}-pairs", _("Each year against earlier stocking"), _columns(stocked, measure), rows)
    return Chart(table, {"mark": DOT, "encoding": encoding})
