import io
from datetime import date
from decimal import Decimal
from zipfile import ZipFile

import pytest

from assessment.display.blocks import Column, Figure, Section, Table
from assessment.display.numbers import about, percent
from assessment.reports.report import Summary
from assessment.reports.workbook import report_workbook
from tests.support.reports import cells_of, report_of, sheets_of


def workbook(columns, *rows, title="Fish", **changes):
    return report_workbook(report_of(Section("Part", blocks=[Table("t", title, columns, rows)]), **changes))


def test_numbers_and_dates_are_real_and_unrounded():
    columns = [
        Column.text("day", "Day"),
        Column.text("stored", "Stored day"),
        Column.text("year", "Year"),
        Column("fish", "Fish", about),
        Column("share", "Share", percent),
        Column("money", "Money"),
        Column("unknown", "Unknown"),
    ]
    row = {"day": date(2024, 6, 2), "stored": "2024-06-03", "year": 2024, "fish": 105316.7, "share": 0.0175}
    content = workbook(columns, row | {"money": Decimal("12.50")})
    expected = [date(2024, 6, 2), date(2024, 6, 3), 2024, 105316.7, 0.0175, 12.5, ""]
    assert sheets_of(content)["1 Fish"][-1] == expected
    assert b"0.00%" in ZipFile(io.BytesIO(content)).read("xl/styles.xml")


def test_headline_figures_are_numbers_too():
    figures = [Figure("Caught", "4,865"), Figure("Return rate", "62%"), Figure("Cap use", "Unknown")]
    rows = sheets_of(report_workbook(report_of(summary=Summary(figures))))["Summary"]
    assert {("Caught", 4865), ("Return rate", 0.62), ("Cap use", "Unknown")} <= {
        tuple(row[:2]) for row in rows
    }


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "00123", "ミヤベイワナ", "https://example.org", "3-4"])
def test_text_stays_text(text):
    content = workbook([Column.text("tag", text)], {"tag": text}, title=text, fishery=text)
    assert cells_of(content).count(text) == 3
    book = ZipFile(io.BytesIO(content))
    assert not any(b"<f" in book.read(name) for name in book.namelist() if "worksheets/sheet" in name)


def test_any_title_makes_a_sheet_name_that_excel_takes():
    title = "Angler's [catch]: " + "𩸽" * 40 + "/?"
    tables = [Table(key, title, [Column("n", "N")], [{"n": 1}]) for key in "ab"]
    names = list(sheets_of(report_workbook(report_of(Section("Part", blocks=tables)))))[3:]
    assert [name[:2] for name in names] == ["1 ", "2 "]
    assert all(len(name.encode("utf-16-le")) <= 62 and not set(name) & set("[]:/?'") for name in names)


def test_simulated_data_are_labelled_on_every_sheet():
    sheets = sheets_of(workbook([Column("n", "N")], {"n": 1}, simulated="SIMULATED"))
    assert [rows[2][0] for rows in sheets.values()] == ["SIMULATED"] * 4
