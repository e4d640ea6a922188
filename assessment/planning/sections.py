"""The answers of the two planning pages, each from one result as `creelbook assess --json` gives it."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Figure, Section, Table
from assessment.display.charts import ranges
from assessment.display.limits import Show, figure, limit_columns
from assessment.display.numbers import about, count, notice_text, percent, warning_texts

# A result, or a part of one, as `creelbook assess --json` gives it.
Json = Mapping[str, Any]


def replay_section(result: Json, *, changed: bool, mortality: float | None, is_minimum: bool) -> Section:
    title = _("Under these rules") if changed else _("The season as it was")
    if result["status"] != "ok":
        return Section(title, notice_text(result["reason_detail"]))
    estimates = result["estimates"]
    measures: list[tuple[str, str, Show]] = [
        ("deaths", _("Deaths from angling"), about),
        ("kept", _("Fish kept"), about),
        ("exploitation", _("Share of the stock taken, nets included"), percent),
    ]
    figures = [
        _figure(label, show, estimates[name], estimates[f"{name}_actual"] if changed else None)
        for name, label, show in measures
        if name in estimates
    ]
    method = [
        _(
            "Each of the %(trips)s trips now on record is replayed under the rules. Fish that may no "
            "longer be kept are put back, and %(rate)s of the fish put back die. Where only some "
            "anglers report, their trips stand for the rest."
        )
        % {"trips": count(result["details"]["trips"]), "rate": percent(mortality or 0)},
        _(
            "The limits allow for what is not known about sizes, hooking mortality, the total catch "
            "and the stock. A looser bag or length limit than the season's own changes nothing here, "
            "because no sheet says which released fish an angler would have kept."
        ),
    ]
    warnings = warning_texts(result)
    if is_minimum:
        warnings.append(_("Part of this season's catch is unknown, so these numbers of fish are too low."))
    blocks = [_before_and_after(estimates)] if changed else []
    return Section(title, _replay_sentence(estimates, changed), warnings, figures, blocks, method)


def _replay_sentence(estimates: Json, changed: bool) -> str:
    change = estimates["deaths_change"]
    least, most = sorted([abs(change["lower"]), abs(change["upper"])])
    words = {
        "actual": about(estimates["deaths_actual"]["value"]),
        "deaths": about(estimates["deaths"]["value"]),
        "least": about(least),
        "most": about(most),
    }
    if not changed:
        return (
            _("Angling killed about %(actual)s fish. Fill in a rule above to see what it would have changed.")
            % words
        )
    if most < 0.5:
        return _("Replayed, these rules change nothing: angling killed about %(actual)s fish.") % words
    if words["least"] == words["most"] or change["lower"] < 0 < change["upper"]:
        return _("About %(deaths)s fish would have died instead of %(actual)s.") % words
    if change["value"] < 0:
        return (
            _(
                "About %(deaths)s fish would have died instead of %(actual)s: probably %(least)s to "
                "%(most)s fewer."
            )
            % words
        )
    return (
        _("About %(deaths)s fish would have died instead of %(actual)s: probably %(least)s to %(most)s more.")
        % words
    )


def _figure(label: str, show: Show, estimate: Json, actual: Json | None) -> Figure:
    before = _("As it was: %(value)s") % {"value": show(actual["value"])} if actual else ""
    return figure(label, estimate, show, beside=before)


def _before_and_after(estimates: Json) -> Chart:
    rows = [
        {"rules": _("As it was"), **estimates["deaths_actual"]},
        {"rules": _("New rules"), **estimates["deaths"]},
    ]
    columns = [
        Column.text("rules", _("Rules")),
        Column("value", _("Deaths from angling"), about),
        *limit_columns(about),
    ]
    note = _("Each line shows where the figure probably lies.")
    table = Table("replay", _("Deaths from harvest and hooking"), columns, rows, note)
    return ranges(table, _("Deaths from angling"), {"type": "bar", "opacity": 0.35, "size": 24})


def tags_section(result: Json) -> Section:
    details, title = result["details"], _("Tags needed")
    blocks = [_choices(choices, details["precision"])] if (choices := result["series"].get("choices")) else []
    if result["status"] != "ok":
        return Section(title, notice_text(result["reason_detail"]), blocks=blocks)
    tags = result["estimates"]["tags"]
    words = {name: about(tags[name]) for name in ("value", "lower", "upper")}
    words["precision"] = percent(details["precision"])
    spread = (
        _("%(lower)s to %(upper)s, as the stock's size is uncertain") if tags["lower"] < tags["upper"] else ""
    )
    figures = [
        Figure(title, words["value"], spread % words),
        Figure(
            _("Recaptures to expect"),
            count(details["expected_recaptures"]),
            _("%(count)s are enough") % {"count": count(details["recaptures"])},
        ),
        Figure(_("Fish checked for tags"), about(details["usual_catch"])),
        Figure(_("Fish in the water"), about(details["population"])),
    ]
    sentence = _(
        "Tag about %(value)s fish, and four times in five the estimate's limits will lie within "
        "%(precision)s of it."
    )
    method = _(
        "Precision depends on the number of recaptures, and the plan allows for bad luck in getting "
        "them. It assumes that every tag is out before the catch is counted, and that tagged fish mix "
        "with the rest. The usual catch is the middle one of the last five finished seasons of this "
        "stage."
    )
    return Section(title, sentence % words, figures=figures, blocks=blocks, method=[method])


def _choices(rows: list[Json], chosen: float) -> Table:
    columns = [
        Column("precision", _("Precision"), lambda share: f"±{share:.0%}"),
        Column("tags", _("Tags needed"), about),
        Column("expected_recaptures", _("Recaptures to expect")),
    ]
    shown = [{**row, "strong": row["precision"] == chosen} for row in rows]
    return Table("tags-needed", _("What other precisions would take"), columns, shown)
