"""The report as a workbook: its words on the first sheets, then a sheet for each table and chart."""

import io
import math
import re
from collections.abc import Sequence
from datetime import UTC

from django.utils.translation import gettext as _
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from assessment.display.blocks import Figure, Section, Table, table_of
from assessment.reports.cells import Cells
from assessment.reports.glyphs import width_of
from assessment.reports.report import Finding, Report

# Excel's rules for a sheet's name.
NOT_IN_A_NAME, LONGEST_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f]"), 31
LABEL_WIDTH, VALUE_WIDTH, NOTE_WIDTH = 42, 18, 60
LINE_HEIGHT = 16


class Page:
    """A sheet that is filled from the top down."""

    def __init__(self, cells: Cells, report: Report, name: str, title: str) -> None:
        self.cells, self.row = cells, 0
        self.sheet: Worksheet = cells.book.add_worksheet(name)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_header("&R" + report.simulated)
        self.sheet.set_column(0, 0, LABEL_WIDTH)
        self.sheet.set_column(1, 1, VALUE_WIDTH)
        self.sheet.set_column(2, 2, NOTE_WIDTH)
        self.line(title, "title")
        self.line(f"{report.full_title} · {report.source}", "muted")
        self.line(report.simulated, "warning")

    def line(self, text: str, style: str = "plain") -> None:
        if text:
            self.cells.text(self.sheet, (self.row, 0), text, style)
            self.row += 1

    def heading(self, text: str, style: str = "strong") -> None:
        self.row += 1
        self.line(text, style)

    def paragraph(self, text: str, style: str = "plain") -> None:
        if not text:
            return
        self.sheet.merge_range(self.row, 0, self.row, 2, "", self.cells.format(style))
        self.cells.text(self.sheet, (self.row, 0), text, style, text_wrap=True)
        # Excel does not fit a row's height to merged cells.
        lines = math.ceil(1.05 * width_of(text) / (LABEL_WIDTH + VALUE_WIDTH + NOTE_WIDTH))
        self.sheet.set_row(self.row, LINE_HEIGHT * lines)
        self.row += 1

    def figures(self, figures: Sequence[Figure]) -> None:
        for figure in figures:
            self.cells.text(self.sheet, (self.row, 0), figure.label, text_wrap=True)
            self.cells.figure(self.sheet, (self.row, 1), str(figure.value))
            self.cells.text(self.sheet, (self.row, 2), figure.note, "muted", text_wrap=True, indent=1)
            self.row += 1

    def findings(self, findings: Sequence[Finding]) -> None:
        for finding in findings:
            self.heading(finding.topic)
            for paragraph in finding.text.split("\n"):
                self.paragraph(paragraph)

    def link(self, text: str, sheet: str) -> None:
        self.sheet.write_url(self.row, 0, f"internal:'{sheet}'!A1", self.cells.format("link"))
        self.line(text, "link")

    def table(self, table: Table) -> None:
        self.row += 1
        for index, column in enumerate(table.columns):
            side = "right" if column.is_number else "left"
            self.cells.text(self.sheet, (self.row, index), column.label, "heading", align=side)
            widest = max((width_of(column.written(row.get(column.key))) for row in table.rows), default=0)
            self.sheet.set_column(
                index, index, min(max(widest, width_of(str(column.label)) * 0.6, 11), 60) + 3
            )
        self.sheet.freeze_panes(self.row + 1, 0)
        self.sheet.repeat_rows(self.row)
        for row in table.rows:
            self.row += 1
            style = "strong" if row.get("strong") else "plain"
            for index, column in enumerate(table.columns):
                self.cells.value(self.sheet, (self.row, index), column, row.get(column.key), style)
        self.row += 1
        self.heading(table.note, "muted")


def report_workbook(report: Report) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        created = report.made_at.astimezone(UTC)
        book.set_properties({"title": report.full_title, "author": report.fishery, "created": created})
        cells = Cells(book)
        _summary(Page(cells, report, _("Summary"), _("Summary")), report)
        contents = Page(cells, report, _("Report"), report.title)
        Page(cells, report, _("Methods"), _("Methods")).findings(list(report.methods()))
        for chapter in report.chapters:
            contents.heading(chapter.title, "title")
            for section in chapter.sections:
                if section.title != chapter.title:
                    contents.heading(section.title)
                _section(contents, report, section)
    return file.getvalue()


def _summary(page: Page, report: Report) -> None:
    page.line(report.period, "muted")
    page.row += 1
    page.figures(report.summary.figures)
    page.findings(report.summary.findings)
    page.row += 1
    for caution in report.summary.cautions:
        page.paragraph(caution, "warning")


def _section(contents: Page, report: Report, section: Section) -> None:
    contents.paragraph(section.sentence)
    for warning in section.warnings:
        contents.paragraph(warning, "warning")
    contents.figures(section.figures)
    for table in map(table_of, section.blocks):
        number = len(contents.cells.book.worksheets()) - 2
        name = _sheet_name(f"{number} {table.title}")
        contents.link(f"{number} {table.title}", name)
        page = Page(contents.cells, report, name, table.title)
        page.line(section.title, "strong")
        page.table(table)


def _sheet_name(title: str) -> str:
    # Excel counts in UTF-16, where a rare character is two.
    cut = " ".join(NOT_IN_A_NAME.sub(" ", title).split()).encode("utf-16-le")[: 2 * LONGEST_NAME]
    return cut.decode("utf-16-le", errors="ignore").strip()
