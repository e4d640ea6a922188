"""What one run found, as a table."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Column, Section, Table
from assessment.display.numbers import notice_text
from assessment.runs.headlines import headlines
from assessment.runs.labels import label
from assessment.runs.results import Results, Stored


def run_sections(results: Results) -> list[Section]:
    rows = [row for stored in results.fits() for row in _rows(stored)]
    if not rows:
        return [Section(_("Results"), _("There were no records to fit a model to."))]
    columns = [
        Column.text("model", _("Model")),
        Column.text("figure", _("Figure")),
        Column.text("estimate", _("Estimate (95% limits)")),
    ]
    return [Section(_("Results"), blocks=[Table("results", _("Every model in this run"), columns, rows)])]


def _rows(stored: Stored) -> Iterator[dict[str, Any]]:
    model = label(stored.method, stored.species, stored.season, stored.stage)
    if stored.stale:
        model = _("%(model)s (from an earlier run)") % {"model": model}
    for headline in headlines(stored):
        yield {"model": model, "figure": headline.name, "estimate": headline.text}
    if not stored.ok:
        yield {
            "model": model,
            "figure": _("No estimate"),
            "estimate": notice_text(stored.result["reason_detail"]),
        }
