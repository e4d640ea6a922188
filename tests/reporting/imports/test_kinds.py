from datetime import date

import pytest
from django.utils import translation

from reporting.fishery.ledger import LEDGERS
from reporting.fishery.models import DailyConditions
from reporting.imports.export import header_of
from reporting.imports.guess import completed
from reporting.imports.kind import all_kinds
from reporting.imports.mapping import Mapping
from reporting.imports.reader.layout import Heading
from reporting.landings.models import DailyLanding, Stocking
from reporting.licences.models import OutsideSale, Product
from reporting.sheets.models import CatchLine, DailyTotal, Sheet
from reporting.surveys.models import MeasuredFish
from tests.support.importing import import_file, problems_of

pytestmark = pytest.mark.usefixtures("charr", "trout")


def lines():
    return list(CatchLine.objects.values_list("species__slug", "kept", "released"))


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_template_s_columns_are_recognised(fishery, language):
    for kind in all_kinds().values():
        with translation.override(language):
            header = header_of(kind, fishery)
        guessed = completed(Mapping(), kind, fishery, [Heading(name, (name,)) for name in header]).columns
        assert [guessed[field.name] for field in kind.fields() if not field.read_only] == header, kind.key


def test_a_kind_made_at_start_up_is_titled_in_the_reader_s_language():
    with translation.override("ja"):
        assert str(all_kinds()["releases"].title) == LEDGERS["releases"].title


def test_species_may_stand_one_to_a_column(fishery):
    import_file(fishery, "sheets", "date,anglers,charr_kept,イワナ リリース,Trout\n2024-06-01,2,1,3,5\n")
    assert lines() == [("charr", 1, 3), ("trout", 0, 5)]


def test_rows_under_merged_cells_continue_the_sheet_above(fishery):
    import_file(fishery, "sheets", "date,anglers,species,kept\n2024-06-01,2,charr,1\n,,trout,4\n")
    assert (Sheet.objects.get().anglers, lines()) == (2, [("charr", 1, 0), ("trout", 4, 0)])


def test_a_column_that_numbers_the_rows_does_not_split_a_sheet(fishery):
    text = "ID,date,sheet,anglers,species,kept\n1,2024-06-01,7,2,charr,1\n2,2024-06-01,7,2,trout,4\n"
    import_file(fishery, "sheets", text)
    assert Sheet.objects.get().lines.count() == 2


def test_rows_of_one_sheet_that_disagree_are_named(fishery):
    text = "date,sheet,anglers,species,kept\n2024-06-01,7,2,charr,1\n2024-06-01,7,3,trout,4\n"
    assert problems_of(import_file(fishery, "sheets", text)) == [
        (3, "anglers", "This differs from row 2 of the same record.")
    ]


def test_one_fish_to_a_row_takes_its_fate_and_the_unit_of_its_heading(fishery):
    text = "date,sheet,anglers,species,Length (in),fate,tag\n2024-06-01,7,1,charr,10,Kept,００４２\n"
    import_file(fishery, "sheets", text)
    assert CatchLine.objects.values_list("length_mm", "kept", "tag_number").get() == (254, 1, "0042")


def test_a_measured_fish_with_no_count_is_not_dropped_in_silence(fishery):
    upload = import_file(fishery, "sheets", "date,anglers,species,length\n2024-06-01,1,charr,270\n")
    assert "neither kept nor released" in problems_of(upload)[0][2]


def test_a_file_with_no_catch_columns_does_not_come_in_as_blank_trips(fishery):
    upload = import_file(fishery, "sheets", "date,anglers,Fang\n2024-06-01,1,5\n")
    assert upload.preview == {"stopped": "Choose the columns that hold the catch."}


def test_hours_may_be_a_duration_or_a_night_s_start_and_end(fishery):
    text = "date,anglers,hours,start,end,species\n2024-06-01,1,3:30,,,none\n2024-06-02,1,,23:00,0:30,none\n"
    import_file(fishery, "sheets", text)
    assert list(Sheet.objects.order_by("date").values_list("hours", flat=True)) == [3.5, 1.5]


def test_a_day_whose_catch_was_left_blank_is_still_effort(fishery):
    import_file(fishery, "daily-totals", "date,anglers,Charr\n2024-06-01,40,120\n2024-06-02,35,\n")
    assert list(DailyTotal.objects.order_by("date").values_list("anglers", "released")) == [
        (40, 120),
        (35, 0),
    ]


def test_a_blank_landing_is_unknown_and_a_zero_is_kept(fishery):
    import_file(fishery, "landings", "date,Charr,Trout\n2024-06-01,0,\n")
    assert DailyLanding.objects.values_list("species__slug", "number").get() == ("charr", 0)


@pytest.mark.parametrize("heading", ["放流数（千尾）", "Released (thousands)", "released (x1000)"])
def test_a_count_in_thousands_is_multiplied_out(fishery, heading):
    import_file(fishery, "stocking", f"year,species,{heading}\n2020,charr,150.5\n")
    assert Stocking.objects.get().released == 150_500


def test_a_comma_in_millimetres_can_only_part_thousands(fishery):
    import_file(fishery, "sheets", 'date,anglers,species,kept,length_mm\n2024-06-01,1,charr,1,"1,010"\n')
    assert CatchLine.objects.get().length_mm == 1010


def test_pounds_become_grams(fishery):
    import_file(fishery, "interviews", "date,anglers,species,kept,Weight (lbs)\n2024-06-01,1,charr,1,2\n")
    assert MeasuredFish.objects.get().weight_g == pytest.approx(907.185)


def test_money_is_read_in_the_fishery_s_currency(fishery):
    Product.objects.create(fishery=fishery, slug="day", name_ja="日券", price_minor=1200)
    text = '日付,券種,枚数,金額\n2024/6/1,日券,3,"¥3,600"\n2024/6/2,日券,1,12.5\n'
    upload = import_file(fishery, "outside-sales", text, leave_out=True)
    assert OutsideSale.objects.values_list("quantity", "amount_minor").get() == (3, 3600)
    assert problems_of(upload) == [(3, "金額", "“12.5” is not an amount in JPY.")]


def test_a_ledger_s_limits_and_unique_records_hold(fishery):
    DailyConditions.objects.create(fishery=fishery, date=date(2024, 6, 1), water_temp=12)
    DailyConditions.objects.create(fishery=fishery, date=date(2024, 6, 2), water_temp=12)
    rows = [
        "2024-06-01,12,",
        "2024-06-02,13,",
        "2024-06-03,120,",
        "2024-06-04,9,晴れ",
        "2024-06-04,8,",
        ",7,",
    ]
    upload = import_file(fishery, "conditions", "\n".join(["日付,水温,天気", *rows]), leave_out=True)
    assert problems_of(upload) == [
        (3, "", "The fishery already has this record, with other values."),
        (4, "水温", "Ensure this value is less than or equal to 45."),
        (6, "", "Row 5 already gives this record."),
        (7, "日付", "This cell is blank, and needs a value."),
    ]
    assert (upload.preview["repeats"], DailyConditions.objects.first().weather) == (1, "sunny")


def test_a_ledger_s_queries_do_not_grow_with_the_file(fishery, django_assert_max_num_queries):
    rows = "".join(f"{year},charr,{age},10\n" for year in range(1980, 2020) for age in range(5))
    with django_assert_max_num_queries(30):
        assert (
            import_file(fishery, "catch-at-age", "year,species,age,catch\n" + rows).preview["records"] == 200
        )


def test_a_free_licence_with_a_price_is_refused_in_a_file_as_on_the_page(fishery, as_manager):
    cause = "A free licence has a price of 0."
    upload = import_file(fishery, "products", "name_en,category,price\nSenior,free,500\nChild,free,0\n")
    assert problems_of(upload) == [(2, "price", cause)]
    typed = {"name_en": "Senior", "kind": "day", "category": "free", "price_minor": 500, "surcharge_minor": 0}
    assert cause in as_manager.post("/f/lake/records/products/", typed).text
    assert not Product.objects.exists()


def test_a_temperature_headed_as_fahrenheit_is_stored_in_celsius(fishery):
    upload = import_file(fishery, "conditions", "Date,Water temp (°F)\n2024-06-01,41\n2024-06-02,50\n")
    assert sorted(DailyConditions.objects.values_list("water_temp", flat=True)) == [5, 10]
    assert "“Water temp (°F)” is read in °F." in upload.preview["notes"]


def test_a_party_that_did_not_fish_may_have_its_hours_as_a_clock_shows_them(fishery):
    import_file(fishery, "sheets", "date,anglers,hours,did_not_fish,species\n2024-06-01,1,0:00,yes,\n")
    assert Sheet.objects.get().did_not_fish
