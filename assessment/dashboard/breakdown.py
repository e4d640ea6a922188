"""One species' catch by zone and by length."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Section, Table
from assessment.display.numbers import percent, two_places
from reporting.fishery.models import Species, Zone
from reporting.fishery.units import from_mm

Rows = Sequence[Mapping[str, Any]]


def breakdown_sections(
    totals: Mapping[str, Any], detail: Mapping[str, Any], species: Species, zones: Sequence[Zone]
) -> list[Section]:
    by_zone, lengths, classes = (
        [row for row in detail[name] if row["species"] == species.pk]
        for name in ("zones", "lengths", "size_classes")
    )
    sections = []
    if any(row["zone"] for row in by_zone):
        chart = _zone_chart(by_zone, species, zones, totals["angler_days"])
        sections.append(Section(_("Where they were caught"), blocks=[chart]))
    sizes: list[Chart | Table] = []
    if lengths:
        sizes.append(_length_chart(lengths, species, detail["unit"]))
    if classes:
        sizes.append(_class_table(classes, species, detail["unit"]))
    return [*sections, Section(_("How big they were"), blocks=sizes)] if sizes else sections


def _zone_chart(by_zone: Rows, species: Species, zones: Sequence[Zone], angler_days: int) -> Chart | Table:
    fish = {row["zone"]: row["fish"] for row in by_zone}
    names: dict[int | None, str] = {zone.pk: zone.name for zone in zones}
    names[None] = _("Zone not given")
    total = sum(fish.values())
    rows = [
        {"zone": name, "fish": fish[pk], "share": fish[pk] / total, "rate": fish[pk] / angler_days}
        for pk, name in names.items()
        if pk in fish
    ]
    columns = [
        Column.text("zone", _("Zone")),
        Column("fish", _("Caught")),
        Column("share", _("Share"), percent),
        Column("rate", _("Per angler-day"), two_places),
    ]
    note = _("Sheets do not give the time in each zone, so a large catch may only mean many anglers.")
    title = _("%(species)s: catch by zone") % {"species": species.name}
    encoding = {
        "y": {"field": "zone", "type": "nominal", "sort": "-x", "title": _("Zone"), "axis": {"title": None}},
        "x": {"field": "fish", "type": "quantitative", "title": _("Fish caught")},
    }
    spec = {"mark": "bar", "height": max(30 * len(rows), 190), "encoding": encoding}
    return Chart(Table("catch-by-zone", title, columns, rows, note), spec).or_table()


def _length_columns(unit: str) -> list[Column]:
    return [
        Column("from", _("From (%s)") % unit, "{:g}".format),
        Column("below", _("Below (%s)") % unit, "{:g}".format),
        Column("fish", _("Fish")),
    ]


def _length_chart(lengths: Rows, species: Species, unit: str) -> Chart | Table:
    title = _("%(species)s: length frequency") % {"species": species.name}
    encoding = {
        "x": {
            "field": "from",
            "type": "quantitative",
            "bin": {"binned": True},
            "title": _("Length (%s)") % unit,
        },
        "x2": {"field": "below"},
        "y": {"field": "fish", "type": "quantitative", "title": _("Fish measured")},
    }
    table = Table("lengths", title, _length_columns(unit), lengths)
    return Chart(table, {"mark": "bar", "encoding": encoding}).or_table()


def _class_table(classes: Rows, species: Species, unit: str) -> Table:
    rows = [
        {
            "fish": row["fish"],
            **{end: from_mm(mm, unit) for end in ("from", "below") if (mm := row[f"length_{end}_mm"])},
        }
        for row in classes
    ]
    title = _("%(species)s: fish reported by size class") % {"species": species.name}
    return Table("size-classes", title, _length_columns(unit), rows)
