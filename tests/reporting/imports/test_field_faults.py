"""Small made-up files with the faults of real ones."""

from datetime import date, time

from django.db.models import Sum

from reporting.fishery.models import Season, Species, Zone
from reporting.sheets.models import CatchLine, Sheet
from reporting.surveys.models import Interview, InterviewCatch
from tests.support.importing import ADD_SPECIES, import_file, problems_of

CREEL = """\ufeffDate,Time of interview,Number of anglers out,Total hrs fished,Killed,,Released,,Total kept
,,,,Charr,Perch,Charr,Perch,
7/3/22,9:15,2,3.5,4,,1,,4
7/3/22,10:40,3,2,1,2,,.,3
Totals,2,5,5.5,5,2,1,,7
,,,,,,,,
7/14/22,11:05,2,4,3,,,,3
7/14/22,11:05,2,4,3,,,,3
Totals,2,4,8,6,,,,6
7/15/22,0,0,,,,,,
7/16/22,,,,,,,,
,,,,,,,,0.4
Fish for each angler hour,,,0.4,,,,,
"""
DESK = """令和５年度　釣果集計,,,,,,,

月日,整理番号,人数,釣り時間,釣り場,魚種名,キープ,再放流
令和5年7月1日,０１,３,４．５,Ｎ,イワナ,１,１０
令和5年7月1日,０１,３,４．５,Ｎ,ﾆｼﾞﾏｽ,２,０
R5.7.2,02,1,6,S,釣果なし,,
2023/7/2,03,1,5,N ,いわな,0,4
合計,,5,,,,3,14
""".encode("cp932")


def totals(lines):
    return {
        row[0]: row[1:]
        for row in lines.values_list("species__name_en").annotate(Sum("kept"), Sum("released"))
    }


def test_a_stray_dot_in_a_count_is_named_and_nothing_is_stored(fishery, charr):
    upload = import_file(fishery, "interviews", CREEL, names=ADD_SPECIES)
    assert problems_of(upload) == [(4, "Released Perch", "“.” is not a number.")]
    assert (Interview.objects.count(), Species.objects.count()) == (0, 1)


def test_a_creel_with_two_header_rows_and_subtotals_counts_each_fish_once(fishery, charr):
    upload = import_file(
        fishery, "interviews", CREEL, names=ADD_SPECIES, corrections={"4": {"Released Perch": 0}}
    )
    assert totals(InterviewCatch.objects.order_by()) == {"Charr": (11, 1), "Perch": (2, 0)}
    assert list(Interview.objects.order_by("pk").values_list("anglers", flat=True)) == [2, 3, 2, 2, 0, 0]
    assert Interview.objects.filter(date=date(2022, 7, 3), time=time(9, 15), hours=3.5).exists()
    assert "Parties interviewed: 4. Visits on which no angler was met: 2." in upload.preview["notes"]


def test_identical_rows_are_both_kept_and_pointed_out(fishery, charr):
    upload = import_file(fishery, "interviews", CREEL, leave_out=True)
    assert Interview.objects.filter(date=date(2022, 7, 14)).count() == 2
    assert any(note.startswith("Identical") and "2 rows (7, 8)" in note for note in upload.preview["notes"])


def test_sheets_from_a_japanese_desk_need_no_column_mapping(fishery, charr, trout):
    upload = import_file(fishery, "sheets", DESK, names={"zone": {"*": "+"}}, add_seasons=True)
    assert list(Sheet.objects.order_by("pk").values_list("date", "reference", "anglers", "hours")) == [
        (date(2023, 7, 1), "01", 3, 4.5),
        (date(2023, 7, 2), "02", 1, 6),
        (date(2023, 7, 2), "03", 1, 5),
    ]
    assert totals(CatchLine.objects.order_by()) == {"Charr": (1, 14), "Trout": (2, 0)}
    assert upload.preview["totals"] == [["Anglers", 5], ["Angler-hours", 24.5]]
    assert [zone.name for zone in Zone.objects.all()] == ["N", "S"]
    assert Season.objects.get().dates == (date(2023, 7, 1), date(2023, 7, 2))
    assert not Sheet.objects.filter(needs_review=True).exists()
