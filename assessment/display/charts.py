"""Pieces of Vega-Lite specs. A year with no figure is a gap: never a zero, and never joined across."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

Rows = Sequence[Mapping[str, Any]]


def with_gaps(rows: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """In order, with a bare row for each missing year."""
    filled = [dict(row) for row in rows]
    years = {row["year"] for row in filled}
    if years:
        filled += [{"year": year, "gap": True} for year in range(min(years), max(years)) if year not in years]
    return sorted(filled, key=lambda row: row["year"])


def year_axis(rows: Rows) -> dict[str, Any]:
    years = [row["year"] for row in rows]
    domain = list(range(min(years), max(years) + 1))
    return {"field": "year", "type": "ordinal", "title": _("Year"), "scale": {"domain": domain}}


def amount(field: str, title: str, **more: Any) -> dict[str, Any]:
    return {"field": field, "type": "quantitative", "title": title, **more}


def named(label: str) -> dict[str, Any]:
    """Puts a layer in the legend."""
    return {"color": {"datum": label}}
