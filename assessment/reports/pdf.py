"""The report as a tagged PDF, typeset by Typst from JSON."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

import typst
from django.conf import settings
from django.utils.functional import Promise
from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Column, Figure, Section, Table
from assessment.display.vega import FONT_DIR, picture, whole_spec
from assessment.reports.glyphs import printable, width_of
from assessment.reports.report import Report

TEMPLATE = settings.ASSET_DIR / "templates" / "assessment" / "reports" / "report.typ"
HYPHEN_FOR_MINUS = re.compile(r"(?<![0-9A-Za-z])-(?=\d)")
# Larger tables are left to the workbook.
MOST_ROWS, MOST_COLUMNS = 14, 10
# Figures stand side by side unless their notes are longer than this.
LONGEST_NOTE = 70
# In the chart's own pixels, chosen so that its labels print at about 7.5 points.
FULL_WIDTH, HALF_WIDTH, HEIGHT = 760, 366, 210
SUMMARY_HEIGHT = 175


def report_pdf(report: Report) -> bytes:
    data = {
        "language": get_language(),
        "words": {
            "summary": _("Summary"),
            "contents": _("Contents"),
            "methods": _("Methods"),
            "figure": pgettext("caption", "Figure"),
            "table": pgettext("caption", "Table"),
        },
        **{name: getattr(report, name) for name in ("fishery", "title", "full_title", "period", "source")},
        "simulated": report.simulated,
        "figures": [_figure(figure) for figure in report.summary.figures],
        "findings": [asdict(finding) for finding in report.summary.findings],
        "cautions": report.summary.cautions,
        "chart": report.summary.chart and _chart(report.summary.chart, FULL_WIDTH, SUMMARY_HEIGHT),
        "chapters": [
            {"title": chapter.title, "sections": [_section(section) for section in chapter.abridged]}
            for chapter in report.chapters
            if chapter.abridged
        ],
        "methods": [asdict(method) for method in report.methods(abridged=True)],
    }
    return typst.compile(
        TEMPLATE,
        font_paths=[FONT_DIR],
        ignore_system_fonts=True,
        sys_inputs={"report": json.dumps(_printable(data))},
        pdf_standards=["ua-1"],
        timestamp=int(report.made_at.timestamp()),
    )


def _printable(value: Any) -> Any:
    if isinstance(value, str | Promise):
        return printable(str(value))
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    return [_printable(item) for item in value] if isinstance(value, list | tuple) else value


def _section(section: Section) -> dict[str, Any]:
    too_large = [block for block in section.blocks if isinstance(block, Table) and _is_large(block)]
    titles = " / ".join(str(table.title) for table in too_large)
    return {
        "title": section.title,
        "sentence": section.sentence,
        "warnings": section.warnings,
        "figures": [_figure(figure) for figure in section.figures],
        "wordy": any(width_of(str(figure.note)) > LONGEST_NOTE for figure in section.figures),
        "blocks": list(_blocks([block for block in section.blocks if block not in too_large])),
        "left_out": titles and _("In the workbook: %(tables)s") % {"tables": titles},
    }


def _is_large(table: Table) -> bool:
    is_prose = not any(column.is_number for column in table.columns)
    return not is_prose and (len(table.rows) > MOST_ROWS or len(table.columns) > MOST_COLUMNS)


def _blocks(blocks: Sequence[Chart | Table]) -> Iterator[dict[str, Any]]:
    for _kind, run in groupby(blocks, type):
        alike = list(run)
        yield from (_table(block) for block in alike if isinstance(block, Table) and block.rows)
        charts = [block for block in alike if isinstance(block, Chart) and block.table.rows]
        # Charts stand in pairs. Of an odd number the first, which is the main one, takes the whole width.
        odd = len(charts) % 2
        if odd:
            yield {"charts": [_chart(charts[0], FULL_WIDTH)]}
        for first in range(odd, len(charts), 2):
            yield {"charts": [_chart(chart, HALF_WIDTH) for chart in charts[first : first + 2]]}


def _chart(chart: Chart, width: int, height: int = HEIGHT) -> dict[str, Any]:
    table = chart.table
    config = whole_spec(chart)["config"]
    config["legend"] |= {"columns": 4 if width == FULL_WIDTH else 2, "offset": 8}
    config["axisX"]["labelSeparation"] = 14
    config["axis"]["titlePadding"] = 8
    # One outer height, so that a pair lines up. Only a chart of many bars asks for more.
    height = max(height, min(chart.spec.get("height", 0), 3 * HEIGHT) * 2 // 3)
    fitted = {"height": height, "padding": 2, "autosize": {"type": "fit", "contains": "padding"}}
    spec = {**chart.spec, **fitted, "config": config}
    return {
        "title": table.title,
        "note": table.note,
        "alt": _("Chart: %(title)s. Its figures are in the workbook.") % {"title": table.title},
        "svg": picture(Chart(table, spec), "svg", width).decode(),
    }


def _table(table: Table) -> dict[str, Any]:
    cells = [[_written(column, row.get(column.key)) for column in table.columns] for row in table.rows]
    return {
        "title": table.title,
        "note": table.note,
        "headings": table.headings,
        "numeric": [column.is_number for column in table.columns],
        "widths": [_share(heading, column) for heading, *column in zip(table.headings, *cells, strict=True)],
        "rows": [
            {"cells": written, "strong": bool(row.get("strong"))}
            for row, written in zip(table.rows, cells, strict=True)
        ],
    }


def _written(column: Column, value: Any) -> str:
    text = column.written(value)
    return HYPHEN_FOR_MINUS.sub("−", text) if column.is_number else text


def _figure(figure: Figure) -> dict[str, str]:
    return {name: HYPHEN_FOR_MINUS.sub("−", str(text)) for name, text in asdict(figure).items()}


def _share(heading: str, cells: Sequence[str]) -> float:
    """A column's share of the width. Headings may take two lines, and sentences more."""
    words = [word for word in str(heading).split() if word.isascii()]
    longest = max(map(width_of, [*cells, *words]))
    return max(min(longest, 18 + longest / 4), width_of(str(heading)) * 0.55) + 2.5
