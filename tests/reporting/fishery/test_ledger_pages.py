from datetime import date

import pytest

from reporting.fishery.models import AuditEvent, DailyConditions, Season, Species, SpeciesRule, Zone

CONDITIONS = "/f/lake/records/conditions/"
DAY = {"date": "2024-06-02", "water_temp": "１２．５", "weather": "sunny", "wind": "weak"}


def test_staff_enter_the_days_conditions_in_full_width_digits(as_staff, staff):
    assert as_staff.post(CONDITIONS, DAY).status_code == 302
    day = DailyConditions.objects.get()
    assert (day.date, day.water_temp) == (date(2024, 6, 2), 12.5)
    event = AuditEvent.objects.get()
    assert (event.name, event.actor) == ("dailyconditions.added", staff)


def test_a_second_entry_for_one_date_is_refused_and_keeps_what_was_typed(as_staff):
    as_staff.post(CONDITIONS, DAY)
    response = as_staff.post(CONDITIONS, DAY | {"water_temp": "13.7"})
    assert "already has its conditions" in response.text
    assert 'value="13.7"' in response.text
    assert DailyConditions.objects.count() == 1


def test_a_correction_keeps_the_old_value_in_the_history(as_staff):
    as_staff.post(CONDITIONS, DAY)
    url = f"{CONDITIONS}{DailyConditions.objects.get().pk}/"
    as_staff.post(url, DAY | {"water_temp": "14"})
    assert "12.5 → 14.0" in as_staff.get(url).text


def test_save_and_next_keeps_the_season(as_manager, season, charr):
    response = as_manager.post(
        "/f/lake/records/limits/", {"season": season.pk, "species": charr.pk}, follow=True
    )
    assert f'<option value="{season.pk}" selected>' in response.text


def test_staff_cannot_change_settings(as_staff):
    assert (
        as_staff.post("/f/lake/records/species/", {"name_en": "Pike", "origin": "native"}).status_code == 403
    )


def test_another_fisherys_record_cannot_be_chosen_or_opened(as_manager, season, other_fishery):
    pike = Species.objects.create(fishery=other_fishery, name_en="Pike")
    as_manager.post("/f/lake/records/limits/", {"season": season.pk, "species": pike.pk})
    assert not SpeciesRule.objects.exists()
    assert as_manager.get(f"/f/lake/records/species/{pike.pk}/").status_code == 404


def test_lengths_are_typed_in_the_fisherys_unit(as_manager, fishery):
    fishery.length_unit = "in"
    fishery.save()
    as_manager.post("/f/lake/records/species/", {"name_en": "Pike", "origin": "native", "usual_max_mm": "40"})
    assert Species.objects.get().usual_max_mm == 1016


def test_species_named_only_in_japanese_get_distinct_codes(as_manager):
    for name in ("イワナ", "ヤマメ"):
        as_manager.post("/f/lake/records/species/", {"name_ja": name, "origin": "native"})
    assert [species.slug for species in Species.objects.all()] == ["species", "species-2"]


def test_a_season_may_run_over_new_year_but_not_overlap_another(as_manager, fishery):
    winter = {
        "year": 2024,
        "stage": 1,
        "starts_on": "2024-12-01",
        "ends_on": "2025-03-31",
        "coverage": "full",
    }
    as_manager.post("/f/lake/records/seasons/", winter)
    assert Season.objects.covering(fishery, date(2025, 2, 1)) == Season.objects.covering(
        fishery, date(2024, 12, 5)
    )
    response = as_manager.post("/f/lake/records/seasons/", winter | {"year": 2025, "starts_on": "2025-03-01"})
    assert "overlap the season 2024" in response.text


@pytest.mark.parametrize(
    "outline", ["[1]", '{"type": "Point", "coordinates": [1, 2]}', '"x"', '{"type": []}']
)
def test_an_outline_must_be_a_polygon(as_manager, outline):
    response = as_manager.post("/f/lake/records/zones/", {"name_en": "Bay", "outline": outline})
    assert "not one GeoJSON Polygon" in response.text


def test_an_outline_is_taken_out_of_its_feature(as_manager):
    polygon = '{"type": "Polygon", "coordinates": [[[0,0],[2,0],[2,4],[0,4],[0,0]]]}'
    outline = f'{{"type": "Feature", "geometry": {polygon}}}'
    as_manager.post("/f/lake/records/zones/", {"name_en": "Bay", "outline": outline})
    assert Zone.objects.get().centre == (2, 1)


def test_a_download_keeps_formula_text_as_text(as_manager, fishery):
    Zone.objects.create(fishery=fishery, name_en="=1+1", slug="007")
    text = as_manager.get("/f/lake/records/zones/?download=csv").getvalue().decode("utf-8-sig")
    assert text.splitlines()[1] == '\'=1+1,No,,,"=""007"""'


def test_a_slip_in_the_year_of_a_seasons_dates_is_refused(as_manager):
    slip = {"year": 2024, "stage": 1, "starts_on": "0024-06-01", "ends_on": "0024-06-30", "coverage": "full"}
    assert "not in or near" in as_manager.post("/f/lake/records/seasons/", slip).text
    assert not Season.objects.exists()


def test_the_history_gives_units_and_names_as_the_form_does(as_manager, fishery, season, charr, trout):
    fishery.length_unit = "cm"
    fishery.save()
    rule = SpeciesRule.objects.create(fishery=fishery, season=season, species=charr, min_length_mm=200)
    url = f"/f/lake/records/limits/{rule.pk}/"
    as_manager.post(url, {"season": season.pk, "species": trout.pk, "min_length_mm": "25"})
    page = as_manager.get(url).text
    assert "Species: Charr → Trout" in page
    assert "20 cm → 25 cm" in page


def test_the_fisherys_history_says_what_a_removed_record_held(as_manager, trout):
    as_manager.post(f"/f/lake/records/species/{trout.pk}/remove/")
    page = as_manager.get("/f/lake/settings/history/").text
    assert "Origin: Introduced<" in page
    assert "Scientific name" not in page


def test_a_year_typed_as_two_digits_is_refused(as_staff):
    assert "Check the year." in as_staff.post(CONDITIONS, DAY | {"date": "0024-06-02"}).text
    assert not DailyConditions.objects.exists()
