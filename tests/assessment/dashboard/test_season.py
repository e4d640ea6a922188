from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessment.dashboard.returns import return_figure
from assessment.dashboard.summary import summarise
from assessment.runs.running import run_now
from reporting.licences.models import Kind, OutsideSale, Product, SellingRules
from reporting.sheets.models import DailyTotal, Sheet
from reporting.surveys.models import DaysFished, LicenceCount
from tests.support.catches import report, sell

JUNE_1, JUNE_2 = date(2024, 6, 1), date(2024, 6, 2)


def test_rates_count_every_angler_and_every_blank_trip(season, charr):
    report(charr, JUNE_1, 6, anglers=3, hours=4)
    report(charr, JUNE_2, 0, hours=4)
    [row] = summarise(season, [charr])[0]["species"]
    assert (row["caught"], row["per_day"], row["per_hour"]) == (6, 1.5, 0.375)


def test_a_day_with_licences_and_no_sheets_is_unknown_not_zero(as_staff, fishery, season, charr):
    report(charr, JUNE_1, 0)
    sell(fishery, JUNE_2, 5)
    rows = b"".join(as_staff.get("/f/lake/season/?download=catch-by-day.csv")).decode().splitlines()
    assert rows[1:] == ["2024-06-01,1,0,0.0", "2024-06-02,,Unknown,"]
    assert "Days with licences but no sheet back: 1." in as_staff.get("/f/lake/season/").text


def test_the_return_rate_and_income_come_from_sales(fishery, season, charr):
    sell(fishery, JUNE_1, 4)
    report(charr, JUNE_1, 1, anglers=3)
    totals = summarise(season, [charr])[0]
    assert (totals["returns"]["rate"], totals["income_minor"]) == (0.75, 4000)


def test_without_sales_the_return_rate_comes_from_licence_counts(fishery, season, charr):
    report(charr, JUNE_1, 1, anglers=5)
    assert summarise(season, [charr])[0]["returns"] is None
    LicenceCount.objects.create(fishery=fishery, season=season, day_licences=8, season_licences=2)
    DaysFished.objects.create(fishery=fishery, season=season, days=6)
    assert summarise(season, [charr])[0]["returns"]["rate"] == 5 / 20


def sold_elsewhere(fishery, kind, quantity):
    product = Product.objects.create(fishery=fishery, slug=kind, name_en=kind, kind=kind, price_minor=1)
    OutsideSale.objects.create(fishery=fishery, date=JUNE_1, product=product, quantity=quantity)


def test_season_licences_with_no_days_fished_give_only_a_maximum_return_rate(fishery, season, charr):
    report(charr, JUNE_1, 1, anglers=5)
    sold_elsewhere(fishery, Kind.DAY, 5), sold_elsewhere(fishery, Kind.SEASON, 5)
    assert return_figure(summarise(season, [charr])[0]).value == "At most 50%"
    DaysFished.objects.create(fishery=fishery, season=season, days=4)
    assert return_figure(summarise(season, [charr])[0]).value == "20%"


def test_daily_totals_answer_for_licences_sold_elsewhere(fishery, season, charr):
    sold_elsewhere(fishery, Kind.DAY, 10)
    DailyTotal.objects.create(fishery=fishery, species=charr, date=JUNE_1, anglers=9, kept=30)
    assert summarise(season, [charr])[0]["returns"]["rate"] == 0.9


def test_counted_day_licences_use_places_under_the_cap(fishery, season, charr):
    LicenceCount.objects.create(fishery=fishery, season=season, day_licences=60)
    assert summarise(season, [charr])[0]["cap"] is None
    SellingRules.objects.create(fishery=fishery, daily_cap=10)
    days = (season.ends_on - season.starts_on).days + 1
    assert summarise(season, [charr])[0]["cap"]["share"] == 60 / (10 * days)


def test_lengths_fall_in_classes_of_the_fisherys_unit(fishery, season, charr):
    fishery.length_unit = "in"
    report(charr, JUNE_1, 2, length_mm=305)
    report(charr, JUNE_2, 1, length_mm=254)
    lengths = summarise(season, [charr])[1]["lengths"]
    assert [(row["from"], row["below"], row["fish"]) for row in lengths] == [(10, 11, 1), (12, 13, 2)]


def test_a_voided_sheet_counts_only_in_data_quality(season, charr, zone):
    report(charr, JUNE_1, 2, zone_id=zone.pk)
    report(charr, JUNE_2, 7, zone_id=zone.pk)
    Sheet.objects.filter(date=JUNE_2).update(voided=True)
    totals, detail = summarise(season, [charr])
    assert detail["zones"] == [{"species": charr.pk, "zone": zone.pk, "fish": 2}]
    assert (totals["quality"]["sheets"], totals["quality"]["void"], totals["quality"]["flagged"]) == (1, 1, 0)


def test_an_earlier_run_opens_as_it_was_issued_after_later_records(as_staff, fishery, season, charr, counts):
    report(charr, JUNE_1, 6, length_from_mm=200)
    counts.set(season, 8)
    issued = run_now(fishery)

    def pages():
        addresses = [f"season/?run={issued.pk}", f"runs/{issued.pk}/", f"verdict/?run={issued.pk}"]
        return [as_staff.get(f"/f/lake/{address}").context["sections"] for address in addresses]

    before = repr(pages())
    report(charr, JUNE_2, 5)
    counts.set(season, 20)
    charr.name_en = "Renamed"
    charr.save()
    run_now(fishery)
    assert repr(pages()) == before
    assert "reported 6 fish" in before
    assert "reported 11 fish" in as_staff.get("/f/lake/season/").text


def test_queries_do_not_grow_with_the_sheets(as_staff, fishery, season, charr, trout):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            as_staff.get("/f/lake/season/")
        return len(captured)

    report(charr, JUNE_1, 1)
    few = queries()
    for day in range(2, 12):
        report(trout, date(2024, 6, day), day, length_mm=200 + day)
    assert queries() == few


def test_an_empty_page_says_what_to_do(as_manager):
    assert "Set the seasons" in as_manager.get("/f/lake/season/").text


def test_charts_wait_for_a_second_day(as_staff, season, charr):
    report(charr, JUNE_1, 6)
    assert 'class="chart"' not in as_staff.get("/f/lake/season/").text
    report(charr, JUNE_2, 2)
    assert as_staff.get("/f/lake/season/").text.count('class="chart"') == 2
