import io

import pytest
from django.utils import translation
from pypdf import PdfReader

from assessment.display.blocks import Chart, Column, Figure, Section, Table
from assessment.reports.pdf import report_pdf
from assessment.reports.report import Finding, Summary
from tests.support.reports import pdf_pages, report_of

COLUMNS = [Column.text("zone", "Zone"), Column("fish", "Fish")]
BARS = {"mark": "bar", "encoding": {"y": {"field": "zone"}, "x": {"field": "fish", "type": "quantitative"}}}


def table(*zones, title="Catch by zone"):
    return Table("zones", title, COLUMNS, [{"zone": zone, "fish": 1200} for zone in zones])


def everywhere(text):
    blocks = [table(text), Chart(table(text, title=text), BARS)]
    section = Section(text, text, [text], [Figure(text, "1", text)], blocks, [text])
    return report_of(section, fishery=text, summary=Summary(findings=[Finding(text, text)]))


@pytest.mark.parametrize("text", ['#panic("x")*a*$c$', "</b>&amp;]//\\"])
def test_markup_in_a_name_is_printed_as_it_was_typed(text):
    summary, body = pdf_pages(report_pdf(everywhere(text)))
    assert summary.count(text) == 3
    assert body.count(text) == 10


def test_characters_that_no_font_has_do_not_stop_a_report():
    _summary, body = pdf_pages(
        report_pdf(report_of(Section("Łęg 🐟\ufe0f 湖\x07", blocks=[table("𩸽髙﨑")])))
    )
    assert "Łęg〓湖" in body.replace(" ", "")
    assert "𩸽髙﨑" in body


def test_a_japanese_report_is_tagged_and_carries_its_own_font():
    with translation.override("ja"):
        pdf = PdfReader(io.BytesIO(report_pdf(everywhere("然別湖"))))
    fonts = {font["/BaseFont"].partition("+")[2] for font in _fonts(pdf)}
    assert fonts == {"NotoSansJP-Regular", "NotoSansJP-Bold"}
    assert pdf.root_object["/Lang"] == "ja"
    assert "/StructTreeRoot" in pdf.root_object
    assert b"pdfuaid:part" in pdf.root_object["/Metadata"].get_data()


def _fonts(pdf):
    return [font.get_object() for page in pdf.pages for font in page["/Resources"]["/Font"].values()]


def test_simulated_data_are_labelled_on_every_page():
    sections = [Section(f"Part {n}", blocks=[table(*"abcdefghijkl")]) for n in range(6)]
    pages = pdf_pages(report_pdf(report_of(*sections, simulated="SIMULATED")))
    assert len(pages) > 2
    assert all("SIMULATED" in page and "Run 1" in page for page in pages)


def test_a_long_table_is_left_to_the_workbook():
    section = Section("Zones", "Many.", blocks=[table(*(f"Bay {n}" for n in range(60)))])
    body = pdf_pages(report_pdf(report_of(section)))[1]
    assert "In the workbook: Catch by zone" in body
    assert "Bay 1" not in body


def test_a_full_summary_still_fits_one_page():
    findings = [Finding(f"Topic {n}", "A long sentence about the stock of fish. " * 5) for n in range(13)]
    report = report_of(
        Section("Zones", "Many."), summary=Summary(findings=findings, chart=Chart(table("a"), BARS))
    )
    summary, _body = pdf_pages(report_pdf(report))
    assert "Topic 12" in summary
    assert "Contents" in summary
