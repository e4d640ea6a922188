"""A chart's whole Vega-Lite spec, and its picture for downloads and reports."""

import json
from functools import cache
from types import ModuleType
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.utils.translation import get_language

from assessment.display.blocks import Chart

# Told apart with any colour vision, and legible on both light and dark pages.
TEAL, ORANGE, PURPLE, GREY = "#1a8a9c", "#d4761c", "#8d6bc8", "#7d8b92"
PALETTE = [TEAL, ORANGE, PURPLE, "#5c9a3c", "#cc5a86", GREY]
DAY_MS = 24 * 3600 * 1000
FONT = "Noto Sans JP"
FONT_DIR = settings.ASSET_DIR / "static" / "vendor" / "noto-sans-jp"


def whole_spec(chart: Chart) -> dict[str, Any]:
    day = "%-m/%-d" if get_language() == "ja" else "%-d %b"
    config = {
        "view": {"stroke": None},
        "mark": {"color": TEAL, "tooltip": True, "aria": False},
        "range": {"category": PALETTE},
        "axis": {"labelFontSize": 12, "titleFontSize": 12, "titleFontWeight": "normal", "labelOverlap": True},
        "axisX": {"grid": False, "labelAngle": 0, "labelSeparation": 6},
        "axisY": {"domain": False, "ticks": False, "labelPadding": 6, "tickCount": 5},
        "axisTemporal": {"format": day, "tickCount": 6, "tickMinStep": DAY_MS},
        "legend": {"orient": "top", "title": None, "labelFontSize": 12, "labelLimit": 300, "columns": 2},
    }
    spec = {
        "description": chart.table.title,
        "data": {"values": list(chart.table.rows)},
        "height": 240,
        "autosize": {"type": "fit-x", "contains": "padding"},
        "config": config,
        **chart.spec,
    }
    plain: dict[str, Any] = json.loads(json.dumps(spec, cls=DjangoJSONEncoder))
    return plain


@cache
def _converter() -> ModuleType:
    import vl_convert  # starts a JavaScript engine, which most requests never need

    vl_convert.register_font_directory(str(FONT_DIR))
    return vl_convert


def picture(chart: Chart, kind: str, width: int = 640) -> bytes:
    """The chart as `svg` or `png`, set in the shipped font, since a server may have none."""
    spec = whole_spec(chart) | {"width": width}
    spec["config"]["font"] = f"{FONT}, sans-serif"
    svg: str = _converter().vegalite_to_svg(spec, allowed_base_urls=[])
    return svg.encode() if kind == "svg" else _converter().svg_to_png(svg, scale=2)
