"""Depletion beside other estimates: from tags, and from published studies."""

import math
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from assessment.dashboard.published import published
from assessment.display.blocks import Column, Section, Table
from assessment.display.charts import ranges
from assessment.display.limits import Show, limit_columns
from assessment.display.numbers import count, significant, two_places
from assessment.runs.results import Results, Stored
from assessment.survey.sections.years import real_seasons
from assessment.tags.estimates import studies_in
from reporting.fishery.models import Season, Species


def tags_section(results: Results, species: Species, season: Season) -> Section | None:
    delury = results.get("delury", species=species, season=season)
    tags = [fit for study in studies_in(results, species, season) if (fit := study.headline) and fit.ok]
    if not (delury and delury.ok and tags):
        return None
    tagged = _("Tags")
    studies = [tagged] + [f"{tagged} {number}" for number in range(2, len(tags) + 1)]
    rows = [
        {"method": name, **stored.estimates["population"]}
        for name, stored in zip([_("Depletion"), *studies], [delury, *tags], strict=True)
    ]
    sentence = _("The ranges overlap, so the two methods do not conflict.")
    if max(row["lower"] for row in rows) > min(row["upper"] or math.inf for row in rows):
        sentence = _("The ranges do not overlap. An assumption of one method or the other does not hold.")
    columns = [Column.text("method", _("Method")), Column("value", _("Population")), *limit_columns()]
    table = Table("tags-and-depletion", _("Population by each method"), columns, rows)
    block = ranges(table, _("Fish")) if all(row["upper"] for row in rows) else table
    return Section(_("Tags and depletion together"), sentence, blocks=[block])


def published_section(results: Results, species: Species, stage: int) -> Section | None:
    quantities: list[tuple[str, str, str, Show]] = [
        ("survey", "effort", _("Angler-days"), count),
        ("survey", "catch_rate", _("Fish per angler-day"), two_places),
        ("survey", "total_catch", _("Anglers' total catch"), count),
        ("delury", "population", _("Population"), count),
        ("delury", "catchability", _("Catchability"), significant),
        ("delury", "escapement", _("Escapement"), count),
    ]
    rows: dict[tuple[int, int], dict[str, Any]] = {}
    columns, sources = [], set()
    for method, name, label, show in quantities:
        pairs = list(_pairs(results, real_seasons(results, method, species, stage), species, name))
        columns += [Column(name, label, show)] if pairs else []
        for earlier, refitted in pairs:
            sources.add(earlier["source"])
            for place, (kind, value) in enumerate(
                [(_("Published figure"), earlier["value"]), (_("Refitted"), refitted)]
            ):
                about = {"year": earlier["year"], "kind": kind, "strong": bool(place)}
                rows.setdefault((earlier["year"], place), about)[name] = value
    if not rows:
        return None
    sentence = _("Published figures were entered by a manager. Refitted ones come from the records here.")
    title = _("Published and refitted figures")
    if results.fishery.is_simulated:
        title = _("Published figures, and those refitted to simulated records")
        sentence = _(
            "The study's own records are not public. These were simulated to fit its figures, "
            "so the agreement is built in: it tests neither the study nor the method. "
            "Catchability was set to give the published catch, and so may differ."
        )
    named = "; ".join(sorted(filter(None, sources)))
    table = Table(
        "published",
        title,
        [Column.text("year", _("Year")), Column.text("kind", _("Basis")), *columns],
        [rows[key] for key in sorted(rows)],
        _("Published in: %(sources)s.") % {"sources": named} if named else "",
    )
    return Section(_("Beside the published figures"), sentence, blocks=[table])


def _pairs(
    results: Results, fits: list[Stored], species: Species, name: str
) -> Iterator[tuple[dict[str, Any], float]]:
    for stored in fits:
        if (
            stored.season
            and name in stored.estimates
            and (earlier := published(results, name, species, stored.season))
        ):
            yield earlier, stored.estimates[name]["value"]
