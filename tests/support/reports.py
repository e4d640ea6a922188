"""Reading reports back, with libraries other than those that wrote them."""

import io
from datetime import UTC, datetime

from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from assessment.reports.report import Chapter, Finding, Report, Summary


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def sheets_of(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def cells_of(content):
    return [cell for rows in sheets_of(content).values() for row in rows for cell in row]


def report_of(*sections, **changes):
    values = {
        "fishery": "Test Lake",
        "title": "Season report",
        "period": "June",
        "source": "Run 1",
        "made_at": datetime(2024, 8, 1, tzinfo=UTC),
        "simulated": "",
        "summary": Summary(findings=[Finding("Catch", "Many fish.")]),
        "chapters": [Chapter("Chapter", sections, sections)],
    }
    return Report(**values | changes)
