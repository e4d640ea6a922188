from reporting.fishery.models import Zone
from reporting.licences.drawing import zone_map


def test_the_map_has_north_at_the_top_and_is_not_stretched_far_from_the_equator():
    square = [[10, 59.5], [12, 59.5], [12, 60.5], [10, 60.5], [10, 59.5]]
    zones = [
        Zone(),
        Zone(outline={"type": "Polygon", "coordinates": [square]}),
        Zone(latitude=60.5, longitude=10),
    ]
    drawn = zone_map(zones)
    assert drawn.width == drawn.height
    assert [(each.number, each.x, each.y) for each in drawn.zones] == [(2, 232, 232), (3, 32, 32)]


def test_zones_with_no_positions_give_no_map():
    assert zone_map([Zone(), Zone(latitude=1, longitude=1)]) is None
