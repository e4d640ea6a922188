import pytest
from django.forms import ValidationError, model_to_dict

from reporting.fishery.forms.base import MoneyField
from reporting.fishery.forms.details import FisheryDetailsForm, NewFisheryForm
from reporting.fishery.ledgers import ConditionsForm, SpeciesForm
from reporting.licences.models import Product


def with_currency(fishery, currency):
    return FisheryDetailsForm(model_to_dict(fishery) | {"currency": currency}, instance=fishery)


def test_the_currency_is_fixed_once_a_price_is_recorded(fishery):
    Product.objects.create(fishery=fishery, name_en="Day", price_minor=1200)
    assert with_currency(fishery, "jpy").is_valid()
    assert "recorded in JPY" in with_currency(fishery, "USD").errors["currency"][0]


def test_another_waters_prices_do_not_fix_the_currency(fishery, other_fishery):
    Product.objects.create(fishery=other_fishery, name_en="Day", price_minor=1200)
    assert with_currency(fishery, "USD").is_valid()


@pytest.mark.parametrize(
    ("currency", "typed", "minor"),
    [("USD", "$1,025.50", 102550), ("CAD", "$5", 500), ("JPY", "1,200円", 1200)],
)
def test_a_price_may_carry_its_own_sign(currency, typed, minor):
    assert MoneyField(currency=currency).clean(typed) == minor


def test_a_price_in_another_currency_is_refused():
    with pytest.raises(ValidationError):
        MoneyField(currency="JPY").clean("$25")


def conditions(fishery, typed):
    fishery.length_unit = "in"
    return ConditionsForm({"date": "2024-06-01", "water_temp": typed}, fishery=fishery)


@pytest.mark.parametrize(("typed", "celsius"), [("41F", 5), ("５０ ℉", 10), ("33 c", 33), ("12.5", 12.5)])
def test_a_temperature_is_stored_in_celsius(fishery, typed, celsius):
    form = conditions(fishery, typed)
    assert form.is_valid()
    assert form.instance.water_temp == celsius


def test_a_water_in_inches_asks_which_scale_a_high_reading_is_in(fishery):
    assert "Fahrenheit" in conditions(fishery, "41").errors["water_temp"][0]


def test_a_species_cannot_be_listed_twice(fishery, other_fishery, charr):
    typed = {"name_en": "charr", "origin": "native"}
    assert SpeciesForm(typed, fishery=fishery).errors == {"name_en": ["This name is already in the list."]}
    assert SpeciesForm(typed, fishery=fishery, instance=charr).is_valid()
    assert SpeciesForm(typed, fishery=other_fishery).is_valid()


def test_a_water_named_only_in_japanese_chooses_its_own_address(db):
    typed = {
        "name_ja": "みどり湖",
        "time_zone": "UTC",
        "language": "ja",
        "currency": "JPY",
        "length_unit": "cm",
    }
    assert list(NewFisheryForm(typed).errors) == ["slug"]
    assert NewFisheryForm(typed | {"slug": "Ｍｉｄｏｒｉ"}).save().slug == "midori"
