"""Introduced species beside the native ones."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Section, Table
from assessment.display.charts import LINE, amount, with_gaps, year_axis
from assessment.display.numbers import percent, two_places
from assessment.display.vega import ORANGE
from assessment.runs.results import Results, Stored
from reporting.fishery.models import Origin


def _is_introduced(stored: Stored) -> bool:
    return stored.species is not None and stored.species.origin == Origin.INTRODUCED


def introduced_shares(indices: Sequence[Stored]) -> list[dict[str, Any]]:
    """For the years in which every species was recorded: one left unrecorded is not one left uncaught."""
    recorded: Counter[int] = Counter()
    total: Counter[int] = Counter()
    introduced: Counter[int] = Counter()
    for stored in indices:
        for row in stored.series["years"]:
            recorded[row["year"]] += 1
            total[row["year"]] += row["catch"]
            introduced[row["year"]] += row["catch"] if _is_introduced(stored) else 0
    return [
        {
            "year": year,
            "introduced": introduced[year],
            "total": total[year],
            "share": introduced[year] / total[year],
        }
        for year in sorted(total)
        if total[year] and recorded[year] == len(indices)
    ]


def species_section(results: Results, stage: int) -> Section | None:
    indices = results.all("cpue", stage=stage)
    fitted = [stored for stored in indices if stored.ok]
    if len(indices) < 2 or not fitted:
        return None
    if not (any(map(_is_introduced, indices)) and (shares := introduced_shares(indices))):
        return Section(_("Species side by side"), blocks=[_index_chart(fitted)])
    figures = {"year": shares[-1]["year"], "share": percent(shares[-1]["share"])}
    sentence = _("Introduced species were %(share)s of the catch in %(year)s.") % figures
    method = [
        _(
            "Species differ in how readily they bite, so these are shares of the catch, "
            "not of the fish in the water."
        )
    ]
    blocks = [_index_chart(fitted), _share_chart(with_gaps(shares))]
    return Section(_("Native and introduced species"), sentence, blocks=blocks, method=method)


def _index_chart(indices: Sequence[Stored]) -> Chart:
    rows: list[dict[str, Any]] = []
    for stored in indices:
        name = _("%(species)s (introduced)") if _is_introduced(stored) else "%(species)s"
        values = ({"year": row["year"], "value": row["value"]} for row in stored.series["index"])
        rows += [row | {"species": name % {"species": stored.species}} for row in with_gaps(values)]
    columns = [
        Column.text("species", _("Species")),
        Column.text("year", _("Year")),
        Column("value", _("Index"), two_places),
    ]
    by_species = {
        "field": "species",
        "type": "nominal",
        "sort": None,
        "title": None,
        "legend": {"columns": 1},
    }
    encoding = {"x": year_axis(rows), "y": amount("value", _("Fish per angler-day")), "color": by_species}
    table = Table("species-indices", _("The index of each species"), columns, rows)
    return Chart(table, {"mark": LINE, "encoding": encoding})


def _share_chart(rows: list[dict[str, Any]]) -> Chart:
    columns = [
        Column.text("year", _("Year")),
        Column("introduced", _("Introduced fish caught")),
        Column("total", _("All fish caught")),
        Column("share", _("Share"), percent),
    ]
    encoding = {"x": year_axis(rows), "y": amount("share", _("Share"), axis={"format": ".0%"})}
    table = Table("introduced-share", _("Introduced species' share of the catch"), columns, rows)
    return Chart(table, {"mark": {"type": "bar", "color": ORANGE}, "encoding": encoding, "height": 180})
