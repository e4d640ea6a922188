"""The little GeoJSON that zones need."""

import math
from statistics import fmean
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MOST_POINTS = 5000
EARTH_RADIUS_M = 6_371_000


def bare_geometry(value: Any) -> Any:
    """Drawing tools wrap a polygon in a Feature or a FeatureCollection; take it out."""
    if isinstance(value, dict) and isinstance(value.get("features"), list) and len(value["features"]) == 1:
        value = value["features"][0]
    return value["geometry"] if isinstance(value, dict) and "geometry" in value else value


def rings_of(outline: Any) -> list[list[tuple[float, float]]]:
    """Every ring of every polygon, as (latitude, longitude) points."""
    geometry = bare_geometry(outline)
    polygons = {"Polygon": [geometry["coordinates"]], "MultiPolygon": geometry["coordinates"]}[
        geometry["type"]
    ]
    return [[(point[1] + 0.0, point[0] + 0.0) for point in ring] for polygon in polygons for ring in polygon]


def validate_geometry(outline: Any) -> None:
    try:
        rings = rings_of(outline)
    except (LookupError, TypeError, OverflowError):
        rings = []
    if not rings or min(map(len, rings)) < 4:
        raise ValidationError(_("This is not one GeoJSON Polygon or MultiPolygon."))
    if sum(map(len, rings)) > MOST_POINTS:
        raise ValidationError(_("An outline may have at most %(most)s points.") % {"most": MOST_POINTS})
    if not all(abs(lat) <= 90 and abs(lon) <= 180 for ring in rings for lat, lon in ring):
        raise ValidationError(_("Each point must be a longitude and then a latitude, in degrees."))


def centre_of(outline: Any) -> tuple[float, float]:
    points = rings_of(outline)[0][:-1]
    return fmean(lat for lat, _lon in points), fmean(lon for _lat, lon in points)


def distance_m(start: tuple[float, float], end: tuple[float, float]) -> float:
    """The great-circle distance between two (latitude, longitude) points."""
    lat1, lon1, lat2, lon2 = map(math.radians, (*start, *end))
    haversine = (
        math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_M * math.asin(min(1, math.sqrt(haversine)))
