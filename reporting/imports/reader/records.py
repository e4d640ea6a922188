"""Typed values from a table's columns."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import dates, numbers
from .errors import TableError, gettext_noop
from .table import Table, read_table
from .words import fold, is_missing, narrow, parse_boolean

CellType = Literal["text", "integer", "number", "date", "time", "boolean"]
_UNIT = re.compile(r"(?<![a-z])(mm|cm|in|kg|g|lbs?|h|hours|°c|m/s|時間)\W*$")


@dataclass(frozen=True)
class Column:
    """`required` means that the file must have the column. A blank cell is always None."""

    name: str
    type: CellType = "text"
    required: bool = True
    aliases: tuple[str, ...] = ()


class Record(NamedTuple):
    number: int
    values: dict[str, Any]


def cell_parser(
    table: Table,
    index: int,
    cell_type: CellType,
    *,
    date_order: str | None = None,
    decimal: str | None = None,
    zone: dt.tzinfo | None = None,
) -> Callable[[str], Any]:
    """A parser for one column, which has learnt from the table how its dates and numbers are written."""
    parse: Callable[[str], Any]
    if cell_type == "text":
        return lambda text: unicodedata.normalize("NFC", text).replace("\xa0", " ") or None
    if cell_type == "date":
        parse = partial(
            dates.parse_date, order=date_order or dates.date_order(table.column(index)), zone=zone
        )
    elif cell_type == "time":
        parse = partial(dates.parse_time, zone=zone)
    elif cell_type == "boolean":
        parse = parse_boolean
    else:
        mark = decimal or _decimal_mark(table, index, cell_type)
        parse = partial(
            numbers.parse_integer if cell_type == "integer" else numbers.parse_number, decimal=mark
        )
        if unit := _UNIT.search(narrow(table.headings[index].name).lower()):
            # "27 cm" is safe to read only under a heading that says cm.
            suffix, number = re.compile(rf"(?<=\d)\s*{unit[1]}$", re.IGNORECASE), parse
            return lambda text: None if is_missing(text) else number(_without(suffix, text))
    return lambda text: None if is_missing(text) else parse(text)


def _without(suffix: re.Pattern[str], text: str) -> str:
    bare, found = suffix.subn("", narrow(text))
    return bare if found else text


def _decimal_mark(table: Table, index: int, cell_type: CellType) -> str | None:
    cells = set(table.column(index))
    if not any("," in cell or "." in cell or not cell.isascii() for cell in cells):
        return None
    mark = numbers.decimal_mark(cells) or numbers.decimal_mark(
        c for row in table.rows[:500] for c in row.cells
    )
    if mark or table.separator != ",":
        return mark
    # Where commas part the cells, points are decimal, and a comma in a count parts thousands.
    return "." if cell_type == "integer" or not any("," in cell for cell in cells) else None


def find_column(table: Table, names: Sequence[str]) -> int | None:
    """The column that best answers to one of the names. The earlier name, then the leftmost, wins a tie."""
    wanted = [fold(name) for name in names]
    found = [
        (heading.name != names[0], rank, wanted.index(spelling), index)
        for index, heading in enumerate(table.headings)
        for rank, spelling in enumerate(heading.spellings)
        if spelling in wanted
    ]
    return min(found)[-1] if found else None


def overlong_row() -> TableError:
    template = gettext_noop(
        "The row has more cells than the header. A comma in a cell needs quotation marks."
    )
    return TableError("overlong_row", template)


def read_records(
    source: bytes | Path | str,
    columns: Sequence[Column],
    *,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    worksheet: str | None = None,
) -> list[Record]:
    """Every row's values under the names in `columns`, or a TableError for the first fault.

    An optional column that the file lacks is left out of the values. Other columns are ignored.
    """
    known = [name for column in columns for name in (column.name, *column.aliases)]
    table = read_table(source, known=known, encoding=encoding, worksheet=worksheet)
    parsers = {}
    for column in columns:
        index = find_column(table, (column.name, *column.aliases))
        if index is not None:
            parsers[column.name] = (
                index,
                cell_parser(table, index, column.type, date_order=date_order, decimal=decimal),
            )
        elif column.required:
            template = gettext_noop("The column “%(column)s” is missing. The file has: %(names)s.")
            raise TableError("missing_column", template, column=column.name, names=", ".join(table.names))
    records = []
    for number, cells in table.rows:
        if number in table.overlong:
            raise overlong_row().at(number, table.names[-1])
        values = {}
        for name, (index, parse) in parsers.items():
            try:
                values[name] = parse(cells[index])
            except TableError as error:
                raise error.at(number, table.names[index]) from None
        if any(value is not None for value in values.values()):
            records.append(Record(number, values))
    return records
