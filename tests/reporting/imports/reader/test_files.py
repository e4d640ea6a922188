import datetime as dt
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from reporting.imports.reader import AmbiguousError, Column, TableError, limits, read_records, read_table

COLUMNS = [Column("date", "date"), Column("tag"), Column("catch", "integer"), Column("hours", "number")]
CLEAN = "date,tag,catch,hours\n2024-06-01,007,1200,6.5\n2024-06-14,0042,3,8\n"
EXPECTED = [
    {"date": dt.date(2024, 6, 1), "tag": "007", "catch": 1200, "hours": 6.5},
    {"date": dt.date(2024, 6, 14), "tag": "0042", "catch": 3, "hours": 8},
]


def values(data, columns=COLUMNS, **options):
    data = data.encode() if isinstance(data, str) else data
    return [record.values for record in read_records(data, columns, **options)]


def refusal(data, columns=COLUMNS):
    with pytest.raises(TableError) as raised:
        values(data, columns)
    return raised.value


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "d/m/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items():
                sheet.write_row(number - 1, 1, row)
    return file.getvalue()


SAVED_AS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons": "Date;TAG;Catch;Hours\n01.06.2024;007;1.200;6,5\n14.06.2024;0042;3;8\n",
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "spaced thousands": CLEAN.replace("1200", "1\u202f200"),
    "full width": CLEAN.replace("1200", "１２００").replace("6.5", "６．５").encode("cp932"),
    "titles": "Creel census\nLake,North\n\n" + CLEAN,
    "units row": CLEAN.replace("hours\n", "hours\n,,(fish),(h)\n"),
    "row of dashes": CLEAN.replace("hours\n", "hours\n,,-,-\n"),
    "units in cells": CLEAN.replace("hours", "Hours (h)").replace("6.5", "6.5 h"),
    "subtotals": CLEAN.replace("6.5\n", "6.5\nJune total,,1200,6.5\n,,,\n") + "合計,,1203,14.5\n",
    "subtotal beside its date": CLEAN + "2024-06-14,Total,3,8\n",
    "repeated header": CLEAN.replace("6.5\n", "6.5\ndate,tag,catch,hours\n"),
    "footer": CLEAN + "\nCounted at the gate\n",
    "guarded text": CLEAN.replace("007", '"=""007"""'),
    "xls": (Path(__file__).parent / "catch.xls").read_bytes(),
    "xlsx behind a cover sheet": workbook(
        Cover={1: ["Creel census"]},
        Catch={3: list(EXPECTED[0]), 4: list(EXPECTED[0].values()), 6: list(EXPECTED[1].values())},
    ),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_reads_the_same_however_it_was_saved(form):
    assert values(SAVED_AS[form]) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("ミヤベイワナ", "cp932"),
        ("ｻｸﾗﾏｽ", "cp932"),
        ("鮎", "cp932"),
        ("Rivière", "cp1252"),
        ("O’Hara", "cp1252"),
        ("Conceição 4 °C", "cp1252"),
    ],
)
def test_japanese_and_western_code_pages_are_told_apart(name, encoding):
    assert read_table(f"name,n\n{name},1\n".encode(encoding)).column(0) == [name]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("щука", "cp1251"),
        ("산천어", "cp949"),
        ("배스", "cp949"),
        ("비", "cp949"),
        ("虹鳟", "gbk"),
        ("上游", "gbk"),
        ("鮭魚", "cp950"),
    ],
)
def test_another_code_page_is_asked_about_and_then_read(name, encoding):
    data = f"name,n\n{name},1\n".encode(encoding)
    assert refusal(data).code == "encoding"
    assert read_table(data, encoding=encoding).column(0) == [name]


def test_two_header_rows_name_each_species_under_its_group():
    table = read_table(b"Date,Kept,,Released,\n,Charr,Trout,Charr,Trout\n2024-06-01,1,2,3,4\n")
    assert table.names == ["Date", "Kept Charr", "Kept Trout", "Released Charr", "Released Trout"]


def test_repeated_and_blank_column_names_are_told_apart_by_letter():
    assert read_table(b"tag,tag,,n\n1,2,3,4\n").names == ["tag", "tag (B)", "(C)", "n"]


def test_a_fault_names_the_row_that_a_spreadsheet_shows():
    error = refusal('Title\n\ndate,tag,catch,hours\n2024-06-01,"two\nlines",1,1\n\n2024-06-02,8,.,1\n')
    assert str(error) == "Row 6, catch: “.” is not a number."


def test_a_first_row_of_words_is_a_fault_and_not_a_second_header():
    assert refusal("catch,hours\nmany,long\n3,8\n", COLUMNS[2:]).row == 2


def test_a_formula_error_in_a_workbook_is_named_and_not_read_as_blank():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["catch", "hours"])
        sheet.write_formula(1, 0, "=1/0", None, "#DIV/0!")
        sheet.write(1, 1, 4)
    assert "#DIV/0!" in str(refusal(file.getvalue(), COLUMNS[2:]))


def test_an_unquoted_comma_is_refused_and_does_not_shift_the_cells():
    assert refusal(CLEAN.replace("1200", "1,200")).code == "overlong_row"


def test_an_unclosed_quote_is_refused_and_does_not_swallow_later_rows():
    assert refusal(CLEAN.replace("007", '"007')).code == "open_quote"


def test_a_missing_column_is_named_with_those_that_are_there():
    assert (
        str(refusal("date,tag,hours\n")) == "The column “catch” is missing. The file has: date, tag, hours."
    )


def test_it_asks_when_day_and_month_could_be_either():
    text = "date\n1/6/2024\n2/6/2024\n"
    assert isinstance(refusal(text, COLUMNS[:1]), AmbiguousError)
    assert values(text, COLUMNS[:1], date_order="mdy")[0] == {"date": dt.date(2024, 1, 6)}


def test_one_later_date_settles_the_order_for_the_whole_column():
    assert values("date\n8/1/23\n8/13/23\n", COLUMNS[:1])[0] == {"date": dt.date(2023, 8, 1)}


def test_it_asks_when_a_mark_could_be_decimal_or_thousands():
    text = "catch;hours\n1;1,234\n"
    assert refusal(text, COLUMNS[2:]).code == "decimal"
    assert values(text, COLUMNS[2:], decimal=",")[0]["hours"] == 1.234


def test_a_workbook_number_is_never_ambiguous():
    assert values(workbook(A={1: ["catch", "hours"], 2: [1, 1.234]}), COLUMNS[2:])[0]["hours"] == 1.234


def test_a_workbook_that_unpacks_hugely_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    file = io.BytesIO(workbook(A={1: ["date"]}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2 * limits.MEGABYTE)
    assert refusal(file.getvalue()).code == "too_large_unpacked"


def test_a_small_workbook_with_one_far_off_cell_is_refused():
    assert refusal(workbook(A={1: ["date"], 1_000_000: [None] * 16_000 + [1]})).code == "too_many_rows"


@pytest.mark.parametrize(
    ("limit", "code"),
    [("MAX_BYTES", "too_large"), ("MAX_ROWS", "too_many_rows"), ("MAX_COLUMNS", "too_many_columns")],
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, code):
    monkeypatch.setattr(limits, limit, 2)
    assert refusal(CLEAN).code == code


@pytest.mark.parametrize(
    "data", [b"%PDF-1.7 ...", b"PK\x03\x04broken", b"\xd0\xcf\x11\xe0broken", bytes(range(256))]
)
def test_other_files_are_refused_as_not_tables(data):
    assert refusal(data).code == "not_a_table"


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.text('0123456789,;."/-:\n\t 年月日Re²①', max_size=40))
def test_any_text_gives_records_or_a_named_fault(text):
    try:
        records = read_records(f"date,tag,catch,hours\n{text}".encode(), COLUMNS)
    except TableError as error:
        message = error.message
    else:
        message = "read" if all(record.number > 1 for record in records) else ""
    assert message
