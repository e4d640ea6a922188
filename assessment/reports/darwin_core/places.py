"""Zones, and the whole water, each as a point and the radius that holds it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reporting.fishery.geometry import distance_m, rings_of
from reporting.fishery.models import Fishery, Zone

Point = tuple[float, float]


class Place(NamedTuple):
    code: str
    name: str
    centre: Point | None
    # Unknown where there is no outline.
    radius_m: int | None
    points: Sequence[Point]

    def terms(self) -> dict[str, object]:
        terms: dict[str, object] = {"locationID": self.code, "locality": self.name}
        if self.centre:
            terms |= {
                "decimalLatitude": f"{self.centre[0]:.5f}",
                "decimalLongitude": f"{self.centre[1]:.5f}",
                "geodeticDatum": "EPSG:4326",
                "coordinateUncertaintyInMeters": self.radius_m,
            }
        return terms


def places_of(fishery: Fishery, water: str) -> dict[int | None, Place]:
    """By zone id. `None` is the whole water, where a sheet names no zone."""
    zones: dict[int | None, Place] = {
        zone.pk: _zone(zone, fishery.slug, water) for zone in Zone.objects.filter(fishery=fishery)
    }
    points = [point for place in zones.values() for point in place.points]
    centre = radius = None
    if points:
        latitudes, longitudes = zip(*points, strict=True)
        centre = (min(latitudes) + max(latitudes)) / 2, (min(longitudes) + max(longitudes)) / 2
        if all(place.radius_m for place in zones.values()):
            radius = _radius(centre, points)
    return {None: Place(fishery.slug, water, centre, radius, points), **zones}


def _zone(zone: Zone, slug: str, water: str) -> Place:
    code, name, centre = f"{slug}:{zone.slug}", f"{water}, {zone.name_en or zone.name_ja}", zone.centre
    if centre is None or not zone.outline:
        return Place(code, name, centre, None, [centre] if centre else [])
    points = [point for ring in rings_of(zone.outline) for point in ring]
    return Place(code, name, centre, _radius(centre, points), points)


def _radius(centre: Point, points: Sequence[Point]) -> int | None:
    """Rounded up to 10 m. The standard does not allow 0."""
    return 10 * math.ceil(max(distance_m(centre, point) for point in points) / 10) or None
