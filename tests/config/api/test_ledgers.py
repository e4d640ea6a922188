from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import AuditEvent, Species
from reporting.licences.models import Product
from tests.support.api import SAMPLES, Water

SQUARE = {"type": "Polygon", "coordinates": [[[143, 43], [144, 43], [144, 44], [143, 43]]]}


def test_every_ledger_stores_what_is_sent_and_gives_it_back(water):
    assert set(SAMPLES) == set(LEDGERS)
    water.add(*SAMPLES)
    for key in reversed(SAMPLES):
        path = f"{key}/" if LEDGERS[key].single else f"{key}/{water.ids[key]}/"
        stored = water.get(path)
        assert water.sample(key).items() <= stored.items()
        assert water.send("patch", path, stored) == stored
        if not LEDGERS[key].single:
            water.send("delete", path, status=204)
            water.send("get", path, status=404)
    assert not AuditEvent.objects.filter(verb="corrected").exists()


def test_lengths_are_millimetres_and_money_is_minor_units_whatever_the_fishery_shows(water):
    water.fishery.length_unit, water.fishery.currency = "in", "USD"
    water.fishery.save()
    water.add("species", "products")
    assert (Species.objects.get().usual_min_mm, Product.objects.get().price_minor) == (51, 1250)
    assert water.send("patch", f"species/{water.ids['species']}/", {"usual_min_mm": 52})["usual_min_mm"] == 52


def test_a_field_left_out_takes_its_default_and_a_correction_leaves_it_alone(water):
    path = f"products/{water.add('products').ids['products']}/"
    assert water.get(path)["is_on_sale"] is True
    water.send("patch", path, {"is_on_sale": False})
    assert water.send("patch", path, {"price_minor": 900})["is_on_sale"] is False
    event = water.get("events/", verb="corrected")["results"][-1]
    assert event["details"] == {"before": {"price_minor": 1250}, "after": {"price_minor": 900}}
    assert event["actor"] == str(water.manager)


def test_the_pages_rules_hold(water):
    water.add("species", "zones", "seasons", "studies", "releases", "conditions")
    refusals = {
        "seasons": (water.sample("seasons") | {"stage": 2}, "starts_on"),
        "releases": (water.sample("releases") | {"number": "４２"}, "number"),
        "conditions": (water.sample("conditions"), "non_field_errors"),
        "products": (water.sample("products") | {"category": "free"}, "price_minor"),
        "zones": ({"name_en": "Reef", "outline": {"type": "Point"}}, "outline"),
    }
    for key, (body, field) in refusals.items():
        assert list(water.send("post", f"{key}/", body, 400)["fields"]) == [field]


def test_an_outline_is_plain_geojson(water):
    feature = {"type": "Feature", "geometry": SQUARE}
    assert water.send("post", "zones/", {"name_en": "Reef", "outline": feature}, 201)["outline"] == SQUARE


def test_a_record_cannot_refer_to_another_fisherys(water, other_fishery):
    theirs = Water(other_fishery).add("species", "seasons")
    assert set(water.send("post", "limits/", theirs.sample("limits"), 400)["fields"]) == {"season", "species"}


def test_a_record_that_others_need_is_not_removed(water):
    water.add("species", "hooking")
    assert water.send("delete", f"species/{water.ids['species']}/", status=409)["code"] == "in_use"


def test_settings_show_their_defaults_and_stay_one_record(water):
    assert water.get("verdict-rules/")["impact_limit"] == 40
    water.add("verdict-rules").send("patch", "verdict-rules/", {"seasons": 6})
    assert list(LEDGERS["verdict-rules"].model.objects.values_list("impact_limit", "seasons")) == [(30, 6)]


def test_a_filtered_list_comes_a_page_at_a_time(water, charr, trout):
    for day in range(1, 6):
        for species in ("charr", "trout"):
            water.send(
                "post", "landings/", {"date": f"2024-06-0{day}", "species": species, "number": day}, 201
            )
    first = water.get("landings/", species="trout", date_from="2024-06-02", date_to="2024-06-04", page_size=2)
    second = water.client.get(first["next"]).json()
    assert [[each["number"] for each in page["results"]] for page in (first, second)] == [[2, 3], [4]]
    assert second["next"] is None
