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
FEW = 20
FONT = "Noto Sans JP"
FONT_DIR = settings.ASSET_DIR / "static" / "vendor" / "noto-sans-jp"


def whole_spec(chart: Chart) -> dict[str, Any]:
    day = "%-m/%-d" if get_language() == "ja" else "%-d %b"
    config = {
        "view": {"stroke": None},
        "mark": {"color": TEAL, "aria": False},
        "range": {"category": PALETTE},
        "axis": {"labelFontSize": 12, "titleFontSize": 12, "titleFontWeight": "normal", "labelOverlap": True},
        "axisX": {"grid": False, "labelAngle": 0, "labelSeparation": 6},
        "axisXQuantitative": {"tickCount": 8},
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
    for channel in ("x", "y"):
        _count_in_wholes(plain, channel)
    return plain


def _encodings(spec: dict[str, Any], channel: str) -> list[dict[str, Any]]:
    own = [spec["encoding"][channel]] if channel in spec.get("encoding", {}) else []
    return own + [each for layer in spec.get("layer", []) for each in _encodings(layer, channel)]


def _count_in_wholes(spec: dict[str, Any], channel: str) -> None:
    """Left alone, an axis for two fish is marked 0.1, 0.2, 0.3."""
    encodings = _encodings(spec, channel)
    axes = [each.get("axis", {}) for each in encodings]
    if any(axis is None or "format" in axis for axis in axes):
        return
    values = [row.get(each.get("field")) for each in encodings for row in spec["data"].get("values", [])]
    if values and all(value in range(FEW) for value in values):
        for each, axis in zip(encodings, axes, strict=True):
            if each.get("type") == "quantitative":
                each["axis"] = axis | {"tickMinStep": 1, "format": "d"}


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
