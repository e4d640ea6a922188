"""One season's stock by depletion."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.display.blocks import Chart, Column, Figure, Section, Table
from assessment.display.charts import amount, ranges
from assessment.display.limits import figure, limit_columns
from assessment.display.numbers import about, notice_text, percent, significant, two_places
from assessment.display.vega import ORANGE
from assessment.runs.results import Stored
from assessment.survey.sections.words import is_too_low, share, warnings_of
from reporting.fishery.models import Fishery

FITS = {
    "counts": gettext_lazy("Counts (headline)"),
    "lognormal": gettext_lazy("Log-normal"),
    "normal": gettext_lazy("Normal"),
    "leslie": gettext_lazy("Leslie"),
    "classic": gettext_lazy("Classic DeLury"),
}


def depletion_section(stored: Stored, fishery: Fishery) -> Section:
    title, reason = _("The stock, by depletion"), stored.result["reason_detail"]
    if reason and reason["code"] == "mostly_released":
        tags = _("Open the tag estimate"), reverse("tags:estimate", args=[fishery.slug])
        return Section(title, notice_text(reason), action=tags)
    blocks: list[Chart | Table] = [_plot(stored)]
    if any(fit["value"] for fit in stored.series["fits"]):
        blocks.append(_fits(stored))
    section = Section(title, warnings=warnings_of(stored), blocks=blocks, method=_method(stored))
    if reason:
        return replace(section, sentence=notice_text(reason))
    return replace(section, sentence=_sentence(stored), figures=_figures(stored))


def _sentence(stored: Stored) -> str:
    population = stored.estimates["population"]
    words = {side: about(size) for side, size in population.items() if size is not None}
    words |= {"species": str(stored.species), "share": share(stored.estimates["exploitation"]["value"])}
    if population["upper"] is None:
        return _("There were at least %(lower)s %(species)s when the season opened.") % words
    if is_too_low(stored):
        return (
            _(
                "There were about %(value)s %(species)s when the season opened, or more, as part of "
                "the catch is unknown. Fishing took about %(share)s of them."
            )
            % words
        )
    return (
        _(
            "There were about %(value)s %(species)s when the season opened; probably between %(lower)s and "
            "%(upper)s. Fishing took about %(share)s of them."
        )
        % words
    )


def _figures(stored: Stored) -> list[Figure]:
    estimates = stored.estimates
    if estimates["population"]["upper"] is None:
        return []
    figures = [
        figure(_("Population"), estimates["population"]),
        figure(_("Exploitation rate"), estimates["exploitation"], share),
        figure(_("Escapement"), estimates["escapement"]),
    ]
    if stored.details["commercial_removed"]:
        figures += [
            figure(_("Taken by anglers"), estimates["angler_share"], share),
            figure(_("Taken commercially"), estimates["commercial_share"], share),
        ]
    return figures


def _plot(stored: Stored) -> Chart:
    rows = [row | {"occasion": date.fromisoformat(row["occasion"])} for row in stored.series["occasions"]]
    before, rate = _("Fish removed so far"), _("Fish per angler-day")
    columns = [
        Column.text("occasion", _("Date")),
        Column("effort", _("Angler-days reported")),
        Column("catch", _("Fish reported")),
        Column("catch_rate", rate, two_places),
        Column("fitted", _("Fitted rate"), two_places),
        Column("removed", _("Taken by anglers")),
        Column("commercial", _("Taken commercially")),
        Column("removed_before", before),
    ]
    for row in rows:
        if not row["effort"]:
            row["catch"] = row["removed"] = None
    axes = {"x": amount("removed_before", before, axis={"tickCount": 5}), "y": amount("catch_rate", rate)}
    size = {"field": "effort", "type": "quantitative", "legend": None, "scale": {"range": [10, 130]}}
    layers: list[dict[str, Any]] = [{"mark": {"type": "point", "filled": True}, "encoding": {"size": size}}]
    note = _("Each dot is a day, larger where more anglers reported.")
    if stored.series["line"]:
        line = {"type": "line", "color": ORANGE}
        layers.append({"data": {"values": stored.series["line"]}, "mark": line})
        note += " " + _("The line reaches zero at the size of the stock.")
    table = Table("depletion", _("Catch rate against fish removed"), columns, rows, note)
    return Chart(table, {"encoding": axes, "layer": layers})


def _fit_note(fit: dict[str, Any]) -> str | None:
    if fit["reason"]:
        return notice_text(fit["reason"])
    return None if fit["upper"] else _("No upper limit")


def _fits(stored: Stored) -> Chart | Table:
    chosen = stored.details["fit"]
    rows = [
        fit | {"fit": str(FITS[fit["fit"]]), "strong": fit["fit"] == chosen, "reason": _fit_note(fit)}
        for fit in stored.series["fits"]
    ]
    columns = [
        Column.text("fit", _("Fit")),
        Column("value", _("Population")),
        *limit_columns(),
        Column("catchability", _("Catchability"), significant),
        *([Column.text("reason", _("Note"))] if any(row["reason"] for row in rows) else []),
    ]
    note = _(
        "The counts fit leads because it copes with trips that catch nothing. "
        "The log-normal fit runs high when there are many."
    )
    table = Table("fits", _("The five fits side by side"), columns, rows, note)
    # A range with no upper end cannot be drawn.
    return table if any(row["reason"] for row in rows) else ranges(table, _("Fish"))


def _method(stored: Stored) -> list[str]:
    return [
        _(
            "As fish are taken, those left are harder to catch. The rate at which the catch per angler-day "
            "falls shows how many there were. This assumes that no fish arrive or leave, and that they bite "
            "as readily all season."
        ),
        _(
            "Removals are fish kept, %(share)s of those released, and commercial landings. Reported catches "
            "are scaled up to the total catch, whose error is carried into the limits. Escapement is the "
            "fish left at the end, and the exploitation rate is the share taken."
        )
        % {"share": percent(stored.context["release_mortality"])},
    ]
