"""A file as a table of text cells, each row under the number that a spreadsheet shows."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from . import delimited, encodings, layout, limits, workbook
from .errors import TableError, gettext_noop
from .layout import Heading
from .words import fold


class Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass
class Table:
    """`skipped` holds the numbers of total and note rows; `overlong` of rows wider than the header."""

    headings: list[Heading]
    rows: list[Row]
    header_row: int
    skipped: list[int] = field(default_factory=list)
    overlong: set[int] = field(default_factory=set)
    separator: str = ""
    worksheet: str = ""
    worksheets: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [heading.name for heading in self.headings]

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.rows]


def read_table(
    source: bytes | Path | str,
    *,
    known: Iterable[str] = (),
    encoding: str | None = None,
    worksheet: str | None = None,
    header_row: int | None = None,
) -> Table:
    """Read a file's bytes or path. `known` column names help to find the header, and the worksheet."""
    data = source if isinstance(source, bytes) else load(Path(source))
    limits.check_bytes(len(data))
    names = {fold(name) for name in known}
    if workbook.is_workbook(data):
        return _best_worksheet(data, names, worksheet, header_row)
    rows, separator = delimited.split(encodings.decode(data, encoding))
    return _table(rows, names, header_row, separator)


def load(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.MAX_BYTES + 1)
    except OSError as error:
        template = gettext_noop("%(path)s cannot be opened: %(cause)s.")
        raise TableError("unreadable", template, path=str(path), cause=error.strerror) from None


def _best_worksheet(data: bytes, known: set[str], wanted: str | None, header_row: int | None) -> Table:
    titles, best, best_title, best_matches = [], [], "", -1
    for title, rows in workbook.worksheets(data):
        titles.append(title)
        matches = layout.find_header(rows, known)[1]
        if (title == wanted) if wanted else (matches > best_matches):
            best, best_title, best_matches = rows, title, matches
    if wanted and not best:
        template = gettext_noop("The workbook has no sheet called “%(value)s”. It has: %(names)s.")
        raise TableError("no_worksheet", template, value=wanted, names=", ".join(titles))
    table = _table(best, known, header_row, "")
    table.worksheet, table.worksheets = best_title, titles
    return table


def _table(rows: list[list[str]], known: set[str], header_row: int | None, separator: str) -> Table:
    blank = next((index for index, row in enumerate(rows) if any(row)), None)
    if blank is None or (header_row or 0) > len(rows):
        raise TableError("empty", gettext_noop("The file is empty."))
    at = header_row - 1 if header_row else blank + layout.find_header(rows[blank:], known)[0]
    header, start = rows[at], at + 1
    second: list[str] = []
    if start < len(rows) and layout.is_second_header(header, rows[start], rows[start + 1 : start + 20]):
        second, start = rows[start], start + 1
    above = rows[at - 1] if at and sum(map(bool, rows[at - 1])) > 1 else []
    width = max(map(len, rows[max(at - bool(above), 0) :]))
    named = max(len(header), len(second), len(above))
    table = Table(layout.headings(*(_padded(row, width) for row in (above, header, second))), [], at + 1)
    table.separator = separator
    for number, cells in enumerate(rows[start:], start + 1):
        filled = [cell for cell in cells if cell]
        if not filled:
            continue
        if cells in (header, second) or layout.is_total(filled) or layout.is_remark(filled):
            table.skipped.append(number)
            continue
        if len(cells) > named and separator == ",":
            table.overlong.add(number)
        table.rows.append(Row(number, _padded(cells, width)))
    if notes := layout.footer_length([row.cells for row in table.rows]):
        table.skipped = sorted(table.skipped + [row.number for row in table.rows[-notes:]])
        del table.rows[-notes:]
    return table


def _padded(cells: list[str], width: int) -> list[str]:
    return cells if len(cells) == width else cells + [""] * (width - len(cells))
