"""Numbers at age, from one stored `vpa` result."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Column, Section, Table
from assessment.display.charts import BAND, LINE, between, large_amount, layer, yearly
from assessment.display.limits import limit_columns
from assessment.display.numbers import about, notice_text, warning_texts


def abundance_section(result: Mapping[str, Any], species: str) -> Section:
    title = _("Numbers at age: %(species)s") % {"species": species}
    if result["status"] != "ok":
        return Section(title, notice_text(result["reason_detail"]))
    rows = {row["year"]: dict(row) for row in result["series"]["total"]}
    for cell in result["series"]["abundance"]:
        rows[cell["year"]][f"age_{cell['age']}"] = cell["value"]
    ages = sorted({cell["age"] for cell in result["series"]["abundance"]})
    stock, last = _("Fish at the start of the year"), rows[max(rows)]
    columns = [Column.text("year", _("Year")), Column("value", _("All ages"), about)]
    if last.get("upper"):
        columns += limit_columns(about)
    columns += [Column(f"age_{age}", _("Age %(age)s") % {"age": age}, about) for age in ages]
    table = Table("numbers-at-age", stock, columns, list(rows.values()), _limits_note(last))
    fish = large_amount("value", _("Fish"), table.rows)
    chart = yearly(table, [between(BAND, fish), layer(LINE, fish)])
    sentence = _("About %(count)s fish of age %(age)s or more were alive at the start of %(year)s.")
    method = _(
        "Virtual population analysis adds up each year class's later catches and natural deaths, with "
        "a natural mortality of %(rate)s. The last few years are the least "
        "certain, because their fish have mostly not been caught yet."
    ) % {"rate": result["details"]["natural_mortality"]}
    return Section(
        title,
        sentence % {"count": about(last["value"]), "age": ages[0], "year": last["year"]},
        warning_texts(result),
        blocks=[chart],
        method=[method],
    )


def _limits_note(last: Mapping[str, Any]) -> str:
    if not last.get("upper"):
        return _("Limits need at least 11 years of catches, and an oldest age that all returns.")
    return _(
        "The limits cover only the guess at the last year's fishing, so they close up in earlier years. "
        "They take the catches and natural mortality as exact."
    )
