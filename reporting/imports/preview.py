"""A plan in figures and sentences, as plain JSON for the page and the command line."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from reporting.fishery.models import Season
from reporting.imports.plan import Plan
from reporting.imports.seasons import missing_seasons

MOST_NAMES = 60
MOST_LISTED = 12


def seasons_needed(plan: Plan) -> list[Season]:
    days = (entry.values["date"] for entry in plan.entries if "date" in entry.values)
    return missing_seasons(plan.names.fishery, days) if plan.kind.seasonal else []


def preview_of(plan: Plan) -> dict[str, Any]:
    days = [entry.values["date"] for entry in plan.entries if "date" in entry.values]
    return {
        "records": len(plan.entries),
        "left_out": len(plan.left_out),
        "repeats": len(plan.repeats),
        "days": [min(days).isoformat(), max(days).isoformat()] if days else None,
        **_totals(plan),
        "notes": list(_notes(plan)),
        "unknown": {
            name: Counter({word: len(rows) for word, rows in words.items()}).most_common(MOST_NAMES)
            for name, words in plan.names.unknown.items()
        },
        "adds": [f"{capfirst(new._meta.verbose_name)}: {new}" for new in plan.additions],
        "seasons": [
            f"{season}: {date_format(season.starts_on)} – {date_format(season.ends_on)}"
            for season in seasons_needed(plan)
        ],
    }


def _totals(plan: Plan) -> dict[str, Any]:
    titles = {field.name: field.title for field in plan.kind.fields() if field.totalled}
    overall: Counter[str] = Counter()
    by_species: dict[Any, Counter[str]] = defaultdict(Counter)
    for entry in plan.entries:
        for values in (entry.values, *entry.lines):
            sums = by_species[values["species"]] if "species" in values else overall
            for name in titles.keys() & values.keys():
                sums[name] += values[name]
        if "hours" in entry.values and "anglers" in entry.values:
            overall["angler_hours"] += entry.values["hours"] * entry.values["anglers"]
    titles["angler_hours"] = _("Angler-hours")
    counted = [name for name in titles if any(name in sums for sums in by_species.values())]
    return {
        "totals": [[title, _tidy(overall[name])] for name, title in titles.items() if name in overall],
        "counts": [titles[name] for name in counted],
        "by_species": [
            [str(species), [_tidy(sums[name]) for name in counted]]
            for species, sums in by_species.items()
            if counted
        ],
    }


def _tidy(total: float) -> float:
    return int(total) if total == int(total) else round(total, 2)


def _listed(rows: Collection[int]) -> str:
    return ", ".join(map(str, sorted(rows)[:MOST_LISTED])) + (" …" if len(rows) > MOST_LISTED else "")


def _notes(plan: Plan) -> Iterator[str]:
    groups = [
        (
            _("Totals, notes and repeated headers, passed over: %(count)s (rows %(rows)s)."),
            plan.table.skipped,
        ),
        (_("Rows with nothing to import, passed over: %(count)s (rows %(rows)s)."), plan.fillers),
        (_("Rows that are already stored, passed over: %(count)s (rows %(rows)s)."), plan.repeats),
        (
            _("Identical rows, all kept, so check that none was typed twice: %(count)s (rows %(rows)s)."),
            _twins(plan),
        ),
    ]
    for sentence, rows in groups:
        if rows:
            yield sentence % {"count": f"{len(rows):,}", "rows": _listed(rows)}
    yield from plan.kind.notes(plan.entries)
    columns = plan.names.mapping.columns
    if plan.kind.tied_by and columns.get("species") and not any(map(columns.get, plan.kind.tied_by)):
        yield _("No column ties rows together, so each row with a date counts as a party of its own.")


def _twins(plan: Plan) -> set[int]:
    cells = dict(plan.table.rows)
    alike: dict[int, set[int]] = defaultdict(set)
    for entry in plan.entries:
        alike[hash(tuple(cell for row in entry.rows for cell in cells[row]))].add(entry.rows[0])
    return {row for rows in alike.values() if len(rows) > 1 for row in rows}
