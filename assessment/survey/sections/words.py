"""Estimates in words, and what the page's tables share."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Figure
from assessment.display.limits import probably
from assessment.display.numbers import about, notice_text, percent
from assessment.display.vega import TEAL
from assessment.runs.results import Stored


def figure(label: str, estimate: Mapping[str, Any], show: Callable[[float], str] = about) -> Figure:
    lower, upper = (None if estimate[side] is None else show(estimate[side]) for side in ("lower", "upper"))
    note = ""
    if lower and upper and lower != upper:
        note = probably(lower, upper)
    elif lower and not upper:
        note = _("At least %(lower)s; no upper limit") % {"lower": lower}
    return Figure(label, show(estimate["value"]), note)


def share(part: float) -> str:
    """Shares of an estimated stock are never known to better than a whole percent."""
    return percent(part if part < 0.01 else round(part, 2))


def warnings_of(stored: Stored) -> list[str]:
    """The method's own, and those about how its input was put together."""
    return [
        notice_text(notice) for notice in (*stored.result["warnings"], *stored.context.get("notices", ()))
    ]


def is_too_low(delury: Stored) -> bool:
    """Some of the season's removals are known to be missing."""
    return any(notice["code"] in ("minimum", "no_mean_weight") for notice in delury.context["notices"])


def ranges_spec(label_field: str, count: int) -> dict[str, Any]:
    """Populations with their limits, one under another."""
    y = {"field": label_field, "type": "nominal", "sort": None, "title": None, "axis": {"labelLimit": 140}}
    x = {"type": "quantitative", "title": _("Fish"), "axis": {"tickCount": 4}}
    point = {"type": "point", "filled": True, "size": 90, "opacity": 1}
    layers = [
        {
            "mark": {"type": "rule", "strokeWidth": 2, "color": TEAL},
            "encoding": {"x": x | {"field": "lower"}, "x2": {"field": "upper"}},
        },
        {"mark": point, "encoding": {"x": x | {"field": "value"}}},
    ]
    return {"encoding": {"y": y}, "layer": layers, "height": 34 * count}
