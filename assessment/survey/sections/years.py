"""Effort, catch, population and its fate across the years: Tables 1 to 4 of the Lake Toya study."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Section, Table
from assessment.display.charts import amount, with_gaps, year_axis
from assessment.display.limits import limit_columns
from assessment.display.numbers import significant, two_places
from assessment.runs.results import Results, Stored
from assessment.survey.sections.catch import part_columns, part_rows
from assessment.survey.sections.words import is_too_low, share
from reporting.fishery.models import Species

Row = dict[str, Any]


def real_seasons(results: Results, method: str, species: Species, stage: int) -> list[Stored]:
    found = results.all(method, species=species, stage=stage)
    return [stored for stored in found if stored.season and not stored.season.is_practice]


def years_section(results: Results, species: Species, stage: int) -> Section | None:
    surveys, deluries = (real_seasons(results, method, species, stage) for method in ("survey", "delury"))
    blocks: list[Chart | Table] = []
    if any(map(_is_bounded, deluries)) and len(deluries) > 1:
        blocks.append(_fate_chart(deluries))
    if len(surveys) > 1:
        blocks += [_effort_table(surveys), _catch_table(surveys)]
    if any(stored.ok for stored in deluries) and len(deluries) > 1:
        blocks += [_population_table(deluries), _fate_table(deluries)]
    sentence = _(
        "A year with no survey is a gap, not a zero. A minimum lacks part of the effort or the catch."
    )
    return Section(_("Across the years"), sentence, blocks=blocks) if blocks else None


def _is_bounded(delury: Stored) -> bool:
    return delury.ok and delury.estimates["population"]["upper"] is not None


def _table(key: str, title: str, columns: Sequence[Column], rows: Iterable[Row]) -> Table:
    filled = [row | {"note": _("No survey")} if row.get("gap") else row for row in with_gaps(rows)]
    return Table(
        key, title, [Column.text("year", _("Year")), *columns, Column.text("note", _("Note"))], filled
    )


def _about(stored: Stored) -> Row:
    return {"year": stored.year, "note": _caution(stored)}


def _caution(stored: Stored) -> str | None:
    if not stored.ok:
        return _("No estimate")
    if stored.method == "survey":
        return _("Minimum") if stored.details["minimum"] else None
    if not _is_bounded(stored):
        return _("No upper limit")
    return _("Minimum") if is_too_low(stored) else None


def _effort_rows(stored: Stored) -> Iterator[Row]:
    yield from (part | {"year": stored.year} for part in part_rows(stored))
    yield {**stored.estimates.get("effort", {}), **_about(stored), "part": _("Total"), "strong": True}


def _effort_table(surveys: Sequence[Stored]) -> Table:
    rows = (row for stored in surveys for row in _effort_rows(stored))
    return _table("effort-by-year", _("Angling effort"), part_columns(), rows)


def _flat(stored: Stored) -> Row:
    """`effort`, `effort_se`, `effort_lower` and so on, for each estimate."""
    return _about(stored) | {
        name if part == "value" else f"{name}_{part}": figure
        for name, estimate in stored.estimates.items()
        for part, figure in estimate.items()
    }


def _catch_table(surveys: Sequence[Stored]) -> Table:
    error = _("Standard error")
    columns = [
        *(Column("effort", _("Angler-days")), Column("effort_se", error)),
        *(
            Column("catch_rate", _("Fish per angler-day"), two_places),
            Column("catch_rate_se", error, two_places),
        ),
        *(Column("total_catch", _("Anglers' total catch")), Column("total_catch_se", error)),
    ]
    return _table("catch-by-year", _("Effort, catch rate and total catch"), columns, map(_flat, surveys))


def _population_table(deluries: Sequence[Stored]) -> Table:
    columns = [
        Column("population", _("Population")),
        *(Column(f"population_{limit.key}", limit.label) for limit in limit_columns()),
        Column("catchability", _("Catchability"), significant),
        *(Column(f"catchability_{limit.key}", limit.label, significant) for limit in limit_columns()),
    ]
    return _table("population-by-year", _("Population and catchability"), columns, map(_flat, deluries))


def _fate(stored: Stored) -> Row:
    """With no upper limit the best value runs far too low, so only the catches are given."""
    removed = {name: stored.details[name] for name in ("angler_removed", "commercial_removed")}
    return (_flat(stored) if _is_bounded(stored) else _about(stored)) | removed


def _fate_table(deluries: Sequence[Stored]) -> Table:
    columns = [
        Column("population", _("Population")),
        *(Column("angler_removed", _("Taken by anglers")), Column("angler_share", _("Share"), share)),
        *(
            Column("commercial_removed", _("Taken commercially")),
            Column("commercial_share", _("Share"), share),
        ),
        *(Column("escapement", _("Escapement")), Column("exploitation", _("Exploitation rate"), share)),
    ]
    return _table("fate-by-year", _("Catches and escapement"), columns, map(_fate, deluries))


def _fate_chart(deluries: Sequence[Stored]) -> Chart:
    fates = {
        "angler_removed": _("Taken by anglers"),
        "commercial_removed": _("Taken commercially"),
        "escapement": _("Escapement"),
    }
    rows = [
        {**_about(stored), "fate": label, "place": place, "fish": _fate(stored).get(name)}
        for stored in deluries
        for place, (name, label) in enumerate(fates.items())
    ]
    encoding = {
        "x": year_axis(rows),
        "y": amount("fish", _("Fish")),
        "color": {
            "field": "fate",
            "type": "nominal",
            "title": None,
            "scale": {"domain": list(fates.values())},
        },
        "order": {"field": "place"},
    }
    columns = [Column.text("fate", _("Fate")), Column("fish", _("Fish"))]
    table = _table("stock-by-year", _("Each year's stock, and what became of it"), columns, rows)
    notes = dict.fromkeys(f"{row['year']}: {row['note']}" for row in table.rows if row["note"])
    return Chart(replace(table, note=" · ".join(notes)), {"mark": "bar", "encoding": encoding})
